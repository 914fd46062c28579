using MathNet.Numerics.Integration;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The distribution of Φ(t) for a normal t. Like a beta distribution it takes any mean and variance in [0,1], from a
/// narrow bell to a U; unlike one, it has its quantiles and tails in closed form.
/// </summary>
/// <param name="Location">The mean of t.</param>
/// <param name="Scale">The standard deviation of t.</param>
internal readonly record struct ProbitNormal(double Location, double Scale)
{
    /// <summary>A mean is kept this far from 0 and 1, where no variance is left.</summary>
    public const double Margin = 1e-12;

    /// <summary>A mean m allows a variance of m (1 − m) at most, which takes an infinite scale.</summary>
    private const double MostVariance = 0.98;

    private const int NewtonSteps = 3;

    private static readonly GaussLegendreRule s_rule = new(0, 1, order: 5);
    private static readonly double[] s_nodes = s_rule.Abscissas, s_weights = s_rule.Weights;

    /// <summary>The variance of Φ(t), given its mean and the variance of t.</summary>
    public static double Variance(double mean, double varianceOfT) =>
        Integrate(Probit(mean), reach: 1 - (1 / Math.Sqrt(1 + (2 * varianceOfT))));

    public static ProbitNormal FromMoments(double mean, double variance)
    {
        mean = Math.Clamp(mean, Margin, 1 - Margin);
        double probit = Probit(mean), most = mean * (1 - mean);
        variance = Math.Clamp(variance, Margin * most, MostVariance * most);

        // The integrand is log-concave. So the first guess, which extends it as an exponential, falls short, and
        // Newton's steps on the integral's logarithm then approach the root from below.
        double growth = 1 + (probit * probit);
        double reach = Math.Log(1 + (growth * variance / Integrand(probit, x: 1))) / growth;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double reached = Integrate(probit, reach);
            reach += Math.Log(variance / reached) * reached / Integrand(probit, 1 - reach);
        }

        double varianceOfT = reach * (2 - reach) / (2 * (1 - reach) * (1 - reach));
        return new(probit * Math.Sqrt(1 + varianceOfT), Math.Sqrt(varianceOfT));
    }

    /// <summary>The quantile that lies so many deviations of t from the median.</summary>
    public double At(double deviations) => Gaussian.Cdf(Location + (deviations * Scale));

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double DeviationsOf(double value) => (Gaussian.Quantile(value) - Location) / Scale;

    private static double Probit(double mean) => Gaussian.Quantile(Math.Clamp(mean, Margin, 1 - Margin));

    /// <summary>
    /// The variance as a difference of two of Owen's T functions: an integral over x from 1 / √(1 + 2 Var t) to 1.
    /// </summary>
    private static double Integrate(double probit, double reach)
    {
        double sum = 0;
        for (int node = 0; node < s_nodes.Length; node++)
        {
            sum += s_weights[node] * Integrand(probit, 1 - (reach * s_nodes[node]));
        }

        return reach * sum;
    }

    private static double Integrand(double probit, double x) =>
        Math.Exp(-0.5 * probit * probit * (1 + (x * x))) / (Math.PI * (1 + (x * x)));
}
