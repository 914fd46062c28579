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

    /// <summary>
    /// The share of a record's variance that a forecast with drift keeps. The pair's drifting parts have learned from
    /// the same outcomes, and so have made up for the rest of its error.
    /// </summary>
    private const double LeftOfRecord = 0.3;

    /// <summary>Two unknown ids stand for the pairs of this many users and as many items.</summary>
    private const int SampleOfEach = 64;

    private readonly UnitMfModelParameters _model;
    private readonly IModelFamily _family;
    private readonly Dispersion _dispersion;
    private readonly Ignorance? _ignorance;
    private readonly ConcurrentDictionary<(int User, int Item, bool OfRate), Forecast> _withUnknownIds = [];

    /// <param name="model">A model that has intervals.</param>
    public Uncertainty(UnitMfModelParameters model)
    {
        (_model, _family, Beliefs beliefs) = (model, model.Family!, model.State.Beliefs!);
        _ignorance = beliefs.Ignorance;

        // Values that are all 0, or all 1, show nothing of their noise, and are taken to be binomial.
        NoiseUnit = model.OverallRate is 0 or 1
            ? beliefs.Noise.Typical * beliefs.Noise.TypicalTrials
            : _family.NoiseUnit(model.OverallRate, StandIns(IdMap.Unknown, IdMap.Unknown).Select(ScoreOf));
        Forecast typical = TypicalAt(model.OverallRate);
        _dispersion = Dispersion.Of(
            beliefs, NoiseUnit, typical.Variance / Forecast.Room(typical.Mean), _family.Inflation);
    }

    /// <inheritdoc cref="IModelFamily.NoiseUnit" path="/summary"/>
    public double NoiseUnit { get; }

    /// <summary>Measures what a model that has just been trained cannot know.</summary>
    public Ignorance MeasureIgnorance()
    {
        (int User, int Item)[] pairs = [.. StandIns(IdMap.Unknown, IdMap.Unknown)];
        return Ignorance.Of(
            _model.State, NoiseUnit, ColdScores.Sample(pairs.Length).Select(pair => TypicalAt(ScoreOf(pairs[pair]))));
    }

    /// <summary>Where a value of so many trials will fall; by default, of as many as a typical training cell.</summary>
    public ScoreInterval OfValue(int user, int item, IntervalLevel level, double? trials, DateTime date = default)
    {
        Outlook outlook = OutlookOf(user, item, ofRate: false, date);
        return outlook.Bound(level, outlook.Dispersion.OfValue(trials), NearEnd);
    }

    /// <summary>Where the rate lies, without the luck of trials.</summary>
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

    /// <summary>
    /// A pair's score, its rate's mean and whole variance, and the share of that which a part of its affinity explains.
    /// </summary>
    /// <param name="user">The user's index.</param>
    /// <param name="item">The item's index.</param>
    /// <param name="ofPart">The variance of that part.</param>
    public (float Score, Forecast Rate, double Share) RateOf(int user, int item, double ofPart)
    {
        (float score, Forecast forecast, Dispersion dispersion, _) = OutlookOf(user, item, ofRate: true);
        double variance = forecast.VarianceWith(dispersion.OfRate);

        // The longer a pair's record, the less its rate follows the pure score.
        OwnPartPrior? prior = _model.State.Beliefs!.OwnParts;
        double follows = 1 / (1 + (_model.FindRecord(user, item)?.Trials * prior?.Dispersion / prior?.Luck ?? 0));
        double part = _family.ForecastOf(forecast.Mean, _family.Inflation * ofPart, NoiseUnit).Variance;
        return (score, new(forecast.Mean, variance), Math.Clamp(follows * follows * part / variance, 0, 1));
    }

    /// <summary>The variance that a pair's long-run rate p gives a forecast with drift, over p (1 − p).</summary>
    public float DoubtOf(int user, int item)
    {
        (_, Forecast forecast, Dispersion dispersion, bool isFromRecord) = LongRunOutlookOf(user, item, ofRate: true);
        double doubt = forecast.VarianceWith(dispersion.OfRate) / Forecast.Room(forecast.Mean);
        return (float)(isFromRecord ? LeftOfRecord * doubt : doubt);
    }

    private double ScoreOf((int User, int Item) pair) => _model.PureScore(pair.User, pair.Item);

    /// <summary>The forecast of a pair that has this score, and the uncertainty of a typical training cell.</summary>
    private Forecast TypicalAt(double score) =>
        _family.ForecastOf(score, _model.State.Beliefs!.Users.Spread + _model.State.Beliefs.Items.Spread, NoiseUnit);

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

    private Outlook OutlookOf(int user, int item, bool ofRate, DateTime date = default)
    {
        if (_model.State.Drift is not { Law: var law })
        {
            return LongRunOutlookOf(user, item, ofRate);
        }

        // The fit without dates took drift for noise, so the noise is that which was learned with the drift.
        (float score, float variance) = _model.ForecastAt(user, item, date);
        double room = Forecast.Room(score);
        double doubt = DriftLaw<OneLane>.DoubtOf((float)room, variance, DoubtOf(user, item)).Sum();
        (double floor, double luck) = (law.Floor.Sum(), law.Luck.Sum());
        return new(
            score,
            new(score, room * doubt) { Noise = room * (1 - doubt) },
            _model.UsesTrials
                ? _dispersion with { OfRate = 0, Floor = floor, PerTrial = luck }
                : _dispersion with { OfRate = 0, Floor = floor + luck, PerTrial = 0 });
    }

    private Outlook LongRunOutlookOf(int user, int item, bool ofRate)
    {
        TriedPair? record = _model.FindRecord(user, item);
        Outlook outlook = record is { } pair ? FromRecord(user, pair) : FromFactors(user, item, ofRate);
        return _ignorance is null
            ? outlook
            : outlook with { Forecast = _ignorance.AddLevel(outlook.Forecast, record?.Trials ?? 0) };
    }

    private Outlook FromFactors(int user, int item, bool ofRate)
    {
        OwnPartPrior? ownParts = _model.State.Beliefs!.OwnParts;
        float score = _model.PureScore(user, item);
        Forecast forecast = Predict(user, item, score, ofRate);
        if (!ofRate || ownParts is not { Doubt: float doubt } || user == IdMap.Unknown || item == IdMap.Unknown
            || _model.State.Beliefs.Groups?.VarianceOf(user, item) > 0)
        {
            return new(score, forecast, _dispersion);
        }

        // The solver keeps a floor under its noise on any data, but the records have shown that rates have none.
        // They have measured the variances too, so those need no inflation.
        forecast = forecast with { Variance = doubt * forecast.Variance / _family.Inflation };
        return new(score, forecast, _dispersion with { OfRate = ownParts.Dispersion });
    }

    private Outlook FromRecord(int user, TriedPair pair)
    {
        // The record's forecast has the pair's own part in it, so a value adds only luck.
        Forecast rate = _model.ForecastFrom(user, pair);
        return new(
            (float)rate.Mean,
            rate with { Noise = Math.Max(0, Forecast.Room(rate.Mean) - rate.Variance) },
            _dispersion with { OfRate = 0, Floor = 0, PerTrial = _model.State.Beliefs!.OwnParts!.Luck },
            IsFromRecord: true);
    }

    private Forecast Predict(int user, int item, float score, bool ofRate)
    {
        if (user == IdMap.Unknown || item == IdMap.Unknown)
        {
            return _withUnknownIds.GetOrAdd(
                (user, item, ofRate), static (key, self) => self.Mix(key.User, key.Item, key.OfRate), this);
        }

        // Factors that were not found are part of the noise that training learned, so a value's interval has them.
        (double variance, double reliability) = _model.Posteriors.Of(user, item);
        Forecast forecast = _family.ForecastOf(score, _family.Inflation * variance, NoiseUnit);
        forecast = ofRate && _ignorance is not null ? _ignorance.AddFactors(forecast) : forecast;
        return forecast with { Noise = Math.Max(0, Forecast.Room(forecast.Mean) - forecast.Variance) / reliability };
    }

    /// <summary>An unknown id could be like any trained one: it has their uncertainty and their differences.</summary>
    private Forecast Mix(int user, int item, bool ofRate)
    {
        Forecast[] parts =
        [
            .. from pair in StandIns(user, item)
               select Predict(pair.User, pair.Item, _model.PureScore(pair.User, pair.Item), ofRate),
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
