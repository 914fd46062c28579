using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using static UnitMf.ML.Tests.Numerics.Dense;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>The processor may change a fit's rounding, and so may partitions; the number of threads may not.</summary>
public class ReproducibilityTests
{
    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Every_vector_width_gives_the_scalar_fit(string method)
    {
        SparseMatrix matrix = Synthetic.Plant(method, users: 203, items: 45, trials: [10, 100]).ToMatrix();
        var settings = new VariationalSettings(MaxSweeps: 15, Tolerance: 0);
        Solution scalar = SolveAt(VectorWidth.Scalar);

        Assert.All([VectorWidth.Bits128, VectorWidth.Bits256, VectorWidth.Bits512], width =>
        {
            Solution vector = SolveAt(width);
            Assert.Equal(scalar.Users.Rank, vector.Users.Rank);
            AssertClose(Affinities(scalar), Affinities(vector), 1e-3);
            AssertClose(scalar.History.Losses[^1], vector.History.Losses[^1], 1e-3);
        });

        Solution SolveAt(VectorWidth width) =>
            Solve(method, matrix, settings, new(Seed: 1, Threads: 1) { Width = width });
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void One_two_and_seven_threads_give_the_same_bits(string method)
    {
        // The planted rank makes the solver add factors, which draws random numbers block by block.
        SparseMatrix matrix = Synthetic.Plant(Smf, users: 1501, items: 171, rank: 20, trials: [30, 100]).ToMatrix();
        Assert.All([matrix.ByUser, matrix.ByItem], side => Assert.True(MemberBlocks.Split(side.Starts).Length > 7));
        Solution one = SolveOn(threads: 1);
        Assert.True(one.Users.Rank > 16);

        Assert.All([SolveOn(threads: 2), SolveOn(threads: 7)], many =>
        {
            Assert.Equal(one.History.Losses, many.History.Losses);
            Assert.Equal(one.Constants, many.Constants);
            Assert.Equal(Bits(one.Users), Bits(many.Users));
            Assert.Equal(Bits(one.Items), Bits(many.Items));
        });

        Solution SolveOn(int threads) => Solve(method, matrix, new(MaxSweeps: 25), new(Seed: 1, threads));

        static int[] Bits(FactorTable table) =>
            [.. table.Factors.Concat(table.Biases).Select(BitConverter.SingleToInt32Bits)];
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Users_in_three_partitions_give_the_fit_of_one(string method)
    {
        // EMF picks its anchors on a sample of each partition, which here is all of it.
        SparseMatrix matrix = Synthetic.Plant(method, users: 203, items: 45, trials: [10, 100]).ToMatrix();
        var settings = new VariationalSettings(MaxSweeps: 15, Tolerance: 0);

        Solution one = Solve(method, matrix, settings, new(Seed: 1, Threads: 1));
        Solution three = Solve(method, matrix, settings, new(Seed: 1, Threads: 2), partitions: 3);

        AssertClose(Affinities(one), Affinities(three), 1e-3);
        AssertClose(
            ToVector(one.Beliefs!.Users.Members!.Spreads), ToVector(three.Beliefs!.Users.Members!.Spreads), 1e-2);
    }

    private static Solution Solve(
        string method, SparseMatrix matrix, VariationalSettings settings, SolverContext context, int partitions = 1)
    {
        IUserPartition[] parts =
        [
            .. from block in MemberBlocks.Split(
                matrix.ByUser.Starts, new(0, matrix.UserCount), partitions, memberCost: 0)
               select new UserPartition(
                   new(matrix.ByUser.Take([.. Enumerable.Range(block.First, block.Count)]), matrix.ItemCount), context),
        ];
        var partitioned = new PartitionedMatrix(new(parts), null, null, usePatterns: true, context);
        return method == Smf
            ? SmfSolver.Solve(partitioned, settings, earlier: null, context)
            : EmfSolver.Solve(partitioned, settings, earlier: null, context);
    }

    private static Matrix<double> Affinities(Solution fit) => CreateMatrix.Dense<double>(
        fit.Users.Count,
        fit.Items.Count,
        (user, item) =>
            PortableDot.Of(fit.Users[user], fit.Items[item]) + fit.Users.Biases[user] + fit.Items.Biases[item]);
}
