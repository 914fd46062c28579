using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The laws of drift that a log is expected to have. It maps coordinates that are standard normal to a law, so the
/// origin is the default law, and a squared distance from there is twice the cost of a choice.
/// </summary>
internal sealed class LawPrior
{
    /// <summary>The coordinates. With a point's own, their finite differences fill the widest vector.</summary>
    public const int Dimensions = 15;

    private readonly double _ofPair, _ofSeason, _slowRate, _fastRate, _floor, _luck;

    /// <param name="model">The model without dates, from the whole log.</param>
    /// <param name="timeline">That log, or a sample of it.</param>
    public LawPrior(UnitMfModelParameters model, Timeline timeline)
    {
        (Beliefs beliefs, Periods cut) = (model.State.Beliefs!, timeline.Cut);
        double dispersion = beliefs.Noise.Typical / model.Uncertainty.NoiseUnit;
        _floor = FloorShare * dispersion;
        _luck = Math.Min(1, beliefs.OwnParts?.Luck ?? (dispersion * beliefs.Noise.TypicalTrials));
        _ofPair = model.HasRecords ? IdVariance : 0;

        bool seasonsRecur = timeline.Periods
            .Select(period => cut.SeasonOf(period.Number)).Distinct().CountBy(each => each.Season)
            .Any(season => season.Value > 1);
        _ofSeason = seasonsRecur ? ShockVariance : 0;

        long span = timeline.Periods[^1].Number - timeline.Periods[0].Number;
        _slowRate = Math.Log(2) / Math.Max(SlowSteps * cut.Step, SlowShare * span);
        _fastRate = Math.Log(2) / Math.Max(FastSteps * cut.Step, FastShare * span);
    }

    /// <summary>The law at some coordinates, each of which has a point of its own in every lane.</summary>
    public DriftLaw<T> LawAt<T>(T[] coordinates)
        where T : unmanaged, ILanes<T>
    {
        // A few periods say little of the overall level, however many rows they have.
        T overall = Around(OverallVariance, 0, NarrowWidth);
        (T ofUser, T ofItem) = (Around(IdVariance, 1), Around(IdVariance, 2));
        return new(
            Overall: new(Slow: overall, Fast: overall, Shock: Around(ShockVariance, 3)),
            User: new(Slow: Around(IdVariance, 4), Fast: ofUser, Shock: ShockShare * ofUser),
            Item: new(Slow: Around(IdVariance, 5), Fast: ofItem, Shock: ShockShare * ofItem),
            Pair: new(Slow: Around(_ofPair, 6), Fast: Around(_ofPair, 7), Shock: 0f),
            Season: Around(_ofSeason, 8),
            SlowRate: Around(_slowRate, 9, HalfLifeWidth),
            FastRate: Around(_fastRate, 10, HalfLifeWidth),
            Floor: Around(_floor, 11),
            Luck: Around(_luck, 12, _luck > LeastLuckOfCounts ? LuckWidth : WideWidth),
            Trust: Around(1, 13, TrustWidth),
            FirstTry: coordinates[14] * FirstTryWidth);

        T Around(double median, int dimension, float width = WideWidth) =>
            (float)median * T.Exp(coordinates[dimension] * width);
    }
}
