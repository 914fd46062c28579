using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>Numbers in bulk, as a JSON list of their dimensions and then of their memory in pieces of Base64.</summary>
internal static class RawMemory
{
    private const int PieceSize = 3 << 14;

    public static void Write<T>(Utf8JsonWriter writer, ReadOnlySpan<int> dimensions, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.WriteStartArray();
        foreach (int dimension in dimensions)
        {
            writer.WriteNumberValue(dimension);
        }

        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        for (int offset = 0; offset < bytes.Length; offset += PieceSize)
        {
            writer.WriteBase64StringValue(bytes.Slice(offset, Math.Min(PieceSize, bytes.Length - offset)));
            writer.Flush();
        }

        writer.WriteEndArray();
    }

    public static int ReadDimension(ref Utf8JsonReader reader) =>
        reader.Read() ? reader.GetInt32() : throw new JsonException();

    public static void ReadValues<T>(ref Utf8JsonReader reader, scoped Span<T> values)
        where T : unmanaged
    {
        Span<byte> rest = MemoryMarshal.AsBytes(values);
        while (reader.Read() && reader.TokenType == JsonTokenType.String
            && Base64.DecodeFromUtf8(reader.ValueSpan, rest, out _, out int written) == OperationStatus.Done)
        {
            rest = rest[written..];
        }

        if (!rest.IsEmpty || reader.TokenType != JsonTokenType.EndArray)
        {
            throw new JsonException("The values do not match their dimensions.");
        }
    }
}

/// <summary>Arrays of numbers, and of members.</summary>
internal sealed class RawArrays : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsSZArray
        && typeToConvert.GetElementType() is { } element && (element.IsPrimitive || element == typeof(Member));

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Of<>).MakeGenericType(typeToConvert.GetElementType()!))!;

    private sealed class Of<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var values = new T[RawMemory.ReadDimension(ref reader)];
            RawMemory.ReadValues<T>(ref reader, values);
            return values;
        }

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            RawMemory.Write<T>(writer, [value.Length], value);
    }
}

/// <summary>Tables, with their padding.</summary>
internal sealed class RawRows : JsonConverter<RowTable>
{
    public override RowTable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var table = new RowTable(RawMemory.ReadDimension(ref reader), RawMemory.ReadDimension(ref reader));
        RawMemory.ReadValues(ref reader, table.Span);
        return table;
    }

    public override void Write(Utf8JsonWriter writer, RowTable value, JsonSerializerOptions options) =>
        RawMemory.Write<float>(writer, [value.Count, value.Width], value.Span);
}
