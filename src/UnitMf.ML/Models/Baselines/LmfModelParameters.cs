using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>
/// A fitted logistic matrix factorization. A score is logistic(γ) × logistic(β + w·z): the chance that the item
/// accepts good work, times the chance that the user's work is good.
/// </summary>
public sealed class LmfModelParameters : UnitMfModelParameters
{
    internal const string Name = "LMF";

    internal LmfModelParameters(ModelState state)
        : base(state) => BaselineConstants.RequireNone(state);

    /// <inheritdoc/>
    public override string Method => Name;

    internal override bool RanksByAffinity => false;

    /// <summary>Gets a known user's factors (w).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public IReadOnlyList<float> GetUserFactors(string user) => CopyUserFactors(user);

    /// <summary>Gets a known item's factors (z).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public IReadOnlyList<float> GetItemFactors(string item) => CopyItemFactors(item);

    /// <summary>Gets a known user's bias (β).</summary>
    /// <param name="user">One of <see cref="UnitMfModelParameters.Users"/>.</param>
    public float GetUserBias(string user) => State.Users.Table.BiasOf(IndexOfUser(user));

    /// <summary>Gets a known item's bias (γ).</summary>
    /// <param name="item">One of <see cref="UnitMfModelParameters.Items"/>.</param>
    public float GetItemBias(string item) => State.Items.Table.BiasOf(IndexOfItem(item));

    internal override float Link(double affinity) => (float)Logistic.Of(affinity);

    private protected override float ScoreKnown(int user, int item)
    {
        ParameterTable users = State.Users.Table, items = State.Items.Table;
        double quality = PortableDot.Of(users[user], items[item]) + users.BiasOf(user);
        return (float)(Logistic.Of(items.BiasOf(item)) * Logistic.Of(quality));
    }
}
