using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>A fitted non-negative matrix factorization. A score is w·z with w, z ≥ 0, and may exceed 1.</summary>
public sealed class NmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "NMF";

    internal NmfModelParameters(ModelState state)
        : base(state) => BaselineConstants.RequireNone(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    internal override float Link(double affinity) => (float)affinity;
}
