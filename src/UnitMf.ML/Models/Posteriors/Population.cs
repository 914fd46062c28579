using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>One side's parameters as a whole. Matrices are lower triangles, row by row.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Covariance">Their covariance: the prior of a newcomer of whom nothing is known.</param>
/// <param name="Shape">A member's posterior covariance, per unit of spread.</param>
/// <param name="Spread">The variance that this side's uncertainty gives the affinity of a typical cell.</param>
internal sealed record Population(float[] Mean, float[] Covariance, float[] Shape, float Spread)
{
    /// <summary>How a member's prior follows from its covariates; null in a model of format version 1.</summary>
    public PriorRegression? Regression { get; init; }

    /// <summary>The ids as they were fitted or loaded; null in a model of format version 1.</summary>
    public MemberBeliefs? Members { get; init; }

    /// <summary>The ids that updates have changed or added, which override <see cref="Members"/>.</summary>
    public PagedArray<IdPosterior?> Updated { get; init; } = PagedArray<IdPosterior?>.Empty;

    /// <summary>One id's posterior. A model of format version 1 has only a typical id's.</summary>
    public IdPosterior this[int index] => Members is null
        ? new(Spread, Reliability: 1, Level: 0)
        : Updated[index] ?? new(Members.Spreads[index], Members.Reliabilities[index], Members.Levels[index]);

    public Population Append(MemberBeliefs more) => this with { Members = Members?.Append(more) };
}

/// <summary>What the solver learned of each id of a side, in the model's order.</summary>
/// <param name="Spreads">The variance that its uncertainty gives the affinities of its cells.</param>
/// <param name="Reliabilities">The inverse of the scale of its noise.</param>
/// <param name="Levels">How far its mean value lies above the overall rate; a covariate of those that it meets.</param>
internal sealed record MemberBeliefs(float[] Spreads, float[] Reliabilities, float[] Levels)
{
    public MemberBeliefs Append(MemberBeliefs more) =>
        new([.. Spreads, .. more.Spreads], [.. Reliabilities, .. more.Reliabilities], [.. Levels, .. more.Levels]);
}

/// <summary>What a model knows of one id beside its mean, which is in the model's table.</summary>
/// <param name="Spread">The variance that its uncertainty gives the affinities of its cells.</param>
/// <param name="Reliability">The inverse of the scale of its noise.</param>
/// <param name="Level">How far its mean value lies above the overall rate.</param>
/// <param name="Covariance">
/// Its own covariance, as a lower triangle, once it has taken in an outcome. Until then it is null, and stands for the
/// spread times the side's shape.
/// </param>
internal readonly record struct IdPosterior(float Spread, float Reliability, float Level, float[]? Covariance = null);
