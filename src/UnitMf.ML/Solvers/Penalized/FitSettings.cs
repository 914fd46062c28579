namespace UnitMf.ML.Solvers.Penalized;

/// <summary>What a caller may fix about a penalised fit. Whatever is null is chosen from the training cells.</summary>
internal sealed record FitSettings
{
    /// <summary>The paper's limit on epochs.</summary>
    public const int DefaultIterations = 100;

    /// <summary>The paper's tolerance.</summary>
    public const double DefaultTolerance = 1e-6;

    public int? Rank { get; init; }

    public int Iterations { get; init; } = DefaultIterations;

    public double Tolerance { get; init; } = DefaultTolerance;

    /// <summary>λ_u, which weighs against the mean loss of a cell.</summary>
    public double? UserPenalty { get; init; }

    /// <summary>λ_i, likewise.</summary>
    public double? ItemPenalty { get; init; }

    public double? LearningRate { get; init; }

    public int? BatchSize { get; init; }
}
