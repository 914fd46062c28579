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
        var sides = new RandomSides(SideKind.Smf.Users, SideKind.Smf.Items, rank, RandomSides.WidthOf<T>());

        PlainMember[] expected = SweepAndCompare(sides, PlainSide.Smf(rank));

        Assert.All(sides.OwnParameters, (moved, index) =>
        {
            // A member with few cells may be far from its optimum, and then its step is shortened.
            PlainMember member = expected[index];
            Vector<double> step = (moved - member.Parameters) / StepConstants.OverRelaxation;
            Vector<double> newton = member.Covariance * member.Descent;
            double share = sides.Cells.CellCountOf(index) < 10 ? step.L2Norm() / newton.L2Norm() : 1;
            Assert.InRange(share, 0.1, 1 + Tolerance);
            AssertClose(share * newton, step, Tolerance);
        });
    }

    [Theory, EachWidth(1, 5, 19)]
    internal void In_EMF_the_skills_descend_to_their_optimum_in_the_box<T>(T _, int rank)
        where T : unmanaged, ILanes<T> =>
        AssertDescends<T>(rank, isUser: true, AssertOptimalInBox);

    [Theory, EachWidth(2, 5, 19)]
    internal void In_EMF_the_needs_descend_to_their_optimum_in_the_simplex<T>(T _, int rank)
        where T : unmanaged, ILanes<T> =>
        AssertDescends<T>(rank, isUser: false, AssertOptimalInSimplex);

    [Theory, EachWidth(5, 19)]
    internal void Scanning_and_then_solving_is_a_step<T>(T _, int rank)
        where T : unmanaged, ILanes<T>
    {
        RandomSides Create() => new(SideKind.Smf.Users, SideKind.Smf.Items, rank, RandomSides.WidthOf<T>());
        (RandomSides whole, RandomSides parts) = (Create(), Create());
        var evidence = new Evidence(rank, parts.Own.Count) { Members = new(0, parts.Own.Count) };
        var half = new HalfSweep(parts.Context);

        whole.Step();
        half.Scan(parts.Cells, parts.Own, parts.Other, parts.Posterior.Noise, evidence);
        half.Solve(parts.Own, evidence, parts.Terms);

        Assert.Equal(whole.OwnParameters, parts.OwnParameters);
    }

    /// <summary>One half sweep solves these programs only roughly, so the optimum is checked after many.</summary>
    private static void AssertDescends<T>(
        int rank, bool isUser, Action<Vector<double>, Vector<double>, double> assertOptimal)
        where T : unmanaged, ILanes<T>
    {
        (SideKind own, SideKind other) = isUser ? SideKind.Emf : (SideKind.Emf.Items, SideKind.Emf.Users);
        var sides = new RandomSides(own, other, rank, RandomSides.WidthOf<T>());
        var model = PlainSide.Emf(rank, isUser);
        PlainMember[] before = SweepAndCompare(sides, model);
        Assert.All(sides.OwnParameters.Zip(before), pair =>
        {
            Vector<double> step = pair.First - pair.Second.Parameters;
            Assert.True(step * pair.Second.Descent > 0.5 * step * pair.Second.Covariance.Solve(step));
        });

        for (int sweep = 0; sweep < 30; sweep++)
        {
            sides.Step();
        }

        Assert.All(sides.Expect(model), member => assertOptimal(member.Parameters, member.Descent, 0.01));
    }

    /// <summary>Runs a half sweep, and checks all that it yields but the new parameters.</summary>
    private static PlainMember[] SweepAndCompare(RandomSides sides, PlainSide model)
    {
        PlainMember[] expected = sides.Expect(model);
        Vector<double>[] others = sides.OtherParameters;
        (Side own, Prior prior) = (sides.Own, sides.Posterior.Users.Prior);

        SweepSums sums = sides.Step();

        Matrix<double> covariance = CreateMatrix.Dense<double>(own.Rank, own.Rank);
        Matrix<double> moments = CreateMatrix.Dense<double>(prior.Terms + own.Rank, prior.Terms + own.Rank);
        double spread = 0;
        foreach (var (plain, member, parameters) in expected.Zip(own.Members, sides.OwnParameters))
        {
            AssertClose(plain.Spread, member.Spread, Tolerance);
            AssertClose(plain.Misfit, member.Misfit, Tolerance);

            // The moments are those of the optimum, which a step of SMF goes past.
            Vector<double> step = parameters - plain.Parameters;
            double overshoot = model.IsProbit ? step.L2Norm() / (plain.Covariance * plain.Descent).L2Norm() : 1;
            Vector<double> optimum = plain.Parameters + (step / Math.Max(1, overshoot));
            var joint = CreateVector.Dense<double>([.. plain.Terms, .. optimum - (prior.Slopes * plain.Terms)]);
            moments += member.Reliability * joint.OuterProduct(joint);
            covariance += member.Reliability * plain.Covariance;
            spread += member.Reliability * plain.Spread;
        }

        AssertClose(moments, sums.Moments, Tolerance);
        AssertClose(covariance, sums.Covariance, Tolerance);
        AssertClose(spread, sums[Total.Spread], Tolerance);
        AssertClose(sides.Cells.CellCount, sums[Total.Cells], Tolerance);
        AssertClose(expected.Sum(member => member.SquaredError), sums[Total.SquaredError], Tolerance);
        Assert.Equal(others, sides.OtherParameters);
        return expected;
    }
}
