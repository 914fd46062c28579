using System.Buffers;
using System.Runtime.InteropServices;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// The items' evidence is most of a sweep's traffic, so it goes as bare floats: without padding, without the upper
/// triangles, and as one byte for an item that has no cell in the partition.
/// </summary>
internal static class EvidenceBytes
{
    public static void Write(Evidence evidence, IBufferWriter<byte> target)
    {
        Range[] parts = evidence.PartsInUse;
        for (int item = evidence.Members.First; item < evidence.Members.End; item++)
        {
            Span<float> record = evidence.RecordOf(item);
            bool isEmpty = !MemoryMarshal.AsBytes(record).ContainsAnyExcept((byte)0);
            target.Write([isEmpty ? (byte)0 : (byte)1]);
            foreach (Range part in isEmpty ? [] : parts)
            {
                target.Write(MemoryMarshal.AsBytes(record[part]));
            }
        }
    }

    public static void Read(ReadOnlySpan<byte> source, Evidence evidence)
    {
        Range[] parts = evidence.PartsInUse;
        for (int item = evidence.Members.First, offset = 0; item < evidence.Members.End; item++)
        {
            Span<float> record = evidence.RecordOf(item);
            record.Clear();
            foreach (Range part in source[offset++] == 0 ? [] : parts)
            {
                Span<byte> bytes = MemoryMarshal.AsBytes(record[part]);
                source.Slice(offset, bytes.Length).CopyTo(bytes);
                offset += bytes.Length;
            }
        }
    }
}
