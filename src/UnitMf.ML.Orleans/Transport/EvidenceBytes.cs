using System.Buffers;
using System.Runtime.InteropServices;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// The items' evidence is most of a sweep's traffic, so it goes as bare floats: without padding, with each entry of a
/// Hessian once, and as one byte for an item that has no cell in the partition.
/// </summary>
internal static class EvidenceBytes
{
    public static void Write(Evidence evidence, IBufferWriter<byte> target)
    {
        int[] places = evidence.PlacesInUse;
        float[] floats = new float[places.Length];
        for (int item = evidence.Members.First; item < evidence.Members.End; item++)
        {
            Span<float> record = evidence.RecordOf(item);
            for (int index = 0; index < places.Length; index++)
            {
                floats[index] = record[places[index]];
            }

            Span<byte> bytes = MemoryMarshal.AsBytes(floats.AsSpan());
            bool isEmpty = !bytes.ContainsAnyExcept((byte)0);
            target.Write([isEmpty ? (byte)0 : (byte)1]);
            target.Write(isEmpty ? [] : bytes);
        }
    }

    public static void Read(ReadOnlySpan<byte> source, Evidence evidence)
    {
        int[] places = evidence.PlacesInUse;
        for (int item = evidence.Members.First, offset = 0; item < evidence.Members.End; item++)
        {
            Span<float> record = evidence.RecordOf(item);
            record.Clear();
            foreach (int place in source[offset++] == 0 ? [] : places)
            {
                record[place] = MemoryMarshal.Read<float>(source[offset..]);
                offset += sizeof(float);
            }
        }
    }
}
