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
    private readonly Dispersion _dispersion;
    private readonly ConcurrentDictionary<(int User, int Item), Forecast> _withUnknownIds = [];

    /// <param name="model">A model that has intervals.</param>
    public Uncertainty(UnitMfModelParameters model)
    {
        (_model, _family, Beliefs beliefs) = (model, model.Family!, model.State.Beliefs!);
        NoiseUnit = _family.NoiseUnit(
            model.OverallRate,
            StandIns(IdMap.Unknown, IdMap.Unknown).Select(pair => (double)model.PureScore(pair.User, pair.Item)));
        Forecast typical =
            _family.ForecastOf(model.OverallRate, beliefs.Users.Spread + beliefs.Items.Spread, NoiseUnit);
        _dispersion = Dispersion.Of(
            beliefs, NoiseUnit, typical.Variance / Forecast.Room(typical.Mean), _family.Inflation);
    }

    /// <inheritdoc cref="IModelFamily.NoiseUnit" path="/summary"/>
    public double NoiseUnit { get; }

    /// <summary>Where a value of so many trials will fall; by default, of as many as a typical training cell.</summary>
    public ScoreInterval OfValue(int user, int item, IntervalLevel level, double? trials)
    {
        Outlook outlook = OutlookOf(user, item, ofRate: false);
        return outlook.Bound(level, outlook.Dispersion.OfValue(trials), NearEnd);
    }

    /// <summary>Where the long-run rate lies.</summary>
    public ScoreInterval OfRate(int user, int item, IntervalLevel level)
    {
        Outlook outlook = OutlookOf(user, item, ofRate: true);
        return outlook.Bound(level, outlook.Dispersion.OfRate, nearEnd: 0);
    }

    public double ChanceOfRateAbove(int user, int item, double mark)
    {
        (_, Forecast forecast, Dispersion dispersion, bool isFromRecord) = OutlookOf(user, item, ofRate: true);
        var rate = ProbitNormal.FromMoments(forecast.Mean, forecast.VarianceWith(dispersion.OfRate));
        double deviations = rate.DeviationsOf(mark);
        return isFromRecord ? Gaussian.Cdf(-deviations) : IntervalLevel.ShareOfRatesAbove(deviations);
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

    private Outlook OutlookOf(int user, int item, bool ofRate)
    {
        OwnPartPrior? ownParts = _model.State.Beliefs!.OwnParts;
        if (_model.FindRecord(user, item) is not { } pair)
        {
            float score = _model.PureScore(user, item);
            Forecast forecast = Predict(user, item, score);
            if (!ofRate || ownParts is not { Doubt: float doubt } || user == IdMap.Unknown || item == IdMap.Unknown)
            {
                return new(score, forecast, _dispersion);
            }

            // The solver keeps a floor under its noise on any data, but the records have shown that rates have none.
            // They have measured the variances too, so those need no inflation.
            forecast = forecast with { Variance = doubt * forecast.Variance / _family.Inflation };
            return new(score, forecast, _dispersion with { OfRate = ownParts.Dispersion });
        }

        // The record's forecast has the pair's own part in it, so a value adds only luck.
        Forecast rate = _model.ForecastFrom(user, pair);
        return new(
            (float)rate.Mean,
            rate with { Noise = Math.Max(0, Forecast.Room(rate.Mean) - rate.Variance) },
            _dispersion with { OfRate = 0, Floor = 0, PerTrial = ownParts!.Luck },
            IsFromRecord: true);
    }

    private Forecast Predict(int user, int item, float score)
    {
        if (user == IdMap.Unknown || item == IdMap.Unknown)
        {
            return _withUnknownIds.GetOrAdd((user, item), static (pair, self) => self.Mix(pair.User, pair.Item), this);
        }

        (double variance, double reliability) = _model.Posteriors.Of(user, item);
        Forecast forecast = _family.ForecastOf(score, _family.Inflation * variance, NoiseUnit);
        return forecast with { Noise = Math.Max(0, Forecast.Room(forecast.Mean) - forecast.Variance) / reliability };
    }

    /// <summary>An unknown id could be like any trained one: it has their uncertainty and their differences.</summary>
    private Forecast Mix(int user, int item)
    {
        Forecast[] parts =
        [
            .. from pair in StandIns(user, item)
               select Predict(pair.User, pair.Item, _model.PureScore(pair.User, pair.Item)),
        ];
        double mean = parts.Average(part => part.Mean);
        return new(mean, parts.Average(part => part.Variance + Math.Pow(part.Mean - mean, 2)))
        {
            Noise = parts.Average(part => part.Noise),
        };
    }

    /// <summary>A pair's score, what is known of its rate, and how far rates and values scatter around that.</summary>
    private readonly record struct Outlook(
        float Score, Forecast Forecast, Dispersion Dispersion, bool IsFromRecord = false)
    {
        public ScoreInterval Bound(IntervalLevel level, double dispersion, double nearEnd)
        {
            double variance = Forecast.VarianceWith(dispersion);

            // The rate and the luck of the trials shape the tails by their shares of the variance. A record's forecast
            // has weighed the unlikely cases already, and keeps normal tails.
            double ofRate = IsFromRecord ? 0 : Forecast.VarianceWith(Dispersion.OfRate) / variance;
            double reach = double.Lerp(level.ReachOfChance, level.ReachOfRate, ofRate);
            var distribution = ProbitNormal.FromMoments(Forecast.Mean, variance);
            double lower = distribution.At(-reach), upper = distribution.At(reach);
            double near = nearEnd * reach * Math.Sqrt(variance);
            return new(
                Score,
                Math.Min(Score, lower < near ? 0 : (float)lower),
                Math.Max(Score, 1 - upper < near ? 1 : (float)upper));
        }
    }
}
