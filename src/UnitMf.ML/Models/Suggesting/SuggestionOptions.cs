namespace UnitMf.ML;

/// <summary>What may be measured, at what cost, and what for. Its ids are of the side that is suggested.</summary>
public sealed class SuggestionOptions
{
    /// <summary>
    /// The only ids to choose from. By default they are those of <see cref="Costs"/>, or without costs all that the
    /// model knows. Pairs that have been tried are left out. An id that the model lacks counts as a typical one.
    /// </summary>
    public IEnumerable<string>? Candidates { get; init; }

    /// <summary>
    /// What it costs to measure each candidate, from 0 up and in any unit; null if all cost the same. The choice is by
    /// what a cell teaches for its cost.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Costs { get; init; }

    /// <summary>
    /// The ids whose error is to be lowered; null for all that the model knows, and the candidates. Pairs that have
    /// been tried are left out here too.
    /// </summary>
    public IEnumerable<string>? Targets { get; init; }

    /// <summary>Makes the search stop with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}
