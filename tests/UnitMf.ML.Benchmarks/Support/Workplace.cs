using MathNet.Numerics.Distributions;
using UnitMf.ML.Numerics;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>People whose true rate in each item is known, their past work, and the places in each item.</summary>
internal sealed class Workplace
{
    /// <summary>A real matrix is cut to the synthetic studio's size.</summary>
    private const int People = 150, ItemCount = 16;

    private readonly Dictionary<(string User, string Item), double> _rates;
    private readonly string[] _users, _items;
    private readonly int _placesEach;

    private Workplace(IEnumerable<NamedCell> rates, NamedCell[] history, int placesEach)
    {
        _rates = rates.ToDictionary(cell => (cell.User, cell.Item), cell => (double)cell.Label);
        _users = [.. _rates.Keys.Select(pair => pair.User).Distinct()];
        _items = [.. _rates.Keys.Select(pair => pair.Item).Distinct()];
        (History, _placesEach) = (history, placesEach);
    }

    public NamedCell[] History { get; }

    public Dictionary<string, int> Places => _items.ToDictionary(item => item, _ => _placesEach);

    public static Workplace Of(Studio studio, int placesEach) => new(
        studio.Rates.Select(cell => new NamedCell(cell.User, cell.Item, cell.Label, 0)),
        Problem.Of(studio).Train,
        placesEach);

    /// <summary>
    /// Random items of a dense real matrix, and random users who have a value in all of them. Those values are the true
    /// rates. As in the studio, everybody has worked in 2 to 6 items before, but here they did not choose them.
    /// </summary>
    public static Workplace Of(NamedCell[] matrix, int placesEach, int seed)
    {
        var random = new Random(seed);
        IEnumerable<T> Some<T>(IEnumerable<T> all, int count) => all.OrderBy(_ => random.Next()).Take(count);

        Dictionary<string, int> counts = matrix.CountBy(cell => cell.Item).ToDictionary();
        int dense = Math.Min(counts.Values.Max() * 95 / 100, counts.Values.OrderDescending().ElementAt(ItemCount - 1));
        HashSet<string> items = [.. Some(counts.Keys.Where(item => counts[item] >= dense), ItemCount)];
        IGrouping<string, NamedCell>[] rows =
        [
            .. Some(
                matrix.Where(cell => items.Contains(cell.Item)).GroupBy(cell => cell.User)
                    .Where(row => row.Count() == ItemCount),
                People),
        ];
        NamedCell[] history =
        [
            .. from row in rows
               from cell in Some(row, random.Next(2, 7))
               select Work(cell, 1 + (int)LogNormal.Sample(random, 2.3, 1), random),
        ];
        return rows.Length == People
            ? new(rows.SelectMany(row => row), history, placesEach)
            : throw new ArgumentException("The matrix is not dense enough.", nameof(matrix));
    }

    public double RateOf((string User, string Item) pair) => _rates[pair];

    /// <summary>The share of so many claims that get approved.</summary>
    public NamedCell Work((string User, string Item) pair, int claims, Random random) =>
        Work(new NamedCell(pair.User, pair.Item, (float)_rates[pair], 0), claims, random);

    /// <summary>The plan with the highest total of any figures from 0 to 1.</summary>
    public (string User, string Item)[] PlanOn(Func<(string User, string Item), double> figure) =>
    [
        .. from pair in Matching.Solve(new(
                Array.ConvertAll(
                    _users, user => Array.ConvertAll(_items, item => 1 + (long)(figure((user, item)) * (1L << 50)))),
                Array.ConvertAll(_users, _ => 1),
                Array.ConvertAll(_items, _ => new Quota(_placesEach)))).Pairs
           select (_users[pair.Row], _items[pair.Column]),
    ];

    private static NamedCell Work(NamedCell rate, int claims, Random random) =>
        rate with { Label = (float)Binomial.Sample(random, rate.Label, claims) / claims, Trials = claims };
}
