using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// EMF, whose score is its affinity. A user's parameters are the skills β + w in [0,1], and an item's the needs z on
/// the simplex. Its solver takes the noise to be the same at every score.
/// </summary>
internal sealed class EmfFamily : IModelFamily
{
    /// <summary>
    /// A score may sit on its constraint at 0 or 1. A normal variable that is cut off at its centre has its mean this
    /// many deviations inside.
    /// </summary>
    private const double Inside = 0.4;

    /// <summary>A constraint that is active can leave the scores more varied than the values.</summary>
    private const double LeastUnit = 0.1;

    /// <summary>After this many passes over the bounds, plain rounding into them changes little.</summary>
    private const int ConstraintPasses = 30;

    private EmfFamily()
    {
    }

    public static EmfFamily Instance { get; } = new();

    public SideLayout Users { get; } = new Skills();

    public SideLayout Items { get; } = new Needs();

    public bool StartsWithBias => false;

    public double Inflation => 1.05;

    /// <summary>The mean of p (1 − p).</summary>
    public double NoiseUnit(double overallRate, IEnumerable<double> scores) =>
        Math.Max(Forecast.Room(overallRate) - scores.PopulationVariance(), LeastUnit * Forecast.Room(overallRate));

    public (double Slope, double NoiseShape) ResponseAt(double affinity) => (1, 1);

    /// <summary>The solver ignores the ends of [0,1]. Here variances narrow toward them, as real ones do.</summary>
    public Forecast ForecastOf(double score, double variance, double noiseUnit)
    {
        double margin = Math.Min(0.5, Inside * Math.Sqrt(variance)), mean = Math.Clamp(score, margin, 1 - margin);

        // Half of the variance follows the room that the mean leaves: all of it made the ends too sure.
        double room = Forecast.Room(mean);
        return new(mean, Math.Min(variance * (1 + (room / noiseUnit)) / 2, room));
    }

    public double Shrinkage(double variance) => 1;

    /// <summary>In the paper's terms, β is a user's least skill, and w is what each skill adds to it.</summary>
    private sealed class Skills : SideLayout
    {
        public override void Read(ReadOnlySpan<float> factors, float bias, Span<float> parameters) =>
            TensorPrimitives.Add(factors[..parameters.Length], bias, parameters);

        public override float Write(ReadOnlySpan<float> parameters, Span<float> factors)
        {
            float bias = float.ClampNative(TensorPrimitives.Min(parameters), 0, 1);
            TensorPrimitives.Subtract(parameters, bias, factors);
            return EmfGrid.SnapUser(factors, bias);
        }

        /// <summary>The needs sum to 1, so the mean skill is an offset, and the rest are the features.</summary>
        public override float ToFeatures(Span<float> parameters)
        {
            double sum = 0;
            foreach (float skill in parameters)
            {
                sum += skill;
            }

            float mean = (float)(sum / parameters.Length);
            TensorPrimitives.Subtract(parameters, mean, parameters);
            return mean;
        }

        public override void Constrain(NormalVector parameters) => parameters.MoveIntoUnitBox(ConstraintPasses);

        public override bool Accepts(ReadOnlySpan<float> factors, float bias)
        {
            bool valid = bias is >= 0 and <= 1;
            foreach (float level in factors)
            {
                valid &= level >= 0 && (double)bias + level <= 1;
            }

            return valid;
        }
    }

    /// <summary>The needs are the paper's z, and their own features.</summary>
    private sealed class Needs : SideLayout
    {
        public override void Read(ReadOnlySpan<float> factors, float bias, Span<float> parameters) =>
            factors[..parameters.Length].CopyTo(parameters);

        public override float Write(ReadOnlySpan<float> parameters, Span<float> factors)
        {
            parameters.CopyTo(factors);
            Simplex.Project(factors[..parameters.Length]);
            EmfGrid.SnapItem(factors);
            return 0;
        }

        public override float ToFeatures(Span<float> parameters) => 0;

        /// <summary>The needs' sum is 1, so their covariance is centred on both sides.</summary>
        public override void Restrict(NormalVector parameters)
        {
            int rank = parameters.Mean.Length;
            Span<float> means = stackalloc float[rank];
            for (int row = 0; row < rank; row++)
            {
                TensorPrimitives.MultiplyAdd(parameters[row], 1f / rank, means, means);
            }

            Instance.Users.ToFeatures(means);
            for (int row = 0; row < rank; row++)
            {
                Instance.Users.ToFeatures(parameters[row]);
                TensorPrimitives.Subtract(parameters[row], means, parameters[row]);
            }
        }

        /// <summary>A restricted covariance moves the needs without changing their sum.</summary>
        public override void Constrain(NormalVector parameters) => parameters.MoveIntoUnitBox(ConstraintPasses);

        public override bool Accepts(ReadOnlySpan<float> factors, float bias)
        {
            double sum = 0;
            foreach (float need in factors)
            {
                sum += need >= 0 ? need : double.NaN;
            }

            return bias == 0 && sum == 1;
        }
    }
}
