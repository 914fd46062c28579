using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Variational;

public class PrincipalFactorsTests
{
    [Theory, EachWidth(2, 5, 16, 19)]
    internal void Changing_the_basis_and_adding_factors_changes_no_score<T>(T _, int rank)
        where T : unmanaged, ILanes<T> => Assert.All([0, 16], added =>
        {
            var sides = new RandomSides(SideKind.Smf.Users, SideKind.Smf.Items, rank, RandomSides.WidthOf<T>());
            PrincipalFactors factors = Sweep(sides);
            Matrix<double> before = Affinities(sides);
            Vector<double>[] parameters = sides.OwnParameters;

            factors.Apply(sides.Posterior, All(factors), added);

            Assert.Equal((rank + added, rank + added), (sides.Own.Rank, sides.Other.Rank));
            Assert.NotEqual(parameters[0][1], sides.OwnParameters[0][1]);
            AssertClose(before, Affinities(sides), 1e-5);
        });

    [Theory, EachWidth(5, 19)]
    internal void The_factors_become_uncorrelated_equal_on_both_sides_and_ordered<T>(T _, int rank)
        where T : unmanaged, ILanes<T>
    {
        var sides = new RandomSides(SideKind.Smf.Users, SideKind.Smf.Items, rank, RandomSides.WidthOf<T>());

        PrincipalFactors first = Sweep(sides);
        first.Apply(sides.Posterior, All(first), added: 0);

        Matrix<double> users = SecondMoment(sides.Own, sides.Posterior.Users.Shape, sides.OwnParameters);
        AssertClose(CreateMatrix.DenseOfDiagonalVector(users.Diagonal()), users, 1e-4);
        AssertClose(users, SecondMoment(sides.Other, sides.Posterior.Items.Shape, sides.OtherParameters), 1e-4);
        Assert.Equal(users.Diagonal().OrderDescending(), users.Diagonal());
    }

    /// <summary>Sweeps, and sums up the members where they stand; a sweep's own sums are of their optima.</summary>
    private static PrincipalFactors Sweep(RandomSides sides)
    {
        Posterior posterior = sides.Posterior;
        posterior.Sweep(regularise: null);
        foreach ((Hyperparameters shared, Side side) in new[] { (posterior.Users, sides.Own), (
            posterior.Items, sides.Other) })
        {
            var sums = new SweepSums(side.Rank, shared.Prior.Terms);
            Lower(shared.Last.Sums.Covariance).Concat(Lower(Prior.MomentsOf(side, sides.Context.Kernel))).ToArray()
                .CopyTo(sums.Values, (int)Total.Count);
            shared.Last = (sums, shared.Prior with { Slopes = 0 * shared.Prior.Slopes });
        }

        return PrincipalFactors.Of(posterior.Users, posterior.Items);
    }

    private static Matrix<double> Affinities(RandomSides sides)
    {
        (Vector<double>[] users, Vector<double>[] items) = (sides.OwnParameters, sides.OtherParameters);
        var model = PlainSide.Smf(sides.Own.Rank);
        return CreateMatrix.Dense(users.Length, items.Length, (user, item) => model.Affinity(users[user], items[item]));
    }

    /// <summary>The expectation of θθᵀ without the bias, with each member weighted by its reliability.</summary>
    private static Matrix<double> SecondMoment(
        Side side, Matrix<double> shape, Vector<double>[] parameters) => side.Members
        .Zip(parameters, (own, mean) => own.Reliability * (mean.OuterProduct(mean) + (own.Spread * shape)))
        .Aggregate((sum, moment) => sum + moment).RemoveRow(0).RemoveColumn(0) / side.Count;

    private static int[] All(PrincipalFactors factors) => [.. Enumerable.Range(0, factors.Usage.Length)];
}
