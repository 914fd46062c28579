using UnitMf.ML.Models;

namespace UnitMf.ML;

/// <summary>
/// A fitted bounded matrix factorization. A score is w·z, which training keeps in [0,1] for every pair.
/// </summary>
public sealed class BmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "BMF";

    internal BmfModelParameters(ModelState state)
        : base(state) => BaselineConstants.RequireNone(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    /// <summary>The factors meet the bound already; the clamp only makes that independent of rounding.</summary>
    internal override float Link(double affinity) => (float)Math.Clamp(affinity, 0, 1);
}
