namespace UnitMf.ML.Models;

/// <summary>What the variational solver learned beside the parameters, kept for fold-in and warm starts.</summary>
/// <param name="Noise">How far values scatter around their scores.</param>
/// <param name="Users">The users as a population.</param>
/// <param name="Items">The items as a population.</param>
internal sealed record Beliefs(NoiseLevel Noise, Population Users, Population Items)
{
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
/// <param name="Covariance">Their covariance: the prior of a newcomer.</param>
/// <param name="Shape">A member's posterior covariance, per unit of spread.</param>
/// <param name="Spread">The variance that this side's uncertainty gives the affinity of a typical cell.</param>
internal sealed record Population(float[] Mean, float[] Covariance, float[] Shape, float Spread);

/// <summary>The dispersion of a cell with n trials is τ = τ₀ + τ₁ / n.</summary>
/// <param name="Floor">τ₀, which no number of trials removes.</param>
/// <param name="PerTrial">τ₁; 0 for data without trials.</param>
/// <param name="TypicalTrials">The harmonic mean of the trials in training.</param>
internal readonly record struct NoiseLevel(float Floor, float PerTrial, float TypicalTrials)
{
    /// <summary>The dispersion of a typical cell.</summary>
    public float Typical => Floor + (PerTrial / TypicalTrials);
}
