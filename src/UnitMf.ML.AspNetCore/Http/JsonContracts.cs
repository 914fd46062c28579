using System.Globalization;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;

namespace UnitMf.ML.AspNetCore;

/// <summary>How requests and answers are spelt in JSON, whatever options the app has for its own routes.</summary>
internal static class JsonContracts
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        // A misspelt "exclusions" must not pass for a request without any.
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        Converters = { new IdConverter() },

        // As in ASP.NET Core's own options: an answer is no HTML, so ids in any script can stay readable.
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    /// <summary>
    /// Tells the app's options, from which its OpenAPI document is made, what this package's fields are called, in
    /// case the app has another naming policy. The app's own types stay as they are.
    /// </summary>
    public static void Describe(JsonSerializerOptions app) => app.TypeInfoResolverChain.Insert(0, new OwnTypes());

    /// <summary>Reads a body. The framework's binding would refuse a bad one without the cause.</summary>
    public static async ValueTask<T> ReadBody<T>(HttpRequest request)
    {
        try
        {
            return await JsonSerializer.DeserializeAsync<T>(request.Body, Options, request.HttpContext.RequestAborted)
                ?? throw new BadHttpRequestException("The body is null. Send a JSON object.");
        }
        catch (JsonException problem)
        {
            throw new BadHttpRequestException($"The body is not valid at {problem.Path}. {problem.Message}");
        }
    }

    private sealed class OwnTypes : IJsonTypeInfoResolver
    {
        private readonly DefaultJsonTypeInfoResolver _reflection = new() { Modifiers = { Spell } };

        public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
            type.Assembly == typeof(OwnTypes).Assembly && !type.IsVisible && !type.IsArray
                ? _reflection.GetTypeInfo(type, options)
                : null;

        private static void Spell(JsonTypeInfo type)
        {
            foreach (JsonPropertyInfo property in type.Properties)
            {
                property.Name = JsonNamingPolicy.CamelCase.ConvertName(((MemberInfo)property.AttributeProvider!).Name);
            }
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

/// <summary>Spells an enum's values as words, such as lowerBound.</summary>
internal sealed class EnumWords() : JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false);
