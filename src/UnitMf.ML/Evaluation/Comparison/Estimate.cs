using MathNet.Numerics.Statistics;

namespace UnitMf.ML;

/// <summary>A figure's mean over the folds or rounds of a cross-validation.</summary>
/// <param name="Mean">The mean, or NaN if there is nothing to average.</param>
/// <param name="StandardError">
/// The sample standard deviation over the root of the number of folds, or NaN with one fold. Folds share training
/// cells, so this is a lower guide to how much the figure would vary on new data.
/// </param>
public readonly record struct Estimate(double Mean, double StandardError)
{
    /// <summary>Summarises the folds in which the figure is defined.</summary>
    internal static Estimate Of(IEnumerable<double> figures)
    {
        double[] defined = [.. figures.Where(figure => !double.IsNaN(figure))];
        return new Estimate(
            defined.DefaultIfEmpty(double.NaN).Average(), defined.StandardDeviation() / Math.Sqrt(defined.Length));
    }
}
