using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace UnitMf.ML.Cli.Output;

/// <summary>The form of everything that --json prints.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Compact = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new FiniteNumbers(), new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutUnknownPair } },
    };

    private static readonly JsonSerializerOptions Indented = new(Compact) { WriteIndented = true };

    public static void Write(TextWriter writer, object result) =>
        writer.WriteLine(JsonSerializer.Serialize(result, Indented));

    /// <summary>Streams an array, one element a line.</summary>
    public static void WriteAll<T>(TextWriter writer, IEnumerable<T> results)
    {
        string lead = "[";
        foreach (T result in results)
        {
            writer.Write($"{lead}\n  {JsonSerializer.Serialize(result, Compact)}");
            lead = ",";
        }

        writer.Write(lead == "[" ? "[]\n" : "\n]\n");
    }

    /// <summary>A model without its seen pairs cannot say how many cells a pair had.</summary>
    private static void LeaveOutUnknownPair(JsonTypeInfo type)
    {
        if (type.Type.IsAssignableTo(typeof(ScoreExplanation)))
        {
            JsonPropertyInfo count = type.Properties.Single(property => property.Name == "pairCellCount");
            count.Get = why => ((ScoreExplanation)why).KnowsPair ? ((ScoreExplanation)why).PairCellCount : 0;
            count.ShouldSerialize = (why, _) => ((ScoreExplanation)why).KnowsPair;
        }
    }

    /// <summary>JSON has no NaN, so a figure that is undefined becomes null.</summary>
    private sealed class FiniteNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
