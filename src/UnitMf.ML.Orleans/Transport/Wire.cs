using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// The solver's records as bytes, for calls and checkpoints, with every bit kept. It is JSON, so that a new field or
/// change in the core needs no code here; both ends have the same build.
/// </summary>
internal static class Wire
{
    private static readonly JsonSerializerOptions s_options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { DropComputed, ListKinds } },
        Converters =
        {
            new RawArrays(),
            new RawRows(),
            new Via<SideKind, int>(kind => SideKind.All.IndexOf(kind), index => SideKind.All[index]),
            new Via<IdMap, IEnumerable<string>>(ids => ids, IdMap.From),
            new Via<Vector<double>, double[]>(vector => vector.ToArray(), CreateVector.Dense),
            new Via<Matrix<double>, Columns>(
                matrix => new(matrix.RowCount, matrix.ColumnCount, matrix.ToColumnMajorArray()),
                columns => CreateMatrix.Dense(columns.Height, columns.Count, columns.Entries)),
        },
    };

    public static void Write<T>(T value, IBufferWriter<byte> target)
    {
        using var writer = new Utf8JsonWriter(target);
        JsonSerializer.Serialize(writer, value, s_options);
    }

    public static void Write<T>(T value, Stream target)
    {
        using var writer = new Utf8JsonWriter(target);
        JsonSerializer.Serialize(writer, value, s_options);
    }

    public static T Read<T>(ReadOnlySpan<byte> bytes) => JsonSerializer.Deserialize<T>(bytes, s_options)!;

    private static void DropComputed(JsonTypeInfo type)
    {
        JsonPropertyInfo[] all = [.. type.Properties];
        foreach (JsonPropertyInfo computed in all.Where(each => each is { Set: null, AssociatedParameter: null }))
        {
            type.Properties.Remove(computed);
        }
    }

    /// <summary>Only these two have several kinds, and only our own: no bytes can name another type.</summary>
    private static void ListKinds(JsonTypeInfo type)
    {
        if (type.Type == typeof(Call) || type.Type == typeof(ISideChange))
        {
            type.PolymorphismOptions = new();
            foreach (Type kind in type.Type.Assembly.GetTypes()
                .Where(each => each.IsSealed && each.IsAssignableTo(type.Type)))
            {
                type.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(kind, kind.Name));
            }
        }
    }

    private sealed record Columns(int Height, int Count, double[] Entries);

    /// <summary>Writes a value as another that stands for it.</summary>
    private sealed class Via<T, TForm>(Func<T, TForm> toForm, Func<TForm, T> fromForm) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            fromForm(JsonSerializer.Deserialize<TForm>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, toForm(value), options);
    }
}
