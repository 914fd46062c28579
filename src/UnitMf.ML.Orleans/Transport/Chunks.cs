using System.Buffers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// A message as it is written, in the pieces in which it will be sent: Orleans drops a large message, and one growing
/// buffer would take thrice its size. The first few pieces are kept for the next message.
/// </summary>
internal sealed class Chunks : IBufferWriter<byte>
{
    /// <summary>This was faster than larger ones, in less memory.</summary>
    public const int Size = 4 << 20;

    private const int Kept = 4;

    private readonly List<byte[]> _buffers = [new byte[Size]];
    private readonly List<int> _lengths = [0];

    /// <summary>At least 1.</summary>
    public int Count => _lengths.Count;

    public int Length => _lengths.Sum();

    public ReadOnlyMemory<byte> this[int index] => _buffers[index].AsMemory(0, _lengths[index]);

    public void Advance(int count) => _lengths[^1] += count;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sizeHint, Size);
        if (Size - _lengths[^1] < Math.Max(1, sizeHint))
        {
            _lengths.Add(0);
            if (_buffers.Count < Count)
            {
                _buffers.Add(GC.AllocateUninitializedArray<byte>(Size));
            }
        }

        return _buffers[Count - 1].AsMemory(_lengths[^1]);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Clear()
    {
        _buffers.RemoveRange(Math.Min(Kept, _buffers.Count), Math.Max(0, _buffers.Count - Kept));
        _lengths.Clear();
        _lengths.Add(0);
    }
}

/// <summary>A message as it arrives.</summary>
internal sealed class Inbox
{
    private byte[] _whole = [];
    private int _filled;

    /// <summary>Takes the next chunk, and returns the message once it is whole.</summary>
    public ReadOnlyMemory<byte>? Add(ReadOnlyMemory<byte> chunk, int length)
    {
        if (chunk.Length == length)
        {
            return chunk;
        }

        _whole = _filled == 0 ? GC.AllocateUninitializedArray<byte>(length) : _whole;
        chunk.CopyTo(_whole.AsMemory(_filled));
        if ((_filled += chunk.Length) < length)
        {
            return null;
        }

        (byte[] whole, _whole, _filled) = (_whole, [], 0);
        return whole;
    }
}
