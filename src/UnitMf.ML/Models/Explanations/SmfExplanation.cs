using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>
/// An SMF pure score as the chance that the user's work passes the item's threshold:
/// Φ((<see cref="ExpectedQuality"/> − <see cref="Threshold"/>) / <see cref="Sigma"/>).
/// </summary>
public sealed class SmfExplanation : ScoreExplanation
{
    internal SmfExplanation(SmfModelParameters model, string user, string item)
        : base(model, user, item)
    {
        Sigma = model.Sigma;
        Threshold = IsItemKnown ? model.GetThreshold(item) : null;
        ExpectedQuality = IsFallback
            ? null
            : PortableDot.Of(model.State.Users.Table[UserIndex], model.State.Items.Table[ItemIndex]);
    }

    /// <summary>
    /// The mean quality of the user's work on this item (w·z). Null for a fallback score, which is a mean of many
    /// chances and has no one quality behind it.
    /// </summary>
    public double? ExpectedQuality { get; }

    /// <summary>The quality that the item demands (γ); null for an unknown item.</summary>
    public double? Threshold { get; }

    /// <summary>The standard deviation of quality (σ).</summary>
    public double Sigma { get; }

    private protected override IEnumerable<string> DescribeParts() => IsFallback
        ? []
        : [Invariant($"Expected quality {ExpectedQuality:F3} against threshold {Threshold:F3}, sigma {Sigma:G3}.")];
}
