using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>Fitted user and item biases. A score is μ + b_u + b_i, cut off at 0 and 1.</summary>
public sealed class BiasesModelParameters : UnitMfModelParameters
{
    internal const string Name = "Biases";

    internal BiasesModelParameters(ModelState state)
        : base(state) => Mean = BaselineConstants.ReadMean(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>The mean training value (μ), with cells weighted by their trials and example weights.</summary>
    public double Mean { get; }

    /// <summary>Gets a known user's bias (b_u).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public float GetUserBias(string user) => State.Users.Table.BiasOf(IndexOfUser(user));

    /// <summary>Gets a known item's bias (b_i).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public float GetItemBias(string item) => State.Items.Table.BiasOf(IndexOfItem(item));

    internal override float Link(double affinity) => (float)Math.Clamp(Mean + affinity, 0, 1);
}
