using System.Globalization;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Turns demands into a <see cref="Matching"/>, and that into a plan.</summary>
internal sealed class Planner(UnitMfModelParameters model, Demands demands, AssignmentOptions options)
{
    /// <summary>A pair's weight takes 8 bytes, and a square plan 12 more.</summary>
    private const long MostPairs = 250_000_000;

    private readonly IntervalLevel _level = new(options.IntervalLevel, nameof(options));
    private readonly int[] _users = [.. demands.Users.Ids.Select(id => model.State.Users.Ids.IndexOf(id))];
    private readonly int[] _items = [.. demands.Items.Ids.Select(id => model.State.Items.Ids.IndexOf(id))];

    public AssignmentPlan Plan()
    {
        (int User, int Item, Placement Placement)[] placed =
        [
            .. demands.Fixed.Select(pair => Place(pair, isFixed: true))
                .Concat(Match().Select(pair => Place(pair, isFixed: false)))
                .OrderBy(each => each.Item).ThenByDescending(each => each.Placement.Score).ThenBy(each => each.User),
        ];
        HashSet<int> busy = [.. placed.Select(each => each.User)];
        ILookup<int, int> filled = placed.Where(each => !each.Placement.IsFixed).ToLookup(each => each.Item, _ => 1);
        var open = new OrderedDictionary<string, int>(
            from item in demands.Items.Ids.Index()
            let left = demands.Items.Room[item.Index] - filled[item.Index].Count()
            where left > 0
            select KeyValuePair.Create(item.Item, left));
        return new(
            [.. placed.Select(each => each.Placement)],
            [.. demands.Users.Ids.Where((_, user) => !busy.Contains(user))],
            open.AsReadOnly<string, int>());
    }

    /// <summary>
    /// Scales scores to whole numbers, whose sums have no rounding error. Each that is not negative gains 1, so that of
    /// two plans with equal totals the fuller one wins.
    /// </summary>
    private static long ToWeight(float score, double scale) => score < 0 ? -1 : (long)(score * scale) + 1;

    private IEnumerable<(int User, int Item)> Match()
    {
        Func<int, int, float> score = model.ScorerFor(options.PlanOn, _level);
        if ((long)_users.Length * _items.Length > MostPairs)
        {
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture,
                $"{_users.Length:N0} users in {_items.Length:N0} items make more than the limit of {MostPairs:N0} " +
                $"pairs. Name the users who are available, or plan in parts."));
        }

        // The problem is symmetric, and the matching wants the larger side as its rows.
        bool usersAreRows = _users.Length >= _items.Length;
        (int, int) Orient(int first, int second) => usersAreRows ? (first, second) : (second, first);
        (int[] rowLimits, int[] columnLimits) =
            usersAreRows ? (demands.Users.Room, demands.Items.Room) : (demands.Items.Room, demands.Users.Room);
        long[][] weights = Weigh(rowLimits.Length, columnLimits.Length, (row, column) =>
        {
            (int user, int item) = Orient(row, column);
            return score(_users[user], _items[item]);
        });
        foreach ((int user, int item) in demands.Fixed.Concat(demands.Forbidden))
        {
            (int row, int column) = Orient(user, item);
            weights[row][column] = -1;
        }

        return Matching.Solve(weights, rowLimits, columnLimits, options.CancellationToken)
            .Select(pair => Orient(pair.Row, pair.Column));
    }

    private long[][] Weigh(int rows, int columns, Func<int, int, float> score)
    {
        var workers = new Workers(Environment.ProcessorCount) { Cancellation = options.CancellationToken };
        long[][] weights = new long[rows][];
        float[] highest = new float[rows];
        workers.ForEachBlock(rows, row =>
        {
            // The scores wait as their bits until the highest is known: a baseline's may pass 1, and rates may be tiny.
            (long[] bits, float most) = (weights[row] = new long[columns], 0);
            for (int column = 0; column < columns; column++)
            {
                float value = score(row, column);
                (bits[column], most) = (BitConverter.SingleToInt32Bits(value), Math.Max(most, value));
            }

            highest[row] = most;
        });

        double scale = Math.ScaleB(Matching.MostWeight, -1 - Math.ILogB(highest.Append(float.Epsilon).Max()));
        workers.ForEachBlock(rows, row =>
        {
            foreach (ref long weight in weights[row].AsSpan())
            {
                weight = ToWeight(BitConverter.Int32BitsToSingle((int)weight), scale);
            }
        });
        return weights;
    }

    private (int User, int Item, Placement Placement) Place((int User, int Item) pair, bool isFixed)
    {
        (int user, int item) = (_users[pair.User], _items[pair.Item]);
        float score = model.Score(user, item);
        return (pair.User, pair.Item, new(demands.Users.Ids[pair.User], demands.Items.Ids[pair.Item], score)
        {
            Interval = model.HasIntervals ? model.Uncertainty.OfRate(user, item, _level) : null,
            IsFixed = isFixed,
            IsFallback = user == IdMap.Unknown || item == IdMap.Unknown,
        });
    }
}
