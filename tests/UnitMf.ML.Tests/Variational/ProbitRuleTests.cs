using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Variational;

public class ProbitRuleTests
{
    private static readonly float[] s_values = [0, 1e-7f, 0.03f, 0.5f, 0.8f, 1];

    [Theory, EachWidth]
    internal void The_slope_is_the_log_likelihoods_first_difference<T>(T _)
        where T : unmanaged, ILanes<T> =>
        Compare<T>(terms => terms.Slope, (t, value) => ProbitLikelihood.Slope(t, value), 2e-5);

    [Theory, EachWidth]
    internal void The_curvature_is_its_second_difference_negated<T>(T _)
        where T : unmanaged, ILanes<T> =>
        Compare<T>(terms => terms.Curvature, (t, value) => ProbitLikelihood.Curvature(t, value), 1e-4);

    [Theory, EachWidth]
    internal void The_other_terms_follow_from_the_score<T>(T _)
        where T : unmanaged, ILanes<T>
    {
        Compare<T>(terms => terms.Residual, (t, value) => value - Normal.CDF(0, 1, t), 1e-5);
        Compare<T>(terms => terms.Sensitivity, (t, _) => Normal.PDF(0, 1, t), 1e-5);
        Compare<T>(terms => terms.Variance, (t, _) => Normal.CDF(0, 1, t) * Normal.CDF(0, 1, -t), 1e-5);
    }

    [Theory, EachWidth]
    internal void However_far_out_a_score_is_a_value_pulls_it_back_with_a_finite_force<T>(T _)
        where T : unmanaged, ILanes<T> => Assert.All([7, 13, 100, 1e30, -7, -13, -100, -1e30], affinity =>
        {
            CellTerms<T> terms = ProbitRule.Evaluate<T>((float)affinity, 0.5f);

            Assert.InRange(-Math.Sign(affinity) * Packing<T>.Unpack(terms.Slope, 0), 1, 100);
            Assert.InRange(Packing<T>.Unpack(terms.Curvature, 0), 0.4, 0.6);
        });

    private static void Compare<T>(Func<CellTerms<T>, T> term, Func<double, double, double> expected, double share)
        where T : unmanaged, ILanes<T> => Assert.All(s_values, value => Assert.All(
            Packing<T>.Map(Generate.LinearSpaced(221, -5.5, 5.5), t => term(ProbitRule.Evaluate<T>(t, value))),
            point =>
            {
                // Only at 0 and 1 does nothing cancel, so that even the least terms keep their relative precision.
                double wanted = expected(point.Argument, value), cancellation = value is 0 or 1 ? 1e-9 : 1e-6;
                Assert.Equal(wanted, point.Result, cancellation + (share * Math.Abs(wanted)));
            }));
}
