using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Data;

/// <summary>Turns a log of events into one row a cell.</summary>
internal sealed class CellAggregator(DataOperationsCatalog catalog, IDataView data, string userName, string itemName)
{
    public const string TrialsColumnName = "Trials";

    /// <summary>How many rows had a missing id or number.</summary>
    public long SkippedRowCount { get; private set; }

    public IDataView Efficiency(string approvedName) => Rates(Sum(
        NumberField.Find(
            data.Schema,
            approvedName,
            "approval",
            outcome => outcome is 0 or 1,
            "A claim is approved (1 or true) or not (0 or false): apply a pass mark to scores with ScoresToClaims."),
        trials: null));

    public IDataView ClickRates(string clicksName, string impressionsName) => Rates(Sum(
        NumberField.Count(data.Schema, clicksName, "clicks"),
        NumberField.Count(data.Schema, impressionsName, "impressions")));

    public IDataView Shares(string? countName, UsageMaxima maxima)
    {
        CellTotals cells = Sum(countName is null ? null : NumberField.Count(data.Schema, countName, "count"), null);
        var largest = new double[cells.Users.Count];
        foreach (var (pair, total) in cells.Totals.Index())
        {
            int user = cells.Pairs[pair].User;
            largest[user] = Math.Max(largest[user], total.Amount);
        }

        largest = [.. cells.Users.Zip(largest, maxima.Settle)];
        return ToView(cells, (user, total) => maxima.ShareOf(total.Amount, largest[user]), withTrials: false);
    }

    private IDataView Rates(CellTotals cells) =>
        ToView(cells, (_, total) => total.Amount / total.Trials, withTrials: true);

    private CellTotals Sum(NumberField? amount, NumberField? trials)
    {
        using var rows = new CellCursor(data, userName, itemName, amount, trials);
        var cells = new CellTotals(rows, () =>
        {
            if (amount is not null && trials is not null && rows[0] > rows[1])
            {
                throw amount.Refuse(rows[0], rows.Position, FormattableString.Invariant(
                    $"That is more than the {rows[1]} in '{trials.Column.Name}': check the order of the two columns."));
            }
        });
        SkippedRowCount = rows.SkippedRowCount;
        return cells;
    }

    private IDataView ToView(CellTotals cells, Func<int, CellTotals.Total, double> label, bool withTrials)
    {
        string[] users = [.. cells.Users], items = [.. cells.Items];
        List<Row> rows =
        [
            .. from pair in Enumerable.Range(0, cells.Pairs.Count)
               let ids = cells.Pairs[pair]
               let total = cells.Totals[pair]
               where total.Trials > 0
               select new Row(users[ids.User], items[ids.Item], (float)label(ids.User, total), (float)total.Trials),
        ];

        var columns = SchemaDefinition.Create(typeof(Row));
        (columns[0].ColumnName, columns[1].ColumnName) = (userName, itemName);
        columns.RemoveAll(column => !withTrials && column.MemberName == nameof(Row.Trials));
        return columns.DistinctBy(column => column.ColumnName).Count() == columns.Count
            ? catalog.LoadFromEnumerable(rows, columns)
            : throw new ArgumentException(
                $"The result needs the names '{nameof(Row.Label)}' and '{nameof(Row.Trials)}' for its own columns. " +
                "Copy the id column to another name with CopyColumns, and pass that name.");
    }

    private sealed record Row(string User, string Item, float Label, float Trials);
}
