using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace UnitMf.ML.Numerics;

/// <summary>Small dense symmetric matrices in double precision, for the work that is done once a sweep.</summary>
internal static class Symmetric
{
    public static Matrix<double> Identity(int size) => CreateMatrix.DenseIdentity<double>(size);

    public static int LowerLength(int size) => size * (size + 1) / 2;

    /// <summary>Expands a lower triangle that is stored row by row.</summary>
    [MethodImpl(Hot.Loop)]
    public static Matrix<double> FromLower(int size, ReadOnlySpan<double> lower)
    {
        double[] entries = new double[size * size];
        for (int row = 0, entry = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, entry++)
            {
                entries[(row * size) + column] = entries[(column * size) + row] = lower[entry];
            }
        }

        return CreateMatrix.Dense(size, size, entries);
    }

    /// <summary>The lower triangle, row by row.</summary>
    [MethodImpl(Hot.Loop)]
    public static float[] ToLower(Matrix<double> matrix)
    {
        (double[] entries, int size) = (matrix.Entries(), matrix.RowCount);
        float[] lower = new float[LowerLength(size)];
        for (int row = 0, entry = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                lower[entry++] = (float)entries[(column * size) + row];
            }
        }

        return lower;
    }

    /// <summary>The covariance of map × x, where x has the given covariance.</summary>
    public static Matrix<double> Transform(Matrix<double> covariance, Matrix<double> map) =>
        map.Times(covariance).TimesTranspose(map);

    /// <summary>
    /// The eigenvalues of a covariance, largest first, with their vectors as columns. Values that rounding has left
    /// near or below 0 are raised to a share of the largest, so that they can be divided by.
    /// </summary>
    public static (double[] Values, Matrix<double> Vectors) Eigen(Matrix<double> covariance)
    {
        int size = covariance.RowCount;
        var solver = new EigenSolver(covariance.Entries(), size);
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(k => solver.Values[k])];
        double least = LeastEigenvalue(solver.Values[order[0]]);
        double[] vectors = new double[size * size];
        for (int k = 0; k < size; k++)
        {
            solver.VectorOf(order[k]).CopyTo(vectors.AsSpan(k * size));
        }

        double[] values = Array.ConvertAll(order, k => Math.Max(solver.Values[k], least));
        return (values, CreateMatrix.Dense(size, size, vectors));
    }

    /// <summary>Multiplies each column by a power of its scale: with <see cref="Eigen"/>, a root of a matrix.</summary>
    public static Matrix<double> ScaleColumns(Matrix<double> matrix, double[] scales, double power)
    {
        (double[] entries, int rows) = (matrix.ToColumnMajorArray(), matrix.RowCount);
        for (int k = 0; k < matrix.ColumnCount; k++)
        {
            Span<double> column = entries.AsSpan(k * rows, rows);
            TensorPrimitives.Multiply(column, Math.Pow(scales[k], power), column);
        }

        return CreateMatrix.Dense(rows, matrix.ColumnCount, entries);
    }

    /// <summary>
    /// A root C of a covariance, which is C Cᵀ, and the inverse of Cᵀ, whose columns whiten it. Both are finite even
    /// where the covariance is singular, since they then come from <see cref="Eigen"/>.
    /// </summary>
    public static (Matrix<double> Colour, Matrix<double> Whiten) Roots(Matrix<double> covariance)
    {
        // Cholesky's root costs far less. The traces of the matrix and its inverse bound its eigenvalues.
        (Matrix<double> colour, Matrix<double> whiten) = TriangularRoots(covariance);
        if (1 / TensorPrimitives.SumOfSquares<double>(whiten.Entries()) > LeastEigenvalue(covariance.Trace()))
        {
            return (colour, whiten);
        }

        (double[] values, Matrix<double> vectors) = Eigen(covariance);
        return (ScaleColumns(vectors, values, 0.5), ScaleColumns(vectors, values, -0.5));
    }

    /// <summary>The inverse of a covariance; finite and positive definite even where that is singular.</summary>
    public static Matrix<double> Invert(Matrix<double> covariance)
    {
        Matrix<double> whiten = Roots(covariance).Whiten;
        return whiten.TimesTranspose(whiten);
    }

    private static double LeastEigenvalue(double largest) => Math.Max(largest * 1e-7, 1e-14);

    /// <summary>
    /// The steps on columns that turn a matrix into its lower triangular root L turn the identity into the inverse of
    /// Lᵀ. So each column of the identity is stacked below the matrix's, and both take each step at once.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static (Matrix<double> Colour, Matrix<double> Whiten) TriangularRoots(Matrix<double> covariance)
    {
        int size = covariance.RowCount;
        (double[] entries, double[] stacked) = (covariance.Entries(), new double[2 * size * size]);
        for (int k = 0; k < size; k++)
        {
            // Column k can be other than 0 only from the diagonal of the upper half to that of the lower half.
            int first = (2 * size * k) + k;
            Span<double> column = stacked.AsSpan(first, size + 1);
            entries.AsSpan((size * k) + k, size - k).CopyTo(column);
            column[size] = 1;
            for (int earlier = 0; earlier < k; earlier++)
            {
                ReadOnlySpan<double> done = stacked.AsSpan((2 * size * earlier) + k, size);
                TensorPrimitives.MultiplyAdd(done, -done[0], column[..size], column);
            }

            TensorPrimitives.Multiply(column, 1 / Math.Sqrt(column[0]), column);
        }

        Matrix<double> both = CreateMatrix.Dense(2 * size, size, stacked);
        return (both.SubMatrix(0, size, 0, size), both.SubMatrix(size, size, 0, size));
    }
}
