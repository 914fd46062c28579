using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>
/// A fitted Survival Matrix Factorization. A score is Φ((w·z − γ) / σ): the chance that work of normally distributed
/// quality, with mean w·z, passes the item's threshold.
/// </summary>
public sealed class SmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "SMF";

    /// <summary>The users have no biases, an item's bias is −γ, and the one constant is σ.</summary>
    internal SmfModelParameters(ModelState state)
        : base(state)
    {
        Sigma = state.Constants is [> 0 and double sigma]
            ? sigma
            : throw new InvalidDataException("σ is not positive.");
        Family = new SmfFamily(sigma);
    }

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>The standard deviation of quality (σ).</summary>
    public double Sigma { get; }

    internal override IModelFamily Family { get; }

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    /// <summary>Gets the quality that a known item demands (γ).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public float GetThreshold(string item) => -State.Items.Table.BiasOf(IndexOfItem(item));

    /// <summary>Takes a score apart into the user's expected quality and the item's threshold.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    public override SmfExplanation Explain(string user, string item) => new(this, user, item);

    internal override float Link(double affinity) => (float)Gaussian.Cdf(affinity / Sigma);
}
