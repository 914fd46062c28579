using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace UnitMf.ML.Cells;

/// <summary>
/// Storage for some cells of a <see cref="CellBuffer"/>. It lies outside the managed heap, so that it is given back the
/// moment the cells are grouped, and not at some later collection: that takes over a third off the peak memory.
/// </summary>
internal sealed unsafe class CellChunk : SafeHandleZeroOrMinusOneIsInvalid
{
    /// <summary>Allocators pass blocks this large straight to the system, which backs only the pages in use.</summary>
    public const int Size = 3 << 20;

    private const int FloatsPerCell = 3;

    private readonly int _trialsLength, _weightsLength;

    public CellChunk(bool hasTrials, bool hasWeights)
        : base(ownsHandle: true)
    {
        (_trialsLength, _weightsLength) = (hasTrials ? Size : 0, hasWeights ? Size : 0);
        int length = (FloatsPerCell * Size) + _trialsLength + _weightsLength;
        SetHandle((nint)NativeMemory.Alloc((nuint)length, sizeof(float)));
    }

    public Span<RawCell> Cells => new(Start, Size);

    /// <summary>Empty for cells without trials.</summary>
    public Span<float> Trials => new(Start + (FloatsPerCell * Size), _trialsLength);

    /// <summary>Empty for cells without weights.</summary>
    public Span<float> Weights => new(Start + (FloatsPerCell * Size) + _trialsLength, _weightsLength);

    private float* Start
    {
        get
        {
            ObjectDisposedException.ThrowIf(IsClosed, this);
            return (float*)handle;
        }
    }

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }
}

/// <summary>A cell before it is grouped.</summary>
internal record struct RawCell(int User, int Item, float Value);
