using Microsoft.ML;
using UnitMf.ML.Cells;

namespace UnitMf.ML.Data;

/// <summary>Turns a log of events into one row a cell.</summary>
internal sealed class CellAggregator(IDataView data, string userName, string itemName)
{
    public const string TrialsColumnName = "Trials";

    /// <summary>How many rows had a missing id or number.</summary>
    public long SkippedRowCount { get; private set; }

    public SummedCells Efficiency(string approvedName) => Rates(Sum(
        NumberField.Find(
            data.Schema,
            approvedName,
            "approval",
            outcome => outcome is 0 or 1,
            "A claim is approved (1 or true) or not (0 or false): apply a pass mark to scores with ScoresToClaims."),
        trials: null));

    public SummedCells ClickRates(string clicksName, string impressionsName) => Rates(Sum(
        NumberField.Count(data.Schema, clicksName, "clicks"),
        NumberField.Count(data.Schema, impressionsName, "impressions")));

    public SummedCells Shares(string? countName, UsageMaxima maxima)
    {
        CellTotals cells = Sum(countName is null ? null : NumberField.Count(data.Schema, countName, "count"), null);
        var largest = new double[cells.Users.Count];
        foreach (var (pair, total) in cells.Totals.Index())
        {
            int user = cells.Pairs[pair].User;
            largest[user] = Math.Max(largest[user], total.Amount);
        }

        largest = [.. cells.Users.Zip(largest, maxima.Settle)];
        return Label(cells, (user, total) => maxima.ShareOf(total.Amount, largest[user]), withTrials: false);
    }

    private static SummedCells Rates(CellTotals cells) =>
        Label(cells, (_, total) => total.Amount / total.Trials, withTrials: true);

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

    private static SummedCells Label(CellTotals cells, Func<int, CellTotals.Total, double> label, bool withTrials) =>
        new(
            cells.Users,
            cells.Items,
            from pair in Enumerable.Range(0, cells.Pairs.Count)
            let ids = cells.Pairs[pair]
            let total = cells.Totals[pair]
            where total.Trials > 0
            select (new RawCell(ids.User, ids.Item, (float)label(ids.User, total)), (float)total.Trials),
            withTrials);
}
