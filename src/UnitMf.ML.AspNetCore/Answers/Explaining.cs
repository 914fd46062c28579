using System.Text.Json.Serialization;

namespace UnitMf.ML.AspNetCore;

/// <summary>Says what one score rests on.</summary>
internal static class Explaining
{
    public static ExplainResponse Explain(UnitMfModelParameters model, ExplainRequest request, CancellationToken _)
    {
        ScoreExplanation why = model.Explain(request.User, request.Item);
        return new(
            why.User,
            why.Item,
            why.Score,
            why.IsFallback,
            why.UserCellCount,
            why.ItemCellCount,
            model.HasSeenPairs ? why.PairCellCount : null,
            why.PureScore,
            why.Record is { } record ? new OwnRecord(record.Successes, record.Trials, why.RecordShift) : null,
            why is SmfExplanation smf ? new SmfParts(smf.ExpectedQuality, smf.Threshold, smf.Sigma) : null,
            why is EmfExplanation emf ? new EmfParts(emf.BaseLevel, [.. emf.SkillNames.Zip(emf.Skills, Name)]) : null,
            why.ToString())
        {
            Drift = model.HasDates ? new(why.DriftShift, Describe(why.UserTrend), Describe(why.ItemTrend)) : null,
        };

        static Skill Name(string name, SkillContribution skill) =>
            new(name, skill.Level, skill.Need, skill.Contribution);

        static IdTrend? Describe(Trend? trend) =>
            trend is null ? null : new(trend.Direction, trend.LastActive.AsUtc(), trend.LongRunScore, trend.Score);
    }
}

internal sealed record ExplainRequest(string User, string Item) : DatedRequest;

internal sealed record ExplainResponse(
    string User,
    string Item,
    float Score,
    bool Fallback,
    int UserCells,
    int ItemCells,
    int? PairCells,
    float PureScore,
    OwnRecord? Record,
    SmfParts? Smf,
    EmfParts? Emf,
    string Text) : Answer
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DriftParts? Drift { get; init; }

    public override IEnumerable<bool> ListFallbacks() => [Fallback];
}

internal sealed record OwnRecord(double Successes, double Trials, float Shift);

internal sealed record SmfParts(double? ExpectedQuality, double? Threshold, double Sigma);

internal sealed record EmfParts(float BaseLevel, IReadOnlyList<Skill> Skills);

internal sealed record Skill(string Name, float Level, float Need, double Contribution);

internal sealed record DriftParts(float Shift, IdTrend? User, IdTrend? Item);

internal sealed record IdTrend(
    [property: JsonConverter(typeof(EnumWords))] TrendDirection Direction,
    DateTime? LastActive,
    float LongRunScore,
    float Score);
