namespace UnitMf.ML.Models;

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
