using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>
/// A fitted Expertise Matrix Factorization. A score is β + w·z: the user's base level plus their skills, weighted by
/// the item's needs. It lies in [0,1] because β ≥ 0, w ≥ 0 and β + w ≤ 1, and z ≥ 0 sums to 1.
/// </summary>
public sealed class EmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "EMF";

    /// <summary>A user's bias is β, the items have none, and both sides lie on the <see cref="EmfGrid"/>.</summary>
    internal EmfModelParameters(ModelState state)
        : base(state)
    {
    }

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>
    /// A name for each skill, in the model's order: the items that need it most, such as <c>lighting, fx</c>. No two
    /// are the same. They are for people to read, and may change.
    /// </summary>
    public IReadOnlyList<string> SkillNames => field ??= SkillNaming.Name(State.Items).AsReadOnly();

    internal override IModelFamily Family => EmfFamily.Instance;

    /// <summary>Gets a known user's level in each skill, above their base level (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetSkills(string user) => CopyUserFactors(user);

    /// <summary>Gets a known user's base level: the least proficiency that they have in any skill (β).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public float GetBias(string user) => State.Users.Table.BiasOf(IndexOfUser(user));

    /// <summary>Gets the share of a known item's work that needs each skill (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemWeights(string item) => CopyItemFactors(item);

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

    internal override float Link(double affinity) => (float)affinity;
}
