using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>How rates move with time, and where the latest outcomes have left them. Never changed.</summary>
/// <param name="Law">The sizes and speeds that training learned.</param>
/// <param name="Periods">The periods that those speeds refer to.</param>
internal sealed record Drift(DriftLaw<OneLane> Law, Periods Periods)
{
    public DriftState<OneLane> Overall { get; init; }

    public DriftState<OneLane>[] Seasons { get; init; } = new DriftState<OneLane>[Periods.MostSeasons];

    public PagedArray<DriftState<OneLane>> Users { get; init; } = PagedArray<DriftState<OneLane>>.Empty;

    public PagedArray<DriftState<OneLane>> Items { get; init; } = PagedArray<DriftState<OneLane>>.Empty;

    /// <summary>For each user, the pairs that have records, in order of item.</summary>
    public PagedArray<PairDrift[]> Pairs { get; init; } = PagedArray<PairDrift[]>.Empty;

    /// <summary>A known pair's state, which is the default if it has none.</summary>
    public DriftState<OneLane> StateOf(int user, int item) =>
        Pairs[user] is { } row && row.AsSpan().BinarySearch(new PairDrift(item, default)) is >= 0 and int place
            ? row[place].State
            : default;

    /// <summary>What all parts add to a pair in a period. Either index may be <see cref="IdMap.Unknown"/>.</summary>
    public Shift<OneLane> ShiftOf(int user, int item, long period)
    {
        DriftState<OneLane> pair = user == IdMap.Unknown ? default : StateOf(user, item);
        return CommonShift(period) + ShiftOf(user, isUser: true, period) + ShiftOf(item, isUser: false, period)
            + pair.ShiftAt(period, Law, Law.Pair);
    }

    /// <summary>What the parts of one user or item add. Its index may be <see cref="IdMap.Unknown"/>.</summary>
    public Shift<OneLane> ShiftOf(int index, bool isUser, long period) =>
        (index == IdMap.Unknown ? default : (isUser ? Users : Items)[index])
            .ShiftAt(period, Law, isUser ? Law.User : Law.Item);

    /// <summary>What the overall level and the season add to every pair.</summary>
    public Shift<OneLane> CommonShift(long period)
    {
        (int season, long cycle) = Periods.SeasonOf(period);
        return Overall.ShiftAt(period, Law, Law.Overall) + Seasons[season].ShiftAt(cycle, Law, Law.SeasonSizes);
    }

    /// <summary>A copy with the states of some distinct pairs replaced or added.</summary>
    public Drift With(IEnumerable<(int User, PairDrift Pair)> pairs) => this with
    {
        Pairs = Pairs.With(
            from each in pairs
            group each.Pair by each.User into row
            select (row.Key, row.UnionBy(Pairs[row.Key] ?? [], pair => pair.Item).Order().ToArray())),
    };
}

/// <summary>The state of one user's pair with an item. Pairs are ordered by their items.</summary>
internal readonly record struct PairDrift(int Item, DriftState<OneLane> State) : IComparable<PairDrift>
{
    public int CompareTo(PairDrift other) => Item.CompareTo(other.Item);
}
