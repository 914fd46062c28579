namespace UnitMf.ML.Service;

/// <summary>Says what one score rests on.</summary>
internal static class Explaining
{
    public static ExplainResponse Explain(ServedModel model, string user, string item)
    {
        Require.That(user.Length > 0 && item.Length > 0, "An id is missing. Give both 'user' and 'item'.");
        ScoreExplanation why = model.Parameters.Explain(user, item);
        return new(
            model.Version,
            user,
            item,
            why.Score,
            why.IsFallback,
            why.UserCellCount,
            why.ItemCellCount,
            model.Parameters.HasSeenPairs ? why.PairCellCount : null,
            why.PureScore,
            why.Record is { } record ? new OwnRecord(record.Successes, record.Trials, why.RecordShift) : null,
            why is SmfExplanation smf ? new SmfParts(smf.ExpectedQuality, smf.Threshold, smf.Sigma) : null,
            why is EmfExplanation emf ? new EmfParts(emf.BaseLevel, [.. emf.SkillNames.Zip(emf.Skills, Name)]) : null,
            why.ToString());

        static Skill Name(string name, SkillContribution skill) =>
            new(name, skill.Level, skill.Need, skill.Contribution);
    }
}

internal sealed record ExplainResponse(
    string Model,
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
    string Text) : IScored
{
    IEnumerable<bool> IScored.Fallbacks => [Fallback];
}

internal sealed record OwnRecord(double Successes, double Trials, float Shift);

internal sealed record SmfParts(double? ExpectedQuality, double? Threshold, double Sigma);

internal sealed record EmfParts(float BaseLevel, IReadOnlyList<Skill> Skills);

internal sealed record Skill(string Name, float Level, float Need, double Contribution);
