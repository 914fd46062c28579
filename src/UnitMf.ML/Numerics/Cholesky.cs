using System.Numerics.Tensors;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The inverse factor of a positive definite matrix of some hundred rows, by inner products in vectors. MathNet's
/// managed factorization is scalar, and a search over kernels needs dozens.
/// </summary>
internal sealed class Cholesky
{
    /// <summary>Row i has the first i + 1 entries of that row of L⁻¹, where the matrix is L Lᵀ.</summary>
    private readonly double[][] _rows;

    /// <summary>Column j has that column of L⁻¹, from the diagonal down.</summary>
    private readonly double[][] _columns;

    /// <param name="lower">The matrix's rows, each at least up to the diagonal. They are overwritten.</param>
    public Cholesky(double[][] lower)
    {
        int size = lower.Length;
        for (int i = 0; i < size; i++)
        {
            // A pivot that rounding has eaten is raised, which adds a trace of ridge.
            double[] row = lower[i];
            double least = (1e-13 * Math.Abs(row[i])) + 1e-200;
            for (int j = 0; j <= i; j++)
            {
                double rest = row[j] - Dot(row.AsSpan(0, j), lower[j]);
                row[j] = j < i ? rest / lower[j][j] : Math.Sqrt(Math.Max(rest, least));
            }
        }

        _rows = [.. Enumerable.Range(1, size).Select(length => new double[length])];
        _columns = new double[size][];
        for (int j = 0; j < size; j++)
        {
            double[] column = _columns[j] = new double[size - j];
            for (int i = j; i < size; i++)
            {
                _rows[i][j] = column[i - j] = ((i == j ? 1 : 0) - Dot(lower[i].AsSpan(j..i), column)) / lower[i][i];
            }
        }
    }

    /// <summary>One entry of the matrix's inverse, at or below the diagonal.</summary>
    public double Inverse(int row, int column) => Dot(_columns[row], _columns[column].AsSpan(row - column));

    /// <summary>vᵀ A⁻¹ v.</summary>
    public double InverseForm(double[] vector) => TensorPrimitives.SumOfSquares<double>(Whiten(vector));

    public double[] Solve(double[] vector)
    {
        double[] whitened = Whiten(vector);
        return [.. _columns.Select((column, j) => Dot(column, whitened.AsSpan(j)))];
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> longer) =>
        TensorPrimitives.Dot(left, longer[..left.Length]);

    private double[] Whiten(double[] vector) => Array.ConvertAll(_rows, row => Dot(row, vector));
}
