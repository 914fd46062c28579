using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The laws of drift that a log is expected to have. It maps coordinates that are standard normal to a law, so the
/// origin is the default law, and a squared distance from there is twice the cost of a choice.
/// </summary>
/// <param name="model">The model without dates, from the whole log.</param>
/// <param name="step">The usual number of periods between outcomes.</param>
/// <param name="span">The periods from the first outcome to the last.</param>
internal sealed class LawPrior(UnitMfModelParameters model, int step, long span)
{
    /// <summary>The coordinates. With a point's own, their finite differences fill the widest vector.</summary>
    public const int Dimensions = 15;

    private readonly double _dispersion = model.State.Beliefs!.Noise.Typical / model.Uncertainty.NoiseUnit;

    /// <summary>The law at some coordinates, each of which has a point of its own in every lane.</summary>
    public DriftLaw<T> LawAt<T>(T[] coordinates)
        where T : unmanaged, ILanes<T>
    {
        Beliefs beliefs = model.State.Beliefs!;
        double luck = Math.Min(1, beliefs.OwnParts?.Luck ?? (_dispersion * beliefs.Noise.TypicalTrials));
        double ofPair = model.HasRecords ? IdVariance : 0;
        double slow = Math.Max(SlowSteps * step, span * SlowShare), fast = Math.Max(FastSteps * step, span * FastShare);

        // A few periods say little of the overall level, however many rows they have.
        T overall = Around(OverallVariance, 0, NarrowWidth), shock = Around(ShockVariance, 1, WideWidth);
        return new(
            Overall: new(overall, overall, Around(ShockVariance, 2, WideWidth)),
            User: new(Around(IdVariance, 3, WideWidth), Around(IdVariance, 4, WideWidth), shock),
            Item: new(Around(IdVariance, 5, WideWidth), Around(IdVariance, 6, WideWidth), shock),
            Pair: new(Around(ofPair, 7, WideWidth), Around(ofPair, 8, WideWidth), Shock: 0f),
            SlowRate: Around(Math.Log(2) / slow, 9, HalfLifeWidth),
            FastRate: Around(Math.Log(2) / fast, 10, HalfLifeWidth),
            Floor: Around(FloorShare * _dispersion, 11, WideWidth),
            Luck: Around(luck, 12, LuckWidth),
            Trust: Around(1, 13, TrustWidth),
            FirstTry: coordinates[14] * FirstTryWidth);

        T Around(double median, int dimension, float width) => (float)median * T.Exp(coordinates[dimension] * width);
    }
}
