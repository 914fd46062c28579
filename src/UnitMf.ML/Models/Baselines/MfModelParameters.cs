using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>
/// A fitted matrix factorization with biases. A score is μ + b_u + b_i + w·z, and may lie outside [0,1].
/// </summary>
public sealed class MfModelParameters : UnitMfModelParameters
{
    internal const string Name = "MF";

    internal MfModelParameters(ModelState state)
        : base(state) => Mean = BaselineConstants.ReadMean(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>The mean training value (μ), with cells weighted by their trials and example weights.</summary>
    public double Mean { get; }

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    /// <summary>Gets a known user's bias (b_u).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public float GetUserBias(string user) => State.Users.Table.BiasOf(IndexOfUser(user));

    /// <summary>Gets a known item's bias (b_i).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public float GetItemBias(string item) => State.Items.Table.BiasOf(IndexOfItem(item));

    internal override float Link(double affinity) => (float)(Mean + affinity);
}
