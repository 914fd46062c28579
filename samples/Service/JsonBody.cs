using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace UnitMf.ML.Service;

/// <summary>Reads a request's JSON. The built-in binding would refuse a bad body without the cause.</summary>
internal static class JsonBody
{
    private static readonly JsonStringEnumConverter s_enums =
        new(JsonNamingPolicy.CamelCase, allowIntegerValues: false);

    private static readonly JsonSerializerOptions s_options = new(JsonSerializerDefaults.Web)
    {
        // A misspelt "exclusions" must not pass for a request without any.
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        Converters = { new IdConverter(), s_enums },
    };

    /// <summary>Sets up the options that answers are written with, and the OpenAPI document is made from.</summary>
    public static void Describe(JsonSerializerOptions options)
    {
        // Or the document would say that any number in an answer may be a string.
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(s_enums);
    }

    public static async Task<T> Read<T>(HttpRequest request)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, s_options, request.HttpContext.RequestAborted)
                ?? throw new BadHttpRequestException("The body is null. Send a JSON object.");
        }
        catch (JsonException problem)
        {
            throw new BadHttpRequestException($"The body is not valid at {problem.Path}. {problem.Message}");
        }
    }

    /// <summary>Lets an id be a JSON integer as well as a string.</summary>
    private sealed class IdConverter : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType switch
            {
                JsonTokenType.String => reader.GetString(),
                JsonTokenType.Number when reader.TryGetInt64(out long id) => Format(id),
                JsonTokenType.Number when reader.TryGetUInt64(out ulong id) => Format(id),
                _ => throw new JsonException("An id must be a string or an integer."),
            };

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);

        private static string Format(Int128 id) => id.ToString(CultureInfo.InvariantCulture);
    }
}
