using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What the variational solver learned beside the parameters: for intervals, fold-in, warm starts.</summary>
/// <param name="Noise">How far values scatter around their scores.</param>
/// <param name="Users">The users as a population.</param>
/// <param name="Items">The items as a population.</param>
internal sealed record Beliefs(NoiseLevel Noise, Population Users, Population Items)
{
    /// <summary>Each trained item's part in its users' patterns; null in a model of format version 1.</summary>
    public RowTable? PatternVectors { get; init; }

    /// <summary>The factors that were fitted. Any further ones, up to the model's rank, are zero.</summary>
    public int Rank => Users.Mean.Length;

    /// <summary>The model's beliefs, or an error that says what the given feature needs.</summary>
    public static Beliefs Of(UnitMfModelParameters model, string feature) =>
        model.State.Beliefs ?? throw new NotSupportedException(
            $"{feature} needs the priors that the default solver of SMF and EMF learns, " +
            $"and this {model.Method} model has none. " +
            "Train it again on all cells, or use Smf() or Emf() with the default solver.");
}

/// <summary>One side's parameters as a whole. Matrices are lower triangles, row by row.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Covariance">Their covariance: the prior of a newcomer of whom nothing is known.</param>
/// <param name="Shape">A member's posterior covariance, per unit of spread.</param>
/// <param name="Spread">The variance that this side's uncertainty gives the affinity of a typical cell.</param>
internal sealed record Population(float[] Mean, float[] Covariance, float[] Shape, float Spread)
{
    /// <summary>How a member's prior follows from its covariates; null in a model of format version 1.</summary>
    public PriorRegression? Regression { get; init; }

    /// <summary>Null in a model of format version 1.</summary>
    public MemberBeliefs? Members { get; init; }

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

/// <summary>A side's prior, given a member's covariates.</summary>
/// <param name="Groups">The covariates that follow the intercept.</param>
/// <param name="Scales">How to standardise each covariate that comes from cells.</param>
/// <param name="Slopes">For the intercept and each covariate, what it adds to each parameter's mean.</param>
/// <param name="Covariance">The covariance around that mean.</param>
/// <param name="Widening">What multiplies that covariance for a member without attributes.</param>
internal sealed record PriorRegression(
    CovariateGroup[] Groups, CovariateScale[] Scales, float[] Slopes, float[] Covariance, float Widening);

/// <summary>Consecutive covariates whose slopes share a ridge.</summary>
internal readonly record struct CovariateGroup(string Name, int Width, float Ridge = CovariateGroup.StartRidge)
{
    /// <summary>At first, slopes are shrunk toward 0 as if by this many members who showed none.</summary>
    public const float StartRidge = 20;
}

/// <summary>How one covariate is standardised, and the range that it had in training.</summary>
internal readonly record struct CovariateScale(float Mean, float Factor, float Least, float Most)
{
    /// <summary>A newcomer may have far fewer cells than anyone in training, where the slopes say nothing.</summary>
    public float Apply(float raw) => (float.MinNative(float.MaxNative(raw, Least), Most) - Mean) * Factor;
}

/// <summary>The dispersion of a cell with n trials is τ = τ₀ + τ₁ / n.</summary>
/// <param name="Floor">τ₀, which no number of trials removes.</param>
/// <param name="PerTrial">τ₁; 0 exactly if the data cannot tell, since it has no trials or they are all alike.</param>
/// <param name="TypicalTrials">The harmonic mean of the trials in training.</param>
internal readonly record struct NoiseLevel(float Floor, float PerTrial, float TypicalTrials)
{
    /// <summary>The dispersion of a typical cell.</summary>
    public float Typical => Floor + (PerTrial / TypicalTrials);

    /// <summary>Whether the training cells had trials, and not just one each.</summary>
    public bool HasTrials => PerTrial > 0 || TypicalTrials > 1;
}
