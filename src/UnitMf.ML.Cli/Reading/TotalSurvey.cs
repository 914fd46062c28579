using System.Runtime.InteropServices;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Sets the numbers of each label that sounds like a total against those that it would sum up.</summary>
internal sealed class TotalSurvey
{
    /// <summary>For a side and an id of the other, the numbers of that side's ids which are beyond doubt.</summary>
    private readonly Dictionary<(Role Side, string Other), Group> _groups = [];

    private readonly Dictionary<(Role Side, string Label), List<(string Other, double Amount)>> _suspects = [];

    public TotalSurvey(Layout layout, ReadOptions options, IEnumerable<Row> rows)
    {
        double Number(string text) => Numeral.Guess(text, options.DecimalMark);
        foreach (Row row in rows)
        {
            foreach (int column in layout.Measured.Where(column => row[column].Length > 0))
            {
                (string user, string item) = layout.Ids(row, column);
                double amount = Number(row.Bare[column]), weight = layout.Trials is int at ? Number(row.Bare[at]) : 1;
                if (user.Length > 0 && item.Length > 0 && double.IsFinite(amount))
                {
                    Add(Role.User, user, item, amount, weight);
                    Add(Role.Item, item, user, amount, weight);
                    LastRow = row[layout.User];
                }
            }
        }
    }

    /// <summary>The label of the last row that has a number.</summary>
    public string? LastRow { get; }

    /// <summary>Whether it shares a line with a total of the other side, as in the corner of a pivot table.</summary>
    public bool MeetsAnotherTotal(Role side, string label) =>
        LinesOf(side, label).Any(line => TotalWords.Judge(line.Other) >= Wording.Plain);

    /// <summary>The share of its numbers that sum up their group, of those where that can be told.</summary>
    public double Agreement(Role side, string label) => LinesOf(side, label)
        .Where(line => TotalWords.Judge(line.Other) == Wording.None)
        .Select(line => _groups.GetValueOrDefault((side, line.Other)).IsSummedUpBy(line.Amount, label))
        .OfType<bool>().DefaultIfEmpty().Average(agrees => agrees ? 1 : 0);

    /// <summary>The share of the other side that it meets; 0 for one id, which proves nothing.</summary>
    public double Reach(Role side, string label) =>
        LinesOf(side, label).DistinctBy(line => line.Other).Count() is > 1 and int met
            ? (double)met / _groups.Keys.Count(key => key.Side == side)
            : 0;

    private List<(string Other, double Amount)> LinesOf(Role side, string label) =>
        _suspects.GetValueOrDefault((side, label), []);

    private void Add(Role side, string id, string other, double amount, double weight)
    {
        if (TotalWords.Judge(id) == Wording.None)
        {
            ref Group group = ref CollectionsMarshal.GetValueRefOrAddDefault(_groups, (side, other), out _);
            group = group.With(amount, weight);
        }
        else
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_suspects, (side, id), out _) ??= []).Add((other, amount));
        }
    }

    private readonly record struct Group(
        int Count, double Sum, double Weight, double Weighted, double Least, double Most)
    {
        /// <summary>A total may have been rounded, by about this share of the range of its parts.</summary>
        private const double Rounding = 0.04;

        public Group With(double amount, double weight) => new(
            Count + 1,
            Sum + amount,
            Weight + weight,
            Weighted + (weight * amount),
            Count == 0 ? amount : Math.Min(Least, amount),
            Count == 0 ? amount : Math.Max(Most, amount));

        /// <summary>Null where a total could not be told from another part, as when all parts are equal.</summary>
        public bool? IsSummedUpBy(double amount, string label)
        {
            double slack = (Rounding * (Most - Least)) + (1e-9 * Math.Abs(Sum));
            bool IsNear(double summary) => Math.Abs(amount - summary) <= slack;
            return Count == 0 || (Least == Most && amount == Most) ? null
                : label.StartsWith("max", StringComparison.OrdinalIgnoreCase) ? amount == Most
                : label.StartsWith("min", StringComparison.OrdinalIgnoreCase) ? amount == Least
                : label.Equals("count", StringComparison.OrdinalIgnoreCase) ? amount == Count
                : IsNear(Sum) || IsNear(Sum / Count) || IsNear(Weighted / Weight);
        }
    }
}
