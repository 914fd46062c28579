using MathNet.Numerics.LinearAlgebra;

namespace UnitMf.ML.Numerics;

/// <summary>Solves (w G + Λ) x = b for several weights w, each with its own b, one a lane.</summary>
/// <param name="gram">G, which is symmetric and may be singular.</param>
/// <param name="ridges">The diagonal of Λ.</param>
/// <param name="weights">Each system's w.</param>
/// <param name="targets">Each system's b, as a row.</param>
internal sealed unsafe class RidgeSystems(
    Matrix<double> gram, double[] ridges, double[] weights, Matrix<double> targets)
    : IVectorized<(Matrix<double> Solutions, Matrix<double> Freedom)>
{
    /// <summary>Lifts G's diagonal above the rounding error of floats.</summary>
    private const float Stiffening = 1 + 1e-4f;

    /// <summary>Returns each x as a row, and each unknown's degree of freedom, 1 − λ (w G + Λ)⁻¹.</summary>
    public (Matrix<double> Solutions, Matrix<double> Freedom) Run<T>()
        where T : unmanaged, ILanes<T>
    {
        int size = ridges.Length;
        Matrix<double> solutions = CreateMatrix.Dense<double>(weights.Length, size), freedom = solutions.Clone();
        float[] lower = Symmetric.ToLower(gram);
        var matrix = new LaneMatrix<T>(size);
        AlignedBuffer<T> target = new(size), solution = new(size);
        for (int first = 0; first < weights.Length; first += T.Count)
        {
            int count = Math.Min(T.Count, weights.Length - first);
            T weight = 1f;
            for (int lane = 0; lane < count; lane++)
            {
                weight.Lane(lane) = (float)weights[first + lane];
            }

            Span<T> entries = matrix.Entries;
            for (int entry = 0; entry < lower.Length; entry++)
            {
                entries[entry] = weight * lower[entry];
            }

            for (int i = 0; i < size; i++)
            {
                matrix[i, i] = T.MultiplyAdd(matrix[i, i], Stiffening, (float)ridges[i]);
                for (int lane = 0; lane < count; lane++)
                {
                    target[i].Lane(lane) = (float)targets.At(first + lane, i);
                }
            }

            matrix.Invert();
            matrix.Multiply(target.Pointer, solution.Pointer);
            for (int i = 0; i < size; i++)
            {
                for (int lane = 0; lane < count; lane++)
                {
                    solutions.At(first + lane, i, solution[i].Lane(lane));
                    freedom.At(first + lane, i, Math.Clamp(1 - (ridges[i] * matrix[i, i].Lane(lane)), 0, 1));
                }
            }
        }

        // The buffers were used through pointers, which do not keep them alive.
        GC.KeepAlive((matrix, target, solution));
        return (solutions, freedom);
    }
}
