using System.Text.Json.Serialization;

namespace UnitMf.ML.AspNetCore;

/// <summary>The model in use, and what keeps it from being current.</summary>
internal sealed record HealthResponse(string Status, string Model, string Method, int Users, int Items, string? Refusal)
{
    /// <summary>The start of the period that the model forecasts, if it has dates.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? Date { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SourceHealth? Source { get; init; }

    public static HealthResponse Of(ModelStatus status)
    {
        UnitMfModelParameters model = status.Model.Parameters;
        return new(
            status.IsStale ? "stale" : "ok",
            status.Model.Version,
            model.Method,
            model.Users.Count,
            model.Items.Count,
            status.Refusal)
        {
            Date = model.ForecastDate.AsUtc(),
            Source = status.Source is { } source
                ? new(model.OutcomePosition!.Value, model.IsRefitDue, source.Failure)
                : null,
        };
    }
}

internal sealed record SourceHealth(long Position, bool RefitDue, string? Failure);
