using System.Text.Json.Serialization;

namespace UnitMf.ML.AspNetCore;

/// <summary>A request that a model with dates answers with a forecast.</summary>
internal abstract record DatedRequest
{
    /// <summary>The date to forecast; null for the model's next period.</summary>
    public DateTime? Date { get; init; }
}

/// <summary>What the answers of all routes share. <see cref="RouteMapper"/> fills it in.</summary>
internal abstract record Answer
{
    /// <summary>The <see cref="ServedModel.Version"/> that gave the answer.</summary>
    [JsonRequired, JsonPropertyOrder(-1)]
    public string Model { get; init; } = "";

    /// <summary>The start of the period that the scores are for, if the model has dates.</summary>
    [JsonPropertyOrder(-1), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTime? Date { get; init; }

    /// <summary>For each score in the answer, whether an id was unknown to the model.</summary>
    public abstract IEnumerable<bool> ListFallbacks();
}

internal static class AnswerExtensions
{
    /// <summary>Whether the model lacks an id, so that the pair's score is an average.</summary>
    public static bool IsFallback(this UnitMfModelParameters model, string user, string item) =>
        !model.ContainsUser(user) || !model.ContainsItem(item);

    /// <summary>A model's dates have no kind. Marked as UTC, they cannot be taken for a client's local time.</summary>
    public static DateTime? AsUtc(this DateTime? date) =>
        date is null ? null : DateTime.SpecifyKind(date.Value, DateTimeKind.Utc);
}
