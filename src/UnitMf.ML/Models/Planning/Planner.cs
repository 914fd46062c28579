using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Turns demands into a <see cref="Matching"/>, and that into a plan.</summary>
internal sealed class Planner
{
    /// <summary>
    /// A loss is a toss-up below this share of the pair's 90% interval. That is a third of a deviation of one rate, and
    /// two plans differ in at least two: so the other is truly the better about two times in five, or more often.
    /// </summary>
    private const double TossUpOfInterval = 0.1;

    /// <summary>Without intervals, a loss is a toss-up below this share of the score.</summary>
    private const double TossUpOfScore = 0.01;

    private readonly UnitMfModelParameters _model;
    private readonly Demands _demands;
    private readonly AssignmentOptions _options;
    private readonly IntervalLevel _level;
    private readonly PlanNetwork _network;
    private readonly Matching _matching;

    public Planner(UnitMfModelParameters model, Demands demands, AssignmentOptions options)
    {
        (_model, _demands, _options, _level) = (model, demands, options, new(options.IntervalLevel, nameof(options)));
        var criterion = new Criterion(options.PlanOn, _level, options.Seed, options.DrawScale);
        _network = new(demands, options, criterion.ScorerOf(model, ranksUsers: false));
        _matching = Matching.Solve(_network.Problem, options.CancellationToken);
        if (!_matching.IsFeasible)
        {
            throw Demands.Refuse(Shortfall.Describe(demands, _network.Problem, options.CancellationToken));
        }
    }

    public AssignmentPlan Plan()
    {
        var units = _matching.Pairs.ToDictionary(pair => _network.PairOf(pair.Row, pair.Column), pair => pair.Units);
        int[] left = [.. _demands.Items.Room];
        foreach (((_, int item), int count) in units)
        {
            left[item] -= count;
        }

        HashSet<(int, int)> required = [.. _demands.Fixed];
        Array.ForEach(_demands.Fixed, pair => units[pair] = units.GetValueOrDefault(pair) + 1);
        Dictionary<(int, int), PlacementAlternative> alternatives = _options.FindAlternatives
            ? Enumerable.Range(0, _matching.Pool).SelectMany(AlternativesIn).ToDictionary()
            : [];
        IEnumerable<Placement> placements =
            from pair in units.Keys
            let isFixed = required.Contains(pair)
            let placement = Place(pair, units[pair], isFixed, isFixed ? null : alternatives.GetValueOrDefault(pair))
            orderby pair.Item, placement.Score descending, pair.User
            select placement;

        HashSet<int> busy = [.. units.Keys.Select(pair => pair.User)];
        var open = new OrderedDictionary<string, int>(
            _demands.Items.Ids.Zip(left, KeyValuePair.Create).Where(item => item.Value > 0));
        return new(
            [.. placements],
            [.. _demands.Users.Ids.Where((_, user) => !busy.Contains(user))],
            open.AsReadOnly<string, int>());
    }

    private Placement Place((int User, int Item) pair, int units, bool isFixed, PlacementAlternative? alternative)
    {
        (int user, int item) = (_demands.Users.InModel(pair.User), _demands.Items.InModel(pair.Item));
        return new(_demands.Users.Ids[pair.User], _demands.Items.Ids[pair.Item], _model.Score(user, item))
        {
            Units = units,
            Interval = _model.HasIntervals ? _model.Uncertainty.OfRate(user, item, _level) : null,
            IsFixed = isFixed,
            IsFallback = user == IdMap.Unknown || item == IdMap.Unknown,
            IsMove = _demands.IsMove(pair.User, pair.Item),
            Alternative = alternative,
        };
    }

    /// <summary>The alternatives that the pairs of a column have. Here the users are always the rows.</summary>
    private IEnumerable<((int User, int Item), PlacementAlternative)> AlternativesIn(int column)
    {
        int item = _network.PairOf(row: 0, column).Item;
        Chains? any = null, refilling = null;
        foreach (int user in _matching.Moves.RowsIn(column))
        {
            if (Replace(user, ref any, keptFull: Matching.Nobody) is (long weight, int other, _))
            {
                int? next = Replace(user, ref refilling, keptFull: item)?.LastRow;
                yield return ((user, item), new()
                {
                    Loss = _network.WorthOf(weight),
                    OtherItem = other == _matching.Pool ? null : _demands.Items.Ids[_network.PairOf(user, other).Item],
                    NextBestUser = next is null ? null : _demands.Users.Ids[next.Value],
                    IsTossUp = _network.WorthOf(weight) <= _demands.Priorities[item] * TossUpMargin(user, item),
                });
            }
        }

        // A column's users share its chains, unless one of those ends by giving the very user another unit there.
        (long Loss, int Column, int LastRow)? Replace(int user, ref Chains? shared, int keptFull)
        {
            _options.CancellationToken.ThrowIfCancellationRequested();
            shared ??= new(_matching, column, barredRow: Matching.Nobody, keptFull);
            return (shared.Brings(user) ? new(_matching, column, barredRow: user, keptFull) : shared).Replace(user);
        }
    }

    private double TossUpMargin(int user, int item)
    {
        (user, item) = (_demands.Users.InModel(user), _demands.Items.InModel(item));
        return _model.HasIntervals && _model.Uncertainty.OfRate(user, item, new(IntervalLevel.Default)) is var range
            ? TossUpOfInterval * (range.Upper - range.Lower)
            : TossUpOfScore * Math.Abs(_model.Score(user, item));
    }
}
