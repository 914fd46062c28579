using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Variational;

/// <summary>The vectorised half sweep against <see cref="PlainMember"/>.</summary>
public class HalfSweepTests
{
    private const double Tolerance = 2e-4;

    [Theory, EachWidth(1, 5, 16, 19)]
    internal void In_SMF_each_member_takes_a_Newton_step<T>(T _, int rank)
        where T : unmanaged, ILanes<T>
    {
        var sides = new RandomSides<ProbitRule, ProbitRule>(rank);

        PlainMember[] expected = SweepAndCompare<T, ProbitRule, ProbitRule>(sides, PlainSide.Smf(rank));

        Assert.All(sides.OwnParameters, (moved, index) =>
        {
            // A member with few cells may be far from its optimum, and then its step is shortened.
            PlainMember member = expected[index];
            Vector<double> step = (moved - member.Parameters) / ProbitRule.OverRelaxation;
            Vector<double> newton = member.Covariance * member.Descent;
            double share = sides.Own.Cells.CellCountOf(index) < 10 ? step.L2Norm() / newton.L2Norm() : 1;
            Assert.InRange(share, 0.1, 1 + Tolerance);
            AssertClose(share * newton, step, Tolerance);
        });
    }

    [Theory, EachWidth(1, 5, 19)]
    internal void In_EMF_the_skills_descend_to_their_optimum_in_the_box<T>(T _, int rank)
        where T : unmanaged, ILanes<T> =>
        AssertDescends<T, SkillRule, NeedRule>(rank, PlainSide.Emf(rank, isUser: true), AssertOptimalInBox);

    [Theory, EachWidth(2, 5, 19)]
    internal void In_EMF_the_needs_descend_to_their_optimum_in_the_simplex<T>(T _, int rank)
        where T : unmanaged, ILanes<T> =>
        AssertDescends<T, NeedRule, SkillRule>(rank, PlainSide.Emf(rank, isUser: false), AssertOptimalInSimplex);

    /// <summary>One half sweep solves these programs only roughly, so the optimum is checked after many.</summary>
    private static void AssertDescends<T, TRule, TOtherRule>(
        int rank, PlainSide model, Action<Vector<double>, Vector<double>, double> assertOptimal)
        where T : unmanaged, ILanes<T>
        where TRule : ISideRule
        where TOtherRule : ISideRule
    {
        var sides = new RandomSides<TRule, TOtherRule>(rank);
        PlainMember[] before = SweepAndCompare<T, TRule, TOtherRule>(sides, model);
        Assert.All(sides.OwnParameters.Zip(before), pair =>
        {
            Vector<double> step = pair.First - pair.Second.Parameters;
            Assert.True(step * pair.Second.Descent > 0.5 * step * pair.Second.Covariance.Solve(step));
        });

        var half = new HalfSweep<T, TRule, TOtherRule>(sides.Own, sides.Other, sides.Context);
        for (int sweep = 0; sweep < 30; sweep++)
        {
            half.Run(sides.Noise);
        }

        Assert.All(sides.Expect(model), member => assertOptimal(member.Parameters, member.Descent, 0.01));
    }

    /// <summary>Runs a half sweep, and checks all that it yields but the new parameters.</summary>
    private static PlainMember[] SweepAndCompare<T, TRule, TOtherRule>(
        RandomSides<TRule, TOtherRule> sides, PlainSide model)
        where T : unmanaged, ILanes<T>
        where TRule : ISideRule
        where TOtherRule : ISideRule
    {
        PlainMember[] expected = sides.Expect(model);
        Vector<double>[] others = sides.OtherParameters;
        Side own = sides.Own;

        SweepSums sums = new HalfSweep<T, TRule, TOtherRule>(own, sides.Other, sides.Context).Run(sides.Noise);

        Matrix<double> covariance = CreateMatrix.Dense<double>(own.Rank, own.Rank);
        Matrix<double> moments = CreateMatrix.Dense<double>(Prior.Terms + own.Rank, Prior.Terms + own.Rank);
        double spread = 0;
        foreach (var (plain, member, parameters) in expected.Zip(own.Members, sides.OwnParameters))
        {
            AssertClose(plain.Spread, member.Spread, Tolerance);
            AssertClose(plain.Misfit, member.Misfit, Tolerance);

            var joint = CreateVector.Dense<double>([.. plain.Terms, .. parameters - (own.Prior.Slopes * plain.Terms)]);
            moments += member.Reliability * joint.OuterProduct(joint);
            covariance += member.Reliability * plain.Covariance;
            spread += member.Reliability * plain.Spread;
        }

        AssertClose(moments, sums.Moments, Tolerance);
        AssertClose(covariance, sums.Covariance, Tolerance);
        AssertClose(covariance / spread, own.Shape, Tolerance);
        AssertClose(own.Cells.CellCount, sums[Total.Cells], Tolerance);
        AssertClose(expected.Sum(member => member.SquaredError), sums[Total.SquaredError], Tolerance);
        Assert.Equal(others, sides.OtherParameters);
        return expected;
    }
}
