using Microsoft.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Trainers;

/// <summary>One side's attributes on their way through a fit: covariates before it, and newcomers after.</summary>
internal sealed class SideAttributes(AttributeMatch match, string role, SolverContext context)
{
    /// <summary>The attributes of the ids that have cells.</summary>
    public MemberAttributes Trained { get; } =
        new(EncoderFit.Fit(match.Table, match.TrainedRows, context), match.Table, match.Rows, context.Kernel);

    public AttributeTable Table => match.Table;

    public string[] NewIds { get; } = match.NewIds;

    public static SideAttributes? Read(
        IDataView? attributes, TrainingData data, IdColumn column, IdMap ids, SolverContext context)
    {
        if (attributes is null)
        {
            return null;
        }

        var match = AttributeMatch.Of(attributes, data.Columns.Schema, column, ids, context.OnWarning);
        context.OnInfo?.Invoke(match.Describe(column.Role));
        return new SideAttributes(match, column.Role, context);
    }

    /// <summary>Adds the ids that have attributes and no cell to their fitted side.</summary>
    public (FittedSide Side, AttributeOutcome? Outcome) Extend(FittedSide own, FittedSide other, IModelFamily family)
    {
        AttributeModel model = AttributeOnlyIds.Learn(Trained, own, other, family, context);
        context.OnInfo?.Invoke(match.Describe(model.Importances, role));
        FactorTable.CheckSize(own.Table.Count + NewIds.Length, own.Table.Rank);
        FittedMembers added = AttributeOnlyIds.Predict(
            model, new(model.Encoder, match.Table, match.NewRows, context.Kernel), own.Layout, own.Table.Rank, context);
        return (
            own with { Table = own.Table.Append(added.Table), Population = own.Population.Append(added.Beliefs) },
            new AttributeOutcome(model, NewIds));
    }
}
