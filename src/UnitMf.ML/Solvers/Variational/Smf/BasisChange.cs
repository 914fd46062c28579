using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Moves one side of SMF, with its prior and its uncertainty, to other coordinates.</summary>
internal static unsafe class BasisChange
{
    /// <summary>Replaces each θ by map × θ + shift. The map's first column must be (1, 0, …, 0).</summary>
    public static void Apply<T>(Side side, Matrix<double> map, Vector<double> shift, SolverContext context)
        where T : unmanaged, ILanes<T>
    {
        int oldStride = side.Stride;
        AlignedBuffer<float> old = side.Resize(map.RowCount);

        // The constant feature stands where the bias would, and so can carry the shift.
        float[] matrix = new float[map.ColumnCount * side.Stride];
        for (int column = 0; column < map.ColumnCount; column++)
        {
            for (int row = 0; row < map.RowCount; row++)
            {
                matrix[(column * side.Stride) + row] = (float)(column == 0 ? shift[row] : map.At(row, column));
            }
        }

        context.ForEachBlock(side.Blocks.Length, block =>
        {
            (int first, int end) = side.Blocks[block];
            var features = new Span<float>(side.Features + ((nint)first * side.Stride), (end - first) * side.Stride);
            RowKernel.Multiply<T>(
                old.Span[(first * oldStride)..(end * oldStride)], oldStride, matrix, features, side.Stride);
            MoveToOffsets(features, side.Stride, side.Members.AsSpan(first..end));
        });
        side.Shape = Symmetric.Transform(side.Shape, map);
        side.Prior = side.Prior.Transform(map, shift);
    }

    /// <summary>The product has left each bias' change in the constant feature's place.</summary>
    [MethodImpl(Hot.Loop)]
    private static void MoveToOffsets(Span<float> features, int stride, Span<Member> members)
    {
        for (int member = 0; member < members.Length; member++)
        {
            members[member].Offset += features[member * stride];
            features[member * stride] = 1;
        }
    }
}
