using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>A fitted probabilistic matrix factorization. A score is logistic(w·z).</summary>
public sealed class PmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "PMF";

    internal PmfModelParameters(ModelState state)
        : base(state) => BaselineConstants.RequireNone(state);

    /// <inheritdoc/>
    public override string Method => Name;

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    internal override float Link(double affinity) => (float)Logistic.Of(affinity);
}
