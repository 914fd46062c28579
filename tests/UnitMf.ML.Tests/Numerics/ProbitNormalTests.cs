using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

public class ProbitNormalTests
{
    public static TheoryData<double, double> Shapes => new()
    {
        { 0, 1e-3 }, { 0, 1 }, { 0.7, 0.3 }, { -2, 0.5 }, { 2, 3 }, { -4.5, 0.1 }, { -6, 1 }, { -9, 2 }, { 1, 12 },
    };

    [Theory, MemberData(nameof(Shapes))]
    public void It_is_found_again_from_moments_that_were_integrated_by_brute_force(double location, double scale)
    {
        double mean = Expect(p => p), variance = Expect(p => (p - mean) * (p - mean));

        var found = ProbitNormal.FromMoments(mean, variance);

        Assert.Equal(1, ProbitNormal.Variance(mean, scale * scale) / variance, tolerance: 0.003);
        Assert.Equal(1, found.Scale / scale, tolerance: 0.003);
        Assert.Equal(location, found.Location, tolerance: 0.003 * (1 + Math.Abs(location)));

        double Expect(Func<double, double> of) => Integrate.GaussLegendre(
            z => Normal.PDF(0, 1, z) * of(Normal.CDF(0, 1, location + (scale * z))), -10, 10, order: 1024);
    }

    [Fact]
    public void With_the_moments_of_the_uniform_distribution_it_is_uniform()
    {
        var uniform = ProbitNormal.FromMoments(0.5, 1.0 / 12);

        Assert.Equal(0.95, uniform.At(Normal.InvCDF(0, 1, 0.95)), tolerance: 1e-6);
        Assert.Equal(Normal.InvCDF(0, 1, 0.3), uniform.DeviationsOf(0.3), tolerance: 1e-5);
    }

    [Fact]
    public void Any_mean_and_variance_give_a_finite_distribution() => Assert.All(
        from mean in new[] { 0, 1e-30, 1e-12, 1e-6, 0.01, 0.5, 1 - 1e-7, 1 }
        from variance in new[] { 0, 1e-300, 1e-15, 1e-7, 0.009, 0.25, 1e30 }
        select ProbitNormal.FromMoments(mean, variance),
        found => Assert.True(double.IsFinite(found.Location) && found.Scale is > 0 and < 1e4, $"{found}"));
}
