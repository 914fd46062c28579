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

    [Theory, InlineData(1, 1, 1), InlineData(3, 5, 2), InlineData(5, 0, 3), InlineData(9, 4, 7), InlineData(37, 20, 18)]
    public void Products_have_any_shape(int rows, int depth, int columns)
    {
        Matrix<double> left = _random.NextMatrix(rows, depth), right = _random.NextMatrix(depth, columns);
        Matrix<double> expected = depth == 0 ? CreateMatrix.Dense<double>(rows, columns) : left * right;

        AssertClose(expected, left.Times(right), 1e-13);
        AssertClose(expected, left.TimesTranspose(right.Transpose()), 1e-13);
        AssertClose(expected.Column(0), left.Times(CreateVector.Dense(depth, k => right[k, 0])), 1e-13);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(7), InlineData(70)]
    public void Eigenvectors_are_orthonormal_even_where_values_repeat_vanish_or_differ_vastly(int size)
    {
        Matrix<double> turn = _random.NextMatrix(size, size).QR().Q;
        Matrix<double> Turned(Func<int, double> value) =>
            turn * CreateMatrix.DenseDiagonal(size, size, value) * turn.Transpose();
        Matrix<double>[] matrices =
        [
            _random.NextCovariance(size),
            CreateMatrix.Dense<double>(size, size),
            CreateMatrix.DenseDiagonal<double>(size, size, k => k % 3),
            Turned(k => (k % 3) - 1),
            Turned(k => Math.Pow(10, -k)),
        ];

        Assert.All(matrices, matrix =>
        {
            var solver = new EigenSolver(matrix.ToColumnMajorArray(), size);

            Matrix<double> vectors = CreateMatrix.Dense(size, size, (row, k) => solver.VectorOf(k)[row]);
            AssertClose(Symmetric.Identity(size), vectors.TransposeThisAndMultiply(vectors), 1e-12);
            Matrix<double> values = CreateMatrix.DenseOfDiagonalArray(solver.Values);
            AssertClose(matrix, vectors * values * vectors.Transpose(), 1e-12);
        });
    }

    [Theory, InlineData(1), InlineData(7), InlineData(70)]
    public void A_regular_covariance_gets_triangular_roots(int size)
    {
        Matrix<double> matrix = _random.NextCovariance(size), root = matrix.Cholesky().Factor;

        (Matrix<double> colour, Matrix<double> whiten) = Symmetric.Roots(matrix);

        AssertClose(root, colour, 1e-12);
        AssertClose(root.Transpose().Inverse(), whiten, 1e-12);
        AssertClose(matrix.Inverse(), Symmetric.Invert(matrix), 1e-12);
    }

    [Theory, InlineData(1e-10), InlineData(0), InlineData(-1e-10)]
    public void A_nearly_singular_covariance_is_inverted_as_if_its_least_eigenvalue_were_larger(double least)
    {
        Matrix<double> turn = _random.NextMatrix(3, 3).QR().Q;
        Matrix<double> Turned(params double[] values) =>
            turn * CreateMatrix.DenseOfDiagonalArray(values) * turn.Transpose();

        AssertClose(Turned(1, 2, 1e7), Symmetric.Invert(Turned(1, 0.5, least)), 1e-9);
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
