using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>Random matrices in double precision, and ways to hold results against them.</summary>
internal static class Dense
{
    public static Vector<double> NextVector(this Random random, int size, double deviation = 1) =>
        CreateVector.Random<double>(size, new Normal(0, deviation, random));

    public static Matrix<double> NextMatrix(this Random random, int rows, int columns, double deviation = 1) =>
        CreateMatrix.Random<double>(rows, columns, new Normal(0, deviation, random));

    /// <summary>A well-conditioned positive definite matrix, with a diagonal of about 1.</summary>
    public static Matrix<double> NextCovariance(this Random random, int size)
    {
        Matrix<double> root = random.NextMatrix(size, size);
        return (root.TransposeAndMultiply(root) / (2 * size)) + CreateMatrix.DenseDiagonal(size, 0.5);
    }

    /// <summary>A point inside the simplex.</summary>
    public static Vector<double> NextShares(this Random random, int size) =>
        random.NextVector(size).PointwiseExp().Normalize(1);

    public static IEnumerable<double> Lower(Matrix<double> matrix) =>
        matrix.EnumerateRows().SelectMany((entries, row) => entries.Take(row + 1));

    public static Matrix<double> ToMatrix(RowTable rows) =>
        CreateMatrix.Dense<double>(rows.Count, rows.Width, (row, column) => rows[row][column]);

    public static RowTable ToRows(Matrix<double> matrix) => RowTable.Of(matrix.RowCount, matrix.ColumnCount, matrix.At);

    public static Vector<double> ToVector(ReadOnlySpan<float> values) =>
        CreateVector.Dense(values.ToArray()).ToDouble();

    /// <summary>Asserts that the distance is at most the given share of the expected matrix's size.</summary>
    public static void AssertClose(Matrix<double> expected, Matrix<double> actual, double share) =>
        Assert.InRange((actual - expected).FrobeniusNorm(), 0, share * expected.FrobeniusNorm());

    public static void AssertClose(Vector<double> expected, Vector<double> actual, double share) =>
        AssertClose(expected.ToColumnMatrix(), actual.ToColumnMatrix(), share);

    public static void AssertClose(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));

    /// <summary>The Karush-Kuhn-Tucker conditions in [0,1]ⁿ: no coordinate that is free to move would gain.</summary>
    public static void AssertOptimalInBox(Vector<double> point, Vector<double> descent, double slack)
    {
        Assert.All(point, coordinate => Assert.InRange(coordinate, -1e-6, 1 + 1e-6));
        Assert.All(point.Zip(descent), pair => Assert.InRange(
            pair.Second,
            pair.First < 1e-6 ? double.NegativeInfinity : -slack,
            pair.First > 1 - 1e-6 ? double.PositiveInfinity : slack));
    }

    /// <summary>The same conditions in the simplex: every coordinate that has weight is a steepest one.</summary>
    public static void AssertOptimalInSimplex(Vector<double> point, Vector<double> descent, double slack)
    {
        Assert.Equal(1, point.Sum(), 1e-4);
        Assert.All(point, coordinate => Assert.InRange(coordinate, 0, 1 + 1e-4));
        Assert.All(
            point.Zip(descent).Where(pair => pair.First > 1e-6),
            pair => Assert.Equal(descent.Maximum(), pair.Second, slack));
    }
}
