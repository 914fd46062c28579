using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Data;

/// <summary>Turns scores into approved and rejected claims, a row at a time.</summary>
internal static class PassMark
{
    public static IDataView Apply(IDataView data, double passMark, string scoreName, string approvedName)
    {
        DataViewSchema.Column score = ColumnRole.Number("score").Find(data.Schema, scoreName);

        // The float 0.9 lies just below the double 0.9, and must still pass that mark.
        double least = score.Type.RawType == typeof(float) ? (float)passMark : passMark;

        var ml = new MLContext();
        var output = SchemaDefinition.Create(typeof(Claim));
        output[0].ColumnName = approvedName;
        var convert = ml.Transforms.Conversion.ConvertType(nameof(Work.UnitMfScore), scoreName, DataKind.Double);
        var judge = ml.Transforms
            .CustomMapping<Work, Claim>(
                (work, claim) => claim.Approved = work.UnitMfScore >= least, null, outputSchemaDefinition: output)
            .Append(ml.Transforms.DropColumns(nameof(Work.UnitMfScore)));

        IDataView converted = convert.Fit(data).Transform(data);
        IDataView scored = ml.Data.FilterRowsByMissingValues(converted, nameof(Work.UnitMfScore));
        return judge.Fit(scored).Transform(scored);
    }

    private sealed class Work
    {
        public double UnitMfScore { get; set; }
    }

    private sealed class Claim
    {
        public bool Approved { get; set; }
    }
}
