using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>A plan's demands as a <see cref="MatchingProblem"/>, and the way back from rows and columns.</summary>
/// <remarks>
/// The users are the rows. Each item is a column, and one that caps its untried users has a child column for them.
/// Where nothing needs the items to be columns and they outnumber the users, the sides swap, which is faster.
/// </remarks>
internal sealed class PlanNetwork
{
    /// <summary>A pair's weight takes 8 bytes, and each two columns 12 more.</summary>
    private const long MostPairs = 250_000_000;

    private readonly Demands _demands;
    private readonly bool _usersAreRows;
    private readonly Quota[] _columns;
    private readonly Workers _workers;

    /// <summary>The weight of a score of 1.</summary>
    private readonly double _scale;

    /// <param name="demands">What the plan must meet.</param>
    /// <param name="options">The options that those came from.</param>
    /// <param name="scorerOf">Gets what is planned on, for a user's key and then an item's.</param>
    public PlanNetwork(Demands demands, AssignmentOptions options, Func<int, Func<int, float>> scorerOf)
    {
        (_demands, int users, int items) = (demands, demands.Users.Ids.Length, demands.Items.Ids.Length);
        _workers = new Workers(Environment.ProcessorCount) { Cancellation = options.CancellationToken };
        Quota[] ofItems = QuotasOfItems();
        _usersAreRows = users >= items || options.FindAlternatives
            || Array.Exists(ofItems, quota => quota is not { Least: 0, Parent: null });
        _columns = _usersAreRows ? ofItems : Array.ConvertAll(demands.Users.Room, room => new Quota(room));
        int[] rowLimits = _usersAreRows ? demands.Users.Room : demands.Items.Room;
        RequireRoom(Math.Max(rowLimits.Length, _columns.Length) * (long)_columns.Length);

        (long[][] weights, _scale) = Weigh(rowLimits.Length, [.. demands.Users.Keys.Select(scorerOf)]);
        foreach ((int user, int item) in demands.Forbidden.Concat(demands.IsPartTime ? [] : demands.Fixed))
        {
            (int row, int column) = Orient(user, item);
            weights[row][column] = MatchingProblem.Forbidden;
        }

        if (ofItems.Length > items)
        {
            _workers.ForEachBlock(users, user => SetApart(user, weights[user]));
        }

        Problem = new(weights, rowLimits, _columns, AllowsRepeats: demands.IsPartTime);
    }

    public MatchingProblem Problem { get; }

    /// <summary>The worth behind a lost weight, without the 1 that a plan loses for having a unit less.</summary>
    public double WorthOf(long loss) => Math.Max(0, loss - 1) / _scale;

    /// <summary>The user and the item of a row and a column.</summary>
    public (int User, int Item) PairOf(int row, int column) => Orient(row, _columns[column].Parent ?? column);

    private (int, int) Orient(int first, int second) => _usersAreRows ? (first, second) : (second, first);

    private Quota[] QuotasOfItems()
    {
        (int[] room, int[] untried) = (_demands.Items.Room, _demands.UntriedRoom);
        int[] least = [.. _demands.Minimums];
        Array.ForEach(_demands.Fixed, pair => least[pair.Item] = Math.Max(0, least[pair.Item] - 1));
        return
        [
            .. room.Select((most, item) => new Quota(most, least[item])),
            .. from item in Enumerable.Range(0, room.Length)
               where untried[item] < room[item]
               select new Quota(untried[item], Parent: item),
        ];
    }

    private void RequireRoom(long pairs)
    {
        (int users, int items) = (_demands.Users.Ids.Length, _demands.Items.Ids.Length);
        if (pairs > MostPairs)
        {
            string counting = (long)users * items > MostPairs ? "" :
                " With minimums, caps or alternatives, each two items count as a pair too, and a capped item twice.";
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture,
                $"{users:N0} users in {items:N0} items make more than the limit of {MostPairs:N0} pairs.{counting} " +
                $"Name the users who are available, or plan in parts."));
        }
    }

    /// <summary>
    /// Scales each pair's worth to a whole number, whose sums have no rounding error. Each gains 1, so that of two
    /// plans with equal totals the fuller one wins. A negative one stays so, and is of use only to meet a minimum.
    /// </summary>
    private (long[][] Weights, double Scale) Weigh(int rows, Func<int, float>[] scorers)
    {
        int parents = _columns.Count(column => column.Parent is null);
        long[][] weights = new long[rows][];
        double[] largest = new double[rows];
        _workers.ForEachBlock(rows, row =>
        {
            // The worths wait in the weights' place until the largest is known: it may pass 1, and rates may be tiny.
            weights[row] = new long[_columns.Length];
            Span<double> worths = MemoryMarshal.Cast<long, double>(weights[row].AsSpan(0, parents));
            (double[] priorities, int[] keys) = (_demands.Priorities, _demands.Items.Keys);
            double moveCost = _demands.MoveCost;
            for (int column = 0; column < worths.Length; column++)
            {
                (int user, int item) = Orient(row, column);
                worths[column] = (priorities[item] * scorers[user](keys[item]))
                    - (moveCost > 0 && _demands.IsMove(user, item) ? moveCost : 0);
            }

            largest[row] = worths.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(worths));
        });

        int exponent = Math.ILogB(largest.Append(float.Epsilon).Max());
        double scale = Math.ScaleB(MatchingProblem.MostWeight(_columns), -1 - exponent);
        _workers.ForEachBlock(rows, row =>
        {
            foreach (ref long weight in weights[row].AsSpan(0, parents))
            {
                double worth = BitConverter.Int64BitsToDouble(weight);
                long raised = double.ConvertToIntegerNative<long>(worth * scale) + 1;
                weight = worth < 0 ? Math.Min(raised, -1) : raised;
            }
        });
        return (weights, scale);
    }

    /// <summary>Sends a user to a capped item's child column if they are untried there, and else to its own.</summary>
    private void SetApart(int user, long[] weights)
    {
        for (int child = _demands.Items.Ids.Length; child < _columns.Length; child++)
        {
            int item = _columns[child].Parent!.Value;
            (weights[item], weights[child]) = _demands.IsUntried(user, item)
                ? (MatchingProblem.Forbidden, weights[item])
                : (weights[item], MatchingProblem.Forbidden);
        }
    }
}
