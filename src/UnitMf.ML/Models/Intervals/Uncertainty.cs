using System.Collections.Concurrent;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>How sure a model is of its scores, as docs/intervals.md describes.</summary>
internal sealed class Uncertainty
{
    /// <summary>
    /// Values pile up at 0 and 1, which a smooth distribution never reaches. So a bound moves to the end if that is
    /// within this share of the interval's reach.
    /// </summary>
    private const double NearEnd = 0.17;

    /// <summary>Two unknown ids stand for the pairs of this many users and as many items.</summary>
    private const int SampleOfEach = 64;

    private readonly UnitMfModelParameters _model;
    private readonly IModelFamily _family;
    private readonly double _noiseUnit;
    private readonly Dispersion _dispersion;
    private readonly ConcurrentDictionary<(int User, int Item), Forecast> _withUnknownIds = [];

    /// <param name="model">A model that has intervals.</param>
    public Uncertainty(UnitMfModelParameters model)
    {
        (_model, _family, Beliefs beliefs) = (model, model.Family!, model.State.Beliefs!);
        _noiseUnit = _family.NoiseUnit(
            model.OverallRate,
            StandIns(IdMap.Unknown, IdMap.Unknown).Select(pair => (double)model.Score(pair.User, pair.Item)));
        Forecast typical =
            _family.ForecastOf(model.OverallRate, beliefs.Users.Spread + beliefs.Items.Spread, _noiseUnit);
        _dispersion = Dispersion.Of(
            beliefs.Noise, _noiseUnit, typical.Variance / Forecast.Room(typical.Mean), _family.Inflation);
    }

    /// <summary>Where a value of so many trials will fall; by default, of as many as a typical training cell.</summary>
    public ScoreInterval OfValue(int user, int item, IntervalLevel level, double? trials) =>
        Bound(user, item, level, _dispersion.OfValue(trials), NearEnd);

    /// <summary>Where the long-run rate lies.</summary>
    public ScoreInterval OfRate(int user, int item, IntervalLevel level) =>
        Bound(user, item, level, _dispersion.OfRate, nearEnd: 0);

    public double ChanceOfRateAbove(int user, int item, double mark)
    {
        Forecast forecast = Predict(user, item, _model.Score(user, item));
        var rate = ProbitNormal.FromMoments(forecast.Mean, forecast.VarianceWith(_dispersion.OfRate));
        return IntervalLevel.ShareOfRatesAbove(rate.DeviationsOf(mark));
    }

    /// <summary>The known pairs that stand for a pair with an unknown id.</summary>
    private IEnumerable<(int User, int Item)> StandIns(int user, int item)
    {
        (int users, int items) = (_model.State.Users.TrainedCount, _model.State.Items.TrainedCount);
        return (user, item) switch
        {
            (IdMap.Unknown, IdMap.Unknown) =>
                from anyUser in ColdScores.Sample(users, SampleOfEach)
                from anyItem in ColdScores.Sample(items, SampleOfEach)
                select (anyUser, anyItem),
            (IdMap.Unknown, _) => ColdScores.Sample(users).Select(anyUser => (anyUser, item)),
            _ => ColdScores.Sample(items).Select(anyItem => (user, anyItem)),
        };
    }

    private ScoreInterval Bound(int user, int item, IntervalLevel level, double dispersion, double nearEnd)
    {
        float score = _model.Score(user, item);
        Forecast forecast = Predict(user, item, score);
        double variance = forecast.VarianceWith(dispersion);

        // The rate and the luck of the trials shape the tails by their shares of the variance.
        double ofRate = forecast.VarianceWith(_dispersion.OfRate) / variance;
        double reach = double.Lerp(level.ReachOfChance, level.ReachOfRate, ofRate);
        var distribution = ProbitNormal.FromMoments(forecast.Mean, variance);
        double lower = distribution.At(-reach), upper = distribution.At(reach);
        double near = nearEnd * reach * Math.Sqrt(variance);
        return new(
            score,
            Math.Min(score, lower < near ? 0 : (float)lower),
            Math.Max(score, 1 - upper < near ? 1 : (float)upper));
    }

    private Forecast Predict(int user, int item, float score)
    {
        if (user == IdMap.Unknown || item == IdMap.Unknown)
        {
            return _withUnknownIds.GetOrAdd((user, item), static (pair, self) => self.Mix(pair.User, pair.Item), this);
        }

        (double variance, double reliability) = _model.Posteriors.Of(user, item);
        Forecast forecast = _family.ForecastOf(score, _family.Inflation * variance, _noiseUnit);
        return forecast with { Noise = Math.Max(0, Forecast.Room(forecast.Mean) - forecast.Variance) / reliability };
    }

    /// <summary>An unknown id could be like any trained one: it has their uncertainty and their differences.</summary>
    private Forecast Mix(int user, int item)
    {
        Forecast[] parts =
            [.. StandIns(user, item).Select(pair => Predict(pair.User, pair.Item, _model.Score(pair.User, pair.Item)))];
        double mean = parts.Average(part => part.Mean);
        return new(mean, parts.Average(part => part.Variance + Math.Pow(part.Mean - mean, 2)))
        {
            Noise = parts.Average(part => part.Noise),
        };
    }
}
