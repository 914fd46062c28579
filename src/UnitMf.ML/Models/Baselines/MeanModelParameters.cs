using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>A model that gives every pair the same score: the mean training value.</summary>
public sealed class MeanModelParameters : UnitMfModelParameters
{
    internal const string Name = "Mean";

    internal MeanModelParameters(ModelState state)
        : base(state) => Mean = BaselineConstants.ReadMean(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>The mean training value (μ), with cells weighted by their trials and example weights.</summary>
    public double Mean { get; }

    internal override float Link(double affinity) => (float)Mean;
}
