namespace UnitMf.ML;

public sealed partial class EmfModelParameters
{
    /// <summary>Takes a score apart into the user's base level and what each skill adds.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    public override EmfExplanation Explain(string user, string item) => new(this, user, item);

    /// <summary>
    /// Gets a known user's proficiency in each skill (β + w): their score on an item that needs that skill alone. An
    /// item's profile is <see cref="GetItemWeights"/>, and a score is the inner product of the two profiles.
    /// </summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetSkillProfile(string user)
    {
        float baseLevel = GetBias(user);
        return [.. GetSkills(user).Select(level => baseLevel + level)];
    }
}
