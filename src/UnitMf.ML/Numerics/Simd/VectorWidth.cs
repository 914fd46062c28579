using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace UnitMf.ML.Numerics;

/// <summary>Which implementation of <see cref="ILanes{TSelf}"/> a computation runs on.</summary>
internal enum VectorWidth
{
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>A computation that can run at any vector width.</summary>
internal interface IVectorized<out TResult>
{
    TResult Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>;
}

/// <summary>The one place where a vector width turns into a type.</summary>
internal static class VectorWidths
{
    /// <summary>The floats in the widest vector. A buffer padded to a multiple of this suits every width.</summary>
    public const int MaxLanes = 16;

    /// <summary>The widest vectors that this processor runs fast.</summary>
    public static VectorWidth Best =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : Vector128.IsHardwareAccelerated ? VectorWidth.Bits128
        : VectorWidth.Scalar;

    public static int Pad(int length) => (length + MaxLanes - 1) / MaxLanes * MaxLanes;

    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref float Lane<T>(this ref T vector, int lane)
        where T : unmanaged, ILanes<T> => ref Unsafe.Add(ref Unsafe.As<T, float>(ref vector), lane);

    /// <summary>Adds each vector's sum across its lanes to the target's element, and clears the vector.</summary>
    [MethodImpl(Hot.Loop)]
    public static void MoveSums<T>(Span<T> vectors, Span<double> target)
        where T : unmanaged, ILanes<T>
    {
        for (int index = 0; index < vectors.Length; index++)
        {
            target[index] += vectors[index].Sum();
            vectors[index] = default;
        }
    }

    public static TResult Run<TResult>(this VectorWidth width, IVectorized<TResult> computation) => width switch
    {
        VectorWidth.Bits512 => computation.Run<Lanes512>(),
        VectorWidth.Bits256 => computation.Run<Lanes256>(),
        VectorWidth.Bits128 => computation.Run<Lanes128>(),
        _ => computation.Run<OneLane>(),
    };
}
