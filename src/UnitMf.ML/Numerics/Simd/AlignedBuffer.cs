using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>
/// Zeroed memory that starts on a cache line and never moves, so that no vector straddles two lines. Its pointer is
/// valid for as long as the buffer is reachable.
/// </summary>
internal readonly unsafe struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] _memory;

    public AlignedBuffer(int length)
    {
        _memory = GC.AllocateArray<T>(length + (CacheLine / sizeof(T)) + 1, pinned: true);
        Pointer = (T*)(((nuint)Unsafe.AsPointer(ref _memory[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        Length = length;
    }

    public T* Pointer { get; }

    public int Length { get; }

    public Span<T> Span => new(Pointer, Length);

    /// <summary>An element, with no check of bounds.</summary>
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Pointer[index];
    }
}
