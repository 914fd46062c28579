namespace UnitMf.ML.AspNetCore;

/// <summary>What bounds the work of one request.</summary>
internal static class Limits
{
    public const int BodyBytes = 1 << 20;

    /// <summary>The pairs to score, or the ids to recommend for.</summary>
    public const int Batch = 1000;

    /// <summary>The length of one recommended list.</summary>
    public const int Count = 1000;

    /// <summary>The length of all recommended lists together.</summary>
    public const int Results = 100_000;

    /// <summary>The places of a plan.</summary>
    public const int Places = 10_000;

    /// <summary>The items of a plan with minimums, caps or alternatives, whose work grows with their cube.</summary>
    public const int ItemsWithRules = 200;

    /// <summary>
    /// The pairs that a plan, or a ranking by bounds or draws, chooses from; or that a batch's candidates and
    /// exclusions make.
    /// </summary>
    public const int PairsWeighed = 1_000_000;

    /// <summary>The length of a list of suggestions.</summary>
    public const int Suggestions = 100;

    /// <summary>That length times the candidates, or times the targets. Each pair costs about rank² steps.</summary>
    public const int PairsToSuggestFrom = 250_000;
}
