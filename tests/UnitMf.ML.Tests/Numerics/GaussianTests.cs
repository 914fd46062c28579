using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

public class GaussianTests
{
    private static readonly double[] s_distances = Generate.LinearSpaced(2001, 0, Gaussian.Reach);

    [Fact]
    public void The_scalar_functions_match_MathNet_out_to_the_tails() =>
        Assert.All(Generate.LinearSpaced(741, -37, 37), t =>
        {
            AssertClose(Normal.CDF(0, 1, t), Gaussian.Cdf(t), 1e-12);
            AssertClose(Normal.PDF(0, 1, t), Gaussian.Density(t), 1e-12);
        });

    /// <summary>Φ and MathNet share their error function, so this holds it against the definition as well.</summary>
    [Fact]
    public void The_lower_tail_is_the_integral_of_the_density() => Assert.All([0, -1, -3, -8, -20.0], t =>
        AssertClose(Integrate.GaussLegendre(x => Normal.PDF(0, 1, x), t - 10, t, 128), Gaussian.Cdf(t), 1e-9));

    [Fact]
    public void The_quantile_inverts_the_distribution() => Assert.All(
        Generate.LinearSpaced(71, -30, 5), t => Assert.Equal(t, Gaussian.Quantile(Normal.CDF(0, 1, t)), 1e-8));

    [Theory, EachWidth]
    internal void Exp_is_good_to_a_few_units_in_the_last_place<T>(T _)
        where T : unmanaged, ILanes<T> => Assert.All(
            Packing<T>.Map(Generate.LinearSpaced(5001, -87, 87), x => T.Exp(x)),
            point => AssertClose(Math.Exp(point.Argument), point.Result, 4e-7));

    [Theory, EachWidth]
    internal void The_density_matches_MathNet_out_to_both_tails<T>(T _)
        where T : unmanaged, ILanes<T> => Assert.All(
            Packing<T>.Map([.. s_distances, .. s_distances.Select(t => -t)], Gaussian.Density),
            point => AssertClose(Normal.PDF(0, 1, point.Argument), point.Result, DensityError(point.Argument)));

    [Theory, EachWidth]
    internal void Mills_ratio_matches_MathNet_out_to_the_tail<T>(T _)
        where T : unmanaged, ILanes<T> => Assert.All(
            Packing<T>.Map(s_distances, Gaussian.MillsRatio),
            point => AssertClose(
                Normal.CDF(0, 1, -point.Argument) / Normal.PDF(0, 1, point.Argument), point.Result, 1e-6));

    [Theory, EachWidth]
    internal void Their_product_is_the_tail_with_its_relative_precision<T>(T _)
        where T : unmanaged, ILanes<T> => Assert.All(
            Packing<T>.Map(s_distances, t => Gaussian.Density(t) * Gaussian.MillsRatio(t)),
            point => AssertClose(Normal.CDF(0, 1, -point.Argument), point.Result, 1e-6 + DensityError(point.Argument)));

    /// <summary>The exponential magnifies the rounding of t².</summary>
    private static double DensityError(double t) => 5e-7 + (3e-8 * t * t);
}
