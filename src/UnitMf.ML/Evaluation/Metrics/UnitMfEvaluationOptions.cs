namespace UnitMf.ML;

/// <summary>Options for measuring scored data.</summary>
public sealed class UnitMfEvaluationOptions : UnitMfMetricOptions
{
    /// <summary>
    /// The score to use in place of a NaN, such as the training mean. When null, cells with a NaN score are left out
    /// of every figure. Either way <see cref="UnitMfMetrics.NaNScoreCount"/> counts them.
    /// </summary>
    public double? NaNScoreReplacement { get; set; }

    internal override void Validate()
    {
        base.Validate();
        if (NaNScoreReplacement is { } replacement && !double.IsFinite(replacement))
        {
            throw new ArgumentOutOfRangeException(
                nameof(NaNScoreReplacement), replacement, "Give a finite score, or null to leave such cells out.");
        }
    }
}
