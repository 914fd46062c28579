using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// A log's successes and trials for each pair and date. Timestamps become minutes, or hours or days once there are more
/// of those than a model tells apart, so nothing that a model could use is lost.
/// </summary>
internal sealed class DatedTotals
{
    private Periods _periods = new(PeriodLength.Minute);
    private HashSet<DateTime> _starts = [];
    private OrderedDictionary<(int User, int Item, DateTime Start), (double Successes, double Trials)> _totals = [];

    /// <summary>The rates, in the order in which they first came. One without trials is left out.</summary>
    public IEnumerable<DatedCell> Cells =>
        from each in _totals
        let total = each.Value
        where total.Trials > 0
        select new DatedCell(
            each.Key.User, each.Key.Item, (float)(total.Successes / total.Trials), (float)total.Trials, each.Key.Start);

    public void Add(int user, int item, DateTime time, double successes, double trials)
    {
        DateTime start = _periods.Floor(time);
        if (!_totals.TryAdd((user, item, start), (successes, trials), out int index))
        {
            (double earlierSuccesses, double earlierTrials) = _totals.GetAt(index).Value;
            _totals.SetAt(index, (earlierSuccesses + successes, earlierTrials + trials));
        }
        else if (_periods.Length < PeriodLength.Day && _starts.Add(start) && _starts.Count > Periods.Most)
        {
            var finer = _totals;
            (_periods, _starts, _totals) = (new(_periods.Length + 1), [], []);
            foreach (var (key, total) in finer)
            {
                Add(key.User, key.Item, key.Start, total.Successes, total.Trials);
            }
        }
    }
}
