namespace UnitMf.ML;

/// <summary>Who may be placed where by <see cref="UnitMfModelParameters.Assign"/>, and what to plan on.</summary>
/// <remarks>
/// Places are counted in <em>units</em>. A unit is one user in one item, unless <see cref="UnitsPerUser"/> or
/// <see cref="UnitsByUser"/> makes it a part of their time, such as a day. The plan has the highest sum, over its
/// units, of the item's priority times the score, less the <see cref="MoveCost"/> of any move.
/// </remarks>
public sealed class AssignmentOptions
{
    /// <summary>
    /// The users who are available; null for all that the model knows. A repeated id counts once, and one that the
    /// model does not know competes with its fallback score.
    /// </summary>
    public IEnumerable<string>? Users { get; init; }

    /// <summary>
    /// Leaves out the users whose latest outcome is before this date. Those without any outcome stay, and so do those
    /// in <see cref="FixedPairs"/>. It needs a model with dates.
    /// </summary>
    public DateTime? ActiveSince { get; init; }

    /// <summary>How many items each user may take. Nobody takes two places in one item.</summary>
    public int ItemsPerUser { get; init; } = 1;

    /// <summary>The users who may take another number of items than <see cref="ItemsPerUser"/>.</summary>
    public IReadOnlyDictionary<string, int>? ItemsByUser { get; init; }

    /// <summary>
    /// For part-time work, in place of <see cref="ItemsPerUser"/>: how many units each user has, such as 5 days. The
    /// places are then in those units too, and a user may take several in one item.
    /// </summary>
    public int? UnitsPerUser { get; init; }

    /// <summary>
    /// The users who have another number of units than <see cref="UnitsPerUser"/>. If that is null, it must name all
    /// who are available.
    /// </summary>
    public IReadOnlyDictionary<string, int>? UnitsByUser { get; init; }

    /// <summary>Pairs that must be in the plan, with at least one unit, which counts toward every limit.</summary>
    public IEnumerable<(string User, string Item)>? FixedPairs { get; init; }

    /// <summary>Pairs that must not be in the plan.</summary>
    public IEnumerable<(string User, string Item)>? ForbiddenPairs { get; init; }

    /// <summary>How many of an item's places must be filled, whatever the total; by default none.</summary>
    public IReadOnlyDictionary<string, int>? MinimumByItem { get; init; }

    /// <summary>What multiplies an item's scores, from 0 to a million: at 2 they count double. By default 1.</summary>
    public IReadOnlyDictionary<string, double>? PriorityByItem { get; init; }

    /// <summary>
    /// How many of each item's places may go to users who have never worked there: who have no cell with it, and were
    /// not in it in the <see cref="PreviousPlan"/>. Null for any number. It needs a model with its seen pairs.
    /// </summary>
    public int? UntriedPerItem { get; init; }

    /// <summary>The items that take another number of such users than <see cref="UntriedPerItem"/>.</summary>
    public IReadOnlyDictionary<string, int>? UntriedByItem { get; init; }

    /// <summary>
    /// Who worked where until now. A placement is a <em>move</em> if its user is in this plan, but not in that item.
    /// Users and items that have since gone are no error.
    /// </summary>
    public IEnumerable<(string User, string Item)>? PreviousPlan { get; init; }

    /// <summary>
    /// What each unit of a move costs, on the scale of the scores and up to a million. At 0.05, somebody moves only if
    /// that raises the total by more than 0.05.
    /// </summary>
    public double MoveCost { get; init; }

    /// <summary>What the plan has the highest total of. All but the score need a model with intervals.</summary>
    public ScoreBasis PlanOn { get; init; }

    /// <summary>The seed of a plan on <see cref="ScoreBasis.Draw"/>.</summary>
    public int Seed { get; init; }

    /// <inheritdoc cref="RecommendationOptions.DrawScale"/>
    public double DrawScale { get; init; } = Models.PosteriorDraw.DefaultScale;

    /// <summary>The level of the placements' intervals, and of the bound that is planned on.</summary>
    public double IntervalLevel { get; init; } = Models.IntervalLevel.Default;

    /// <summary>Whether each placement gets its <see cref="Placement.Alternative"/>, which takes more time.</summary>
    public bool FindAlternatives { get; init; }

    /// <summary>Makes planning stop with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
