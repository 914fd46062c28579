using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>The package's own dense algebra against MathNet's.</summary>
public class DenseSolveTests
{
    private readonly Random _random = new(1);

    [Theory, InlineData(1), InlineData(7), InlineData(70)]
    public void A_Cholesky_factor_solves_and_inverts(int size)
    {
        Matrix<double> matrix = _random.NextCovariance(size), inverse = matrix.Inverse();
        Vector<double> target = _random.NextVector(size);

        var factor = new Cholesky(matrix.ToRowArrays());

        AssertClose(inverse * target, CreateVector.Dense(factor.Solve([.. target])), 1e-9);
        AssertClose(target * inverse * target, factor.InverseForm([.. target]), 1e-9);
        AssertClose(
            inverse, CreateMatrix.Dense(size, size, (i, j) => factor.Inverse(Math.Max(i, j), Math.Min(i, j))), 1e-9);
    }

    [Theory, EachWidth(1, 5, 19)]
    internal void Ridge_systems_are_solved_side_by_side<T>(T _, int count)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double> gram = _random.NextCovariance(6), targets = _random.NextMatrix(count, 6);
        double[] ridges = [0, 0.1, 0.1, 2, 2, 50];
        double[] weights = [.. Enumerable.Range(1, count).Select(n => (double)n / count)];

        (Matrix<double> solutions, Matrix<double> freedom) = new RidgeSystems(gram, ridges, weights, targets).Run<T>();

        Assert.All(weights, (weight, system) =>
        {
            Matrix<double> inverse = ((weight * gram) + CreateMatrix.DenseOfDiagonalArray(ridges)).Inverse();
            AssertClose(inverse * targets.Row(system), solutions.Row(system), 2e-3);
            AssertClose((inverse * gram * weight).Diagonal(), freedom.Row(system), 2e-3);
        });
    }

    [Theory, EachWidth(1, 16, 37)]
    internal void Rows_are_multiplied_summed_and_squared<T>(T _, int width)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double> rows = _random.NextMatrix(300, width), matrix = _random.NextMatrix(width, 21);
        float[] weights = [.. Enumerable.Range(0, 300).Select(_ => _random.NextSingle())];
        float[] sum = new float[VectorWidths.Pad(width)];
        RowKernel kernel = RowKernel<T>.Instance;

        kernel.Sum(ToRows(rows), [.. Enumerable.Range(0, 300).Reverse()], [.. Enumerable.Reverse(weights)], sum);

        Matrix<double> weighted = CreateMatrix.DiagonalOfDiagonalVector(ToVector(weights)) * rows;
        AssertClose(weighted.ColumnSums(), ToVector(sum.AsSpan(0, width)), 1e-5);
        AssertClose(rows * matrix, ToMatrix(kernel.Multiply(ToRows(rows), ToRows(matrix))), 1e-5);
        AssertClose(weighted.Transpose() * rows, Symmetric.FromLower(width, kernel.Gram(ToRows(rows), weights)), 1e-5);
    }
}
