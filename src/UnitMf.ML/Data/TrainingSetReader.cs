using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>Reads an <see cref="IDataView"/> into a sparse matrix, in one pass, checking every value.</summary>
internal static class TrainingSetReader
{
    public static TrainingSet Read(IDataView data, CellColumns names, CancellationToken cancellation)
    {
        DataViewSchema.Column label = ColumnRole.Label.Find(data.Schema, names.Label);
        var user = new IdColumn(data.Schema, names.User, ColumnRole.User);
        var item = new IdColumn(data.Schema, names.Item, ColumnRole.Item);
        DataViewSchema.Column? trials = names.Trials is null ? null : ColumnRole.Trials.Find(data.Schema, names.Trials);
        DataViewSchema.Column? weight = names.Weight is null ? null : ColumnRole.Weight.Find(data.Schema, names.Weight);
        CheckSize(data.GetRowCount() ?? 0);

        DataViewSchema.Column?[] needed = [label, user.Column, item.Column, trials, weight];
        using DataViewRowCursor cursor = data.GetRowCursor(needed.OfType<DataViewSchema.Column>());
        IdIndexer users = user.CreateIndexer(cursor), items = item.CreateIndexer(cursor);
        Func<double> readLabel = NumberColumn.GetReader<double>(cursor, label);
        Func<double>? readTrials = trials is null ? null : NumberColumn.GetReader<double>(cursor, trials.Value);
        Func<double>? readWeight = weight is null ? null : NumberColumn.GetReader<double>(cursor, weight.Value);

        var cells = new CellBuffer(hasTrials: trials is not null, hasWeights: weight is not null);
        SkippedRows skipped = default;
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            double value = readLabel();
            if (double.IsNaN(value))
            {
                skipped.NaNLabel++;
                continue;
            }

            if (value is < 0 or > 1)
            {
                throw BadValue(cursor, ColumnRole.Label, label, value,
                    "Labels must lie in [0,1]: rescale them (divide a percentage by 100), or filter such rows out.");
            }

            double trialCount = readTrials?.Invoke() ?? 1;
            if (trialCount is not (>= 1 and <= float.MaxValue))
            {
                throw BadValue(cursor, ColumnRole.Trials, trials!.Value, trialCount,
                    "Trials must be finite and at least 1: correct the count, or filter such rows out.");
            }

            double exampleWeight = readWeight?.Invoke() ?? 1;
            if (exampleWeight is not (>= 0 and <= float.MaxValue))
            {
                throw BadValue(cursor, ColumnRole.Weight, weight!.Value, exampleWeight,
                    "Weights must be finite and not negative: correct the weight, or use 0 to leave the row out.");
            }

            if (!users.Read() || !items.Read())
            {
                skipped.MissingId++;
            }
            else if ((float)exampleWeight == 0)
            {
                skipped.ZeroWeight++;
            }
            else
            {
                CheckSize(cells.Count + 1);
                cells.Add(users.Index(), items.Index(), (float)value, (float)trialCount, exampleWeight);
            }
        }

        if (cells.Count == 0)
        {
            string cause = skipped.Total == 0 ? "The training data is empty" : $"Every row was skipped ({skipped})";
            throw new ArgumentException(
                $"{cause}. Pass at least one row with values in '{names.User}', '{names.Item}' and '{names.Label}'.");
        }

        return new TrainingSet(
            cells.ToMatrix(users.Count, items.Count),
            users.ToIdMap(),
            items.ToIdMap(),
            users.ToBinding(),
            items.ToBinding(),
            skipped);
    }

    private static void CheckSize(long rows)
    {
        if (rows > SparseMatrix.MaxCellCount)
        {
            throw TooLarge();
        }
    }

    private static ArgumentException TooLarge() => new(string.Create(
        CultureInfo.InvariantCulture,
        $"The training data has more rows than the limit of {SparseMatrix.MaxCellCount:N0} cells. " +
        $"Merge repeated pairs into rates with a trials column, or train on a sample."));

    private static ArgumentException BadValue(
        DataViewRow row, ColumnRole role, DataViewSchema.Column column, double value, string cure)
    {
        // A float is shown as the caller wrote it, not with the digits that widening adds.
        IFormattable shown = column.Type.RawType == typeof(float) ? (IFormattable)(float)value : value;
        return new ArgumentException(string.Create(
            CultureInfo.InvariantCulture,
            $"The {role.Name} column '{column.Name}' holds {shown} in row {row.Position} (counting from 0). {cure}"));
    }
}
