using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace UnitMf.ML.Numerics;

/// <summary>Scattered rows that are about to be read. The default is none.</summary>
/// <param name="indices">The rows' numbers.</param>
/// <param name="table">The first row of all.</param>
/// <param name="stride">The distance between rows.</param>
/// <param name="quads">Four more floats for each row, in a table of their own.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Lookahead(int* indices, float* table, nint stride, float* quads)
{
    /// <summary>Starts to load an address into the cache. That is only a hint, so any address will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>Starts to load one of the rows into the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch(nint place)
    {
        if (indices is not null)
        {
            nint row = indices[place];
            Fetch(table + (row * stride));
            Fetch(quads + (row * Transposition.Quad));
        }
    }
}
