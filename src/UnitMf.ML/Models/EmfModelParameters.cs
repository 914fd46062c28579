using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>
/// A fitted Expertise Matrix Factorization. A score is β + w·z: the user's base level plus their skills, weighted by
/// the item's needs. It lies in [0,1] because β ≥ 0, w ≥ 0 and β + w ≤ 1, and z ≥ 0 sums to 1.
/// </summary>
public sealed partial class EmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "EMF";

    /// <summary>A user's bias is β, the items have none, and both sides lie on the <see cref="EmfGrid"/>.</summary>
    internal EmfModelParameters(ModelState state)
        : base(state)
    {
    }

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>Gets a known user's level in each skill, above their base level (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetSkills(string user) => CopyUserFactors(user);

    /// <summary>Gets a known user's base level: the least proficiency that they have in any skill (β).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public float GetBias(string user) => State.Users.Table.Biases[IndexOfUser(user)];

    /// <summary>Gets the share of a known item's work that needs each skill (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemWeights(string item) => CopyItemFactors(item);

    internal override float Link(double affinity) => (float)affinity;
}
