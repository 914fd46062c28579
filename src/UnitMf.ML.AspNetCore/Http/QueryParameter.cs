using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace UnitMf.ML.AspNetCore;

/// <summary>One parameter of a query string. As a route's metadata it also shows in the OpenAPI document.</summary>
internal sealed class QueryParameter(ParameterInfo parameter) : IParameterBindingMetadata
{
    private readonly Type _type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;

    public string Name => parameter.Name!;

    public ParameterInfo ParameterInfo => parameter;

    public bool IsOptional { get; } =
        new NullabilityInfoContext().Create(parameter).WriteState is NullabilityState.Nullable;

    public bool HasTryParse => true;

    public bool HasBindAsync => false;

    public object? Parse(string? text)
    {
        if (!IsOptional && string.IsNullOrEmpty(text))
        {
            throw new BadHttpRequestException($"'{Name}' is missing. Give it in the query string.");
        }

        return text is null ? null : TryParse(text)
            ?? throw new BadHttpRequestException($"'{Name}' is \"{text}\". Give {DescribeType()}.");
    }

    private object? TryParse(string text)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        return _type.IsEnum
            ? Enum.GetValues(_type).Cast<Enum>().FirstOrDefault(value =>
                text.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase))
            : Type.GetTypeCode(_type) switch
            {
                TypeCode.String => text,
                TypeCode.Boolean when bool.TryParse(text, out bool flag) => flag,
                TypeCode.Int32 when int.TryParse(text, culture, out int whole) => whole,

                // A comma may set off thousands, but 1,5 is not 15.
                TypeCode.Double when text.Split('.')[0].Split(',').Skip(1).All(digits => digits.Length == 3)
                    && double.TryParse(text, culture, out double real) => real,

                // Only ISO 8601, as in a body, since 03/04/2026 is March to some and April to others.
                TypeCode.DateTime when JsonSerializer.SerializeToElement(text, JsonContracts.Options)
                    .TryGetDateTime(out DateTime date) => date,
                _ => null,
            };
    }

    private string DescribeType() => _type.IsEnum
        ? $"one of {string.Join(", ", Enum.GetNames(_type).Select(JsonNamingPolicy.CamelCase.ConvertName))}"
        : Type.GetTypeCode(_type) switch
        {
            TypeCode.Boolean => "true or false",
            TypeCode.Int32 => "a whole number",
            TypeCode.DateTime => "a date such as 2026-06-01, or 2026-06-01T14:30:00Z",
            _ => "a number such as 0.9",
        };
}
