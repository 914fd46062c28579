using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// A log in order of time, with one row for each pair in each period. It numbers its users, items and pairs afresh, in
/// the order in which they first appear, so its size follows the log and not any model.
/// </summary>
internal sealed class Timeline
{
    /// <summary>A row of hardly any weight still needs noise that is finite.</summary>
    private const double LeastTrials = 1e-6;

    private readonly List<TimelineRow> _rows;
    private readonly OrderedDictionary<int, bool> _users = [], _items = [];

    /// <param name="cells">At least one, in any order. Trials are multiplied by weights, over their mean.</param>
    /// <param name="periods">How time is cut up.</param>
    [MethodImpl(Hot.Loop)]
    public Timeline(DatedCell[] cells, Periods periods)
    {
        Cut = periods;
        (long[] numbers, int[] order) = Order(cells, periods);
        double meanWeight = 0;
        foreach (DatedCell cell in cells)
        {
            meanWeight += (double)cell.Weight / cells.Length;
        }

        _rows = new(cells.Length);
        Dictionary<(int User, int Item), int> latest = [];
        for (int place = 0; place < cells.Length; place++)
        {
            if (place == 0 || numbers[place] != numbers[place - 1])
            {
                Periods.Add((numbers[place], _rows.Count));
            }

            (int user, int item, float value, float count, _, float weight) = cells[order[place]];
            float trials = (float)Math.Clamp(count * (weight / meanWeight), LeastTrials, NoiseConstants.MostTrials);
            ref int last = ref CollectionsMarshal.GetValueRefOrAddDefault(latest, (user, item), out bool isKnown);
            if (isKnown && last >= Periods[^1].FirstRow)
            {
                _rows[last] = _rows[last].Add(value, trials);
                continue;
            }

            _rows.Add(isKnown
                ? _rows[last] with { Value = value, Trials = trials, IsFirst = false }
                : new(Number(_users, user), Number(_items, item), latest.Count - 1, value, trials, IsFirst: true));
            last = _rows.Count - 1;
        }

        PairCount = latest.Count;
    }

    /// <summary>How time is cut up.</summary>
    public Periods Cut { get; }

    public ReadOnlySpan<TimelineRow> Rows => CollectionsMarshal.AsSpan(_rows);

    /// <summary>The number of each period that has rows, and where they start.</summary>
    public List<(long Number, int FirstRow)> Periods { get; } = [];

    /// <summary>The index that each user had in the log.</summary>
    public IReadOnlyList<int> Users => _users.Keys;

    /// <summary>The index that each item had in the log.</summary>
    public IReadOnlyList<int> Items => _items.Keys;

    public int PairCount { get; }

    /// <summary>Where the rows of one of the <see cref="Periods"/> start. One past the last gives their end.</summary>
    public int StartOf(int period) => period < Periods.Count ? Periods[period].FirstRow : _rows.Count;

    /// <summary>The cells' periods in rising order, and the cell that each belongs to.</summary>
    [MethodImpl(Hot.Loop)]
    private static (long[] Numbers, int[] Order) Order(DatedCell[] cells, Periods periods)
    {
        // Logs mostly come in order, with many cells on each date.
        (long[] numbers, int[] order, bool isInOrder) = (new long[cells.Length], new int[cells.Length], true);
        for (int n = 0; n < cells.Length; n++)
        {
            bool repeats = n > 0 && cells[n].Time == cells[n - 1].Time;
            (numbers[n], order[n]) = (repeats ? numbers[n - 1] : periods.NumberOf(cells[n].Time), n);
            isInOrder &= n == 0 || numbers[n] >= numbers[n - 1];
        }

        if (!isInOrder)
        {
            Array.Sort(numbers, order);
        }

        return (numbers, order);
    }

    private static int Number(OrderedDictionary<int, bool> ids, int id)
    {
        ids.TryAdd(id, default, out int number);
        return number;
    }
}

/// <summary>All outcomes of one pair in one period, with the timeline's own numbers.</summary>
/// <param name="User">The user.</param>
/// <param name="Item">The item.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Value">The mean value, weighted by trials.</param>
/// <param name="Trials">The sum of the trials.</param>
/// <param name="IsFirst">Whether the timeline has no earlier row of the pair.</param>
internal readonly record struct TimelineRow(int User, int Item, int Pair, float Value, float Trials, bool IsFirst)
{
    public TimelineRow Add(float value, float trials) => this with
    {
        Value = Math.Clamp(float.Lerp(Value, value, trials / (Trials + trials)), 0, 1),
        Trials = Trials + trials,
    };
}
