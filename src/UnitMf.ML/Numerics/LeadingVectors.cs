using MathNet.Numerics.LinearAlgebra;

namespace UnitMf.ML.Numerics;

/// <summary>
/// The leading right singular vectors of a matrix A that is too large to form, by subspace iteration.
/// </summary>
internal static class LeadingVectors
{
    /// <summary>Vectors beyond the wanted ones, which speed the last of those up.</summary>
    private const int Spare = 8;

    /// <summary>Each multiplication costs a pass over A, and rough vectors serve as well as exact ones.</summary>
    private const int Iterations = 4;

    /// <summary>Keeps a direction that is only rounding error from being scaled up to a vector.</summary>
    private const double Damping = 1e-6;

    /// <summary>
    /// Finds the vectors, as columns, and their squared singular values. Where that is 0, so is the vector.
    /// </summary>
    /// <param name="length">The columns of A.</param>
    /// <param name="count">How many vectors to find, at most that many.</param>
    /// <param name="multiply">Gives AᵀA times its argument.</param>
    /// <param name="seed">Seeds the start.</param>
    /// <param name="kernel">Does the dense products.</param>
    public static (RowTable Vectors, double[] Strengths) Find(
        int length, int count, Func<RowTable, RowTable> multiply, int seed, RowKernel kernel)
    {
        var vectors = new RowTable(length, Math.Min(length, count + Spare));
        var random = new SplitMix(seed, purpose: 0, stream: length);
        for (int row = 0; row < length; row++)
        {
            random.FillCentred(vectors[row], width: 1);
        }

        double[] strengths = [];
        for (int iteration = 1; iteration <= Iterations; iteration++)
        {
            // The product's own singular vectors are orthonormal, and in the order of A's.
            RowTable product = multiply(vectors);
            (double[] values, Matrix<double> turn) =
                Symmetric.Eigen(Symmetric.FromLower(product.Width, kernel.Gram(product)));
            strengths = Array.ConvertAll(values[..count], Math.Sqrt);
            vectors = kernel.Multiply(product, RowTable.Of(
                product.Width,
                iteration == Iterations ? count : product.Width,
                (row, k) => turn[row, k] / Math.Sqrt(values[k] + (Damping * values[0]))));
        }

        return (vectors, strengths);
    }
}
