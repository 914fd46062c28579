using Microsoft.ML;
using UnitMf.ML.Cells;

namespace UnitMf.ML.Data;

/// <summary>Turns a log of events into one row a cell.</summary>
internal sealed class CellAggregator(IDataView data, string userName, string itemName)
{
    public const string TrialsColumnName = "Trials";

    /// <summary>How many rows had a missing id or number.</summary>
    public long SkippedRowCount { get; private set; }

    /// <summary>The column of dates, if rates are to be kept apart by those.</summary>
    public string? TimeName { get; init; }

    public SummedCells Efficiency(string approvedName) => Rates(
        NumberField.Find(
            data.Schema,
            approvedName,
            "approval",
            outcome => outcome is 0 or 1,
            "A claim is approved (1 or true) or not (0 or false): apply a pass mark to scores with ScoresToClaims."),
        trials: null);

    public SummedCells ClickRates(string clicksName, string impressionsName) => Rates(
        NumberField.Count(data.Schema, clicksName, "clicks"),
        NumberField.Count(data.Schema, impressionsName, "impressions"));

    public SummedCells Shares(string? countName, UsageMaxima maxima)
    {
        NumberField? count = countName is null ? null : NumberField.Count(data.Schema, countName, "count");
        using var rows = new CellCursor(data, userName, itemName, time: null, count, null);
        var cells = new CellTotals(rows);
        SkippedRowCount = rows.SkippedRowCount;
        var largest = new double[cells.Users.Count];
        foreach (var (pair, total) in cells.Totals.Index())
        {
            int user = cells.Pairs[pair].User;
            largest[user] = Math.Max(largest[user], total.Amount);
        }

        largest = [.. cells.Users.Zip(largest, maxima.Settle)];
        return Label(cells, (user, total) => maxima.ShareOf(total.Amount, largest[user]), withTrials: false);
    }

    private SummedCells Rates(NumberField successes, NumberField? trials)
    {
        TimeColumn? time = TimeName is null ? null : new(data.Schema, TimeName);
        using var rows = new CellCursor(data, userName, itemName, time, successes, trials);
        SummedCells cells = time is null
            ? Label(new CellTotals(rows, Check), (_, total) => total.Amount / total.Trials, withTrials: true)
            : SumByDate(rows, Check);
        SkippedRowCount = rows.SkippedRowCount;
        return cells;

        void Check()
        {
            if (trials is not null && rows[0] > rows[1])
            {
                throw successes.Refuse(rows[0], rows.Position, FormattableString.Invariant(
                    $"That is more than the {rows[1]} in '{trials.Column.Name}': check the order of the two columns."));
            }
        }
    }

    private static SummedCells SumByDate(CellCursor rows, Action checkRow)
    {
        var totals = new DatedTotals();
        while (rows.MoveNext())
        {
            checkRow();
            totals.Add(rows.Users.Index(), rows.Items.Index(), rows.Time, successes: rows[0], trials: rows[1]);
        }

        return new(rows.Users.ToIdMap(), rows.Items.ToIdMap(), totals.Cells, HasTrials: true);
    }

    private static SummedCells Label(CellTotals cells, Func<int, CellTotals.Total, double> label, bool withTrials) =>
        new(
            cells.Users,
            cells.Items,
            from pair in Enumerable.Range(0, cells.Pairs.Count)
            let ids = cells.Pairs[pair]
            let total = cells.Totals[pair]
            where total.Trials > 0
            select new DatedCell(ids.User, ids.Item, (float)label(ids.User, total), (float)total.Trials, Time: default),
            withTrials);
}
