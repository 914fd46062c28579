using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace UnitMf.ML.Numerics;

/// <summary>Small dense symmetric matrices in double precision, for the work that is done once a sweep.</summary>
internal static class Symmetric
{
    public static Matrix<double> Identity(int size) => CreateMatrix.DenseIdentity<double>(size);

    public static int LowerLength(int size) => size * (size + 1) / 2;

    /// <summary>Expands a lower triangle that is stored row by row.</summary>
    public static Matrix<double> FromLower(int size, double[] lower) => CreateMatrix.Dense(
        size,
        size,
        (row, column) => lower[(Math.Max(row, column) * (Math.Max(row, column) + 1) / 2) + Math.Min(row, column)]);

    /// <summary>The lower triangle, row by row.</summary>
    public static float[] ToLower(Matrix<double> matrix)
    {
        float[] lower = new float[LowerLength(matrix.RowCount)];
        for (int row = 0, entry = 0; row < matrix.RowCount; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                lower[entry++] = (float)matrix.At(row, column);
            }
        }

        return lower;
    }

    /// <summary>The covariance of map × x, where x has the given covariance.</summary>
    public static Matrix<double> Transform(Matrix<double> covariance, Matrix<double> map) =>
        (map * covariance).TransposeAndMultiply(map);

    /// <summary>
    /// The eigenvalues of a covariance, largest first, with their vectors as columns. Values that rounding has left
    /// near or below 0 are raised to a share of the largest, so that they can be divided by.
    /// </summary>
    public static (double[] Values, Matrix<double> Vectors) Eigen(Matrix<double> covariance)
    {
        Evd<double> evd = covariance.Evd(Symmetricity.Symmetric);
        int size = covariance.RowCount;
        double least = Math.Max(evd.EigenValues[size - 1].Real * 1e-7, 1e-14);
        double[] values = new double[size];
        for (int k = 0; k < size; k++)
        {
            values[k] = Math.Max(evd.EigenValues[size - 1 - k].Real, least);
        }

        return (values, CreateMatrix.Dense(size, size, (row, k) => evd.EigenVectors.At(row, size - 1 - k)));
    }

    /// <summary>Multiplies each column by a power of its scale: with <see cref="Eigen"/>, a root of a matrix.</summary>
    public static Matrix<double> ScaleColumns(Matrix<double> matrix, double[] scales, double power) =>
        matrix * CreateMatrix.Diagonal(Array.ConvertAll(scales, scale => Math.Pow(scale, power)));

    /// <summary>The inverse of a covariance; finite and positive definite even where that is singular.</summary>
    public static Matrix<double> Invert(Matrix<double> covariance)
    {
        (double[] values, Matrix<double> vectors) = Eigen(covariance);
        return vectors.MapIndexed((_, k, entry) => entry / values[k]).TransposeAndMultiply(vectors);
    }
}
