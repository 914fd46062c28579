namespace UnitMf.ML;

/// <summary>Who may be placed where by <see cref="UnitMfModelParameters.Assign"/>, and what to plan on.</summary>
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

    /// <summary>Pairs that must be in the plan. Each uses up a place, and one of its user's items.</summary>
    public IEnumerable<(string User, string Item)>? FixedPairs { get; init; }

    /// <summary>Pairs that must not be in the plan.</summary>
    public IEnumerable<(string User, string Item)>? ForbiddenPairs { get; init; }

    /// <summary>What the plan has the highest total of. A bound needs a model with intervals.</summary>
    public ScoreBasis PlanOn { get; init; }

    /// <summary>The level of the placements' intervals, and of the bound that is planned on.</summary>
    public double IntervalLevel { get; init; } = Models.IntervalLevel.Default;

    /// <summary>Makes planning stop with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
