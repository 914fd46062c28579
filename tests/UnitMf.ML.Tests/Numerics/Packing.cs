using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>Moves MathNet's vectors and matrices into the lanes of SIMD vectors, and out again.</summary>
internal static class Packing<T>
    where T : unmanaged, ILanes<T>
{
    public static TValue[] PerLane<TValue>(Func<TValue> create) =>
        [.. Enumerable.Range(0, T.Count).Select(_ => create())];

    public static T Pack(Func<int, double> valueOfLane)
    {
        T vector = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            vector.Lane(lane) = (float)valueOfLane(lane);
        }

        return vector;
    }

    public static AlignedBuffer<T> Pack(Vector<double>[] vectors)
    {
        var packed = new AlignedBuffer<T>(vectors[0].Count);
        for (int k = 0; k < packed.Length; k++)
        {
            packed[k] = Pack(lane => vectors[lane][k]);
        }

        return packed;
    }

    public static LaneMatrix<T> Pack(Matrix<double>[] matrices)
    {
        var packed = new LaneMatrix<T>(matrices[0].RowCount);
        foreach ((int row, int column, _) in matrices[0].EnumerateIndexed())
        {
            packed[row, column] = Pack(lane => matrices[lane][row, column]);
        }

        return packed;
    }

    public static double Unpack(T vector, int lane) => vector.Lane(lane);

    public static Vector<double> Unpack(AlignedBuffer<T> vectors, int lane) =>
        CreateVector.Dense(vectors.Length, k => Unpack(vectors[k], lane));

    public static Matrix<double> Unpack(LaneMatrix<T> matrices, int lane) =>
        CreateMatrix.Dense(matrices.Size, matrices.Size, (row, column) => Unpack(matrices[row, column], lane));

    /// <summary>Applies a function to many arguments, a different one in each lane.</summary>
    public static IEnumerable<(double Argument, double Result)> Map(IEnumerable<double> arguments, Func<T, T> function)
    {
        return arguments.Chunk(T.Count).SelectMany(chunk =>
        {
            T packed = Pack(lane => chunk[lane % chunk.Length]), results = function(packed);
            return chunk.Select((_, lane) => (Unpack(packed, lane), Unpack(results, lane)));
        });
    }
}
