using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>An EMF pure score as the user's base level, plus each skill's level times the item's need for it.</summary>
/// <remarks>
/// An unknown user has the mean levels of the known users, and an unknown item the mean needs of the known items, so
/// the parts still add up. If both are unknown, the base level is the overall rate and there are no skills.
/// </remarks>
public sealed class EmfExplanation : ScoreExplanation
{
    internal EmfExplanation(EmfModelParameters model, string user, string item)
        : base(model, user, item)
    {
        if (!IsUserKnown && !IsItemKnown)
        {
            (BaseLevel, Skills, SkillNames) = (PureScore, [], []);
            return;
        }

        float[] levels = RowOrMean(model.State.Users, UserIndex), needs = RowOrMean(model.State.Items, ItemIndex);
        (BaseLevel, SkillNames) = (levels[^1], model.SkillNames);
        Skills = [.. Enumerable.Range(0, model.Rank).Select(k => new SkillContribution(levels[k], needs[k]))];
    }

    /// <summary>What the user reaches whatever the item needs (β).</summary>
    public float BaseLevel { get; }

    /// <summary>Each skill's part, in the model's order. With the base level they sum to the pure score.</summary>
    public IReadOnlyList<SkillContribution> Skills { get; }

    /// <summary>
    /// The name of each of the <see cref="Skills"/>, as in <see cref="EmfModelParameters.SkillNames"/>.
    /// </summary>
    public IReadOnlyList<string> SkillNames { get; }

    private protected override IEnumerable<string> DescribeParts() =>
    [
        $"  {LikeScore(BaseLevel)} base level",
        .. Skills.Index()
            .Where(skill => skill.Item.Contribution > 0)
            .OrderByDescending(skill => skill.Item.Contribution)
            .Select(skill => Describe(SkillNames[skill.Index], skill.Item)),
    ];

    private string Describe(string name, SkillContribution skill) => Invariant(
        $"+ {LikeScore(skill.Contribution)} skill for {name}: level {LikeScore(skill.Level)} x need {skill.Need:F3}");

    /// <summary>An id's factors and then its bias; for an unknown id, their means.</summary>
    private static float[] RowOrMean(ModelSide side, int index)
    {
        ParameterTable table = side.Table;
        if (index != IdMap.Unknown)
        {
            return [.. table[index], table.BiasOf(index)];
        }

        // Averaged as the fallback score is, over the same sample. A score is linear in a row, so the two agree.
        var means = new ColdScores(
            table.Rank + 1, side.TrainedCount, (k, row) => k < table.Rank ? table[row][k] : table.BiasOf(row));
        return [.. Enumerable.Range(0, table.Rank + 1).Select(k => means[k])];
    }
}

/// <summary>What one skill adds to an EMF score.</summary>
/// <param name="Level">The user's level in the skill, above their base level (w).</param>
/// <param name="Need">The share of the item's work that needs the skill (z).</param>
public readonly record struct SkillContribution(float Level, float Need)
{
    /// <summary>The level times the need.</summary>
    public double Contribution => (double)Level * Need;
}
