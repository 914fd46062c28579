using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;
using Sides = UnitMf.ML.Tests.Variational.RandomSides<
    UnitMf.ML.Solvers.ProbitRule, UnitMf.ML.Solvers.ProbitRule>;

namespace UnitMf.ML.Tests.Variational;

public class PrincipalFactorsTests
{
    [Theory, EachWidth(2, 5, 16, 19)]
    internal void Changing_the_basis_and_adding_factors_changes_no_score<T>(T _, int rank)
        where T : unmanaged, ILanes<T> => Assert.All([0, 16], added =>
        {
            var sides = new Sides(rank);
            PrincipalFactors factors = Sweep<T>(sides);
            Matrix<double> before = Affinities(sides);
            Vector<double>[] parameters = sides.OwnParameters;

            factors.Apply<T>(All(factors), added, sides.Context);

            Assert.Equal((rank + added, rank + added), (sides.Own.Rank, sides.Other.Rank));
            Assert.NotEqual(parameters[0][1], sides.OwnParameters[0][1]);
            AssertClose(before, Affinities(sides), 1e-5);
        });

    [Theory, EachWidth(5, 19)]
    internal void The_factors_become_uncorrelated_equal_on_both_sides_and_ordered<T>(T _, int rank)
        where T : unmanaged, ILanes<T>
    {
        var sides = new Sides(rank);

        PrincipalFactors first = Sweep<T>(sides);
        first.Apply<T>(All(first), added: 0, sides.Context);

        Matrix<double> users = SecondMoment(sides.Own, sides.OwnParameters);
        AssertClose(CreateMatrix.DenseOfDiagonalVector(users.Diagonal()), users, 1e-4);
        AssertClose(users, SecondMoment(sides.Other, sides.OtherParameters), 1e-4);
        Assert.Equal(users.Diagonal().OrderDescending(), users.Diagonal());
    }

    private static PrincipalFactors Sweep<T>(Sides sides)
        where T : unmanaged, ILanes<T>
    {
        var posterior = new Posterior<T, ProbitRule, ProbitRule>(sides.Own, sides.Other, sides.Noise, sides.Context);
        posterior.Sweep(regularise: null);
        return PrincipalFactors.Of(sides.Own, sides.Other, posterior.Sums);
    }

    private static Matrix<double> Affinities(Sides sides)
    {
        (Vector<double>[] users, Vector<double>[] items) = (sides.OwnParameters, sides.OtherParameters);
        var model = PlainSide.Smf(sides.Own.Rank);
        return CreateMatrix.Dense(users.Length, items.Length, (user, item) => model.Affinity(users[user], items[item]));
    }

    /// <summary>The expectation of θθᵀ without the bias, with each member weighted by its reliability.</summary>
    private static Matrix<double> SecondMoment(Side side, Vector<double>[] parameters) => side.Members
        .Zip(parameters, (own, mean) => own.Reliability * (mean.OuterProduct(mean) + (own.Spread * side.Shape)))
        .Aggregate((sum, moment) => sum + moment).RemoveRow(0).RemoveColumn(0) / side.Count;

    private static int[] All(PrincipalFactors factors) => [.. Enumerable.Range(0, factors.Usage.Length)];
}
