using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>SMF, whose score is Φ(affinity / σ). Each side's first parameter is a bias.</summary>
/// <param name="sigma">The standard deviation of quality (σ).</param>
internal sealed class SmfFamily(double sigma) : IModelFamily
{
    public static SideLayout UserLayout { get; } = new OfUsers();

    public static SideLayout ItemLayout { get; } = new OfItems();

    public SideLayout Users => UserLayout;

    public SideLayout Items => ItemLayout;

    public bool StartsWithBias => true;

    public double Inflation => 1.15;

    /// <summary>The solver measures noise in units of p (1 − p) already.</summary>
    public double NoiseUnit(double overallRate, IEnumerable<double> scores) => 1;

    public (double Slope, double NoiseShape) ResponseAt(double affinity) =>
        (Gaussian.Density(affinity / sigma) / sigma, Forecast.Room(Gaussian.Cdf(-Math.Abs(affinity) / sigma)));

    public Forecast ForecastOf(double score, double variance, double noiseUnit) =>
        new(score, ProbitNormal.Variance(score, variance));

    /// <summary>Averaging Φ over a normal affinity is the same as widening σ.</summary>
    public double Shrinkage(double variance) => sigma / Math.Sqrt((sigma * sigma) + variance);

    /// <summary>In the paper's terms, a user's bias is their first factor.</summary>
    private class OfUsers : SideLayout
    {
        public override void Read(ReadOnlySpan<float> factors, float bias, Span<float> parameters) =>
            factors[..parameters.Length].CopyTo(parameters);

        public override float Write(ReadOnlySpan<float> parameters, Span<float> factors)
        {
            parameters.CopyTo(factors);
            return 0;
        }

        /// <summary>The bias is the offset, and in its place a 1 meets the partner's.</summary>
        public override float ToFeatures(Span<float> parameters)
        {
            (float offset, parameters[0]) = (parameters[0], 1);
            return offset;
        }
    }

    /// <summary>In the paper's terms, an item's first factor is 1, to meet the users' bias; its own is −γ.</summary>
    private sealed class OfItems : OfUsers
    {
        public override void Read(ReadOnlySpan<float> factors, float bias, Span<float> parameters)
        {
            base.Read(factors, bias, parameters);
            parameters[0] = bias;
        }

        public override float Write(ReadOnlySpan<float> parameters, Span<float> factors)
        {
            parameters.CopyTo(factors);
            return ToFeatures(factors);
        }
    }
}
