namespace UnitMf.ML;

/// <summary>What one skill adds to an EMF score.</summary>
/// <param name="Level">The user's level in the skill, above their base level (w).</param>
/// <param name="Need">The share of the item's work that needs the skill (z).</param>
public readonly record struct SkillContribution(float Level, float Need)
{
    /// <summary>The level times the need.</summary>
    public double Contribution => (double)Level * Need;
}
