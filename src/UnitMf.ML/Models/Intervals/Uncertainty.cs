using System.Collections.Concurrent;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>How sure a model is of its scores, as docs/intervals.md describes.</summary>
internal abstract class Uncertainty
{
    /// <summary>
    /// Values pile up at 0 and 1, which a smooth distribution never reaches. So a bound moves to the end if that is
    /// within this share of the interval's reach.
    /// </summary>
    private const double NearEnd = 0.17;

    /// <summary>Two unknown ids stand for the pairs of this many users and as many items.</summary>
    private const int SampleOfEach = 64;

    private readonly UnitMfModelParameters _model;
    private readonly MemberBeliefs _users, _items;
    private readonly FloatCache _userLeverages, _itemLeverages;
    private readonly Lazy<Dispersion> _dispersion;
    private readonly ConcurrentDictionary<(int User, int Item), Forecast> _withUnknownIds = [];

    /// <param name="model">A model whose beliefs have their members.</param>
    protected Uncertainty(UnitMfModelParameters model)
    {
        (ModelSide users, ModelSide items, Beliefs beliefs) =
            (model.State.Users, model.State.Items, model.State.Beliefs!);
        (_model, _users, _items) = (model, beliefs.Users.Members!, beliefs.Items.Members!);
        _userLeverages = new(users.Count, user =>
            Leverage(beliefs.Items.Shape, UserFeatures(users.Table[user][..beliefs.Rank].ToArray())));
        _itemLeverages = new(items.Count, item => Leverage(beliefs.Users.Shape, items.Table[item][..beliefs.Rank]));
        _dispersion = new(() =>
        {
            Forecast typical = OfAffinity(model.OverallRate, beliefs.Users.Spread + beliefs.Items.Spread);
            return Dispersion.Of(beliefs.Noise, NoiseUnit, typical.Variance / Room(typical.Mean), Inflation);
        });
    }

    /// <summary>
    /// What multiplies the variances. A posterior that keeps the sides apart is too sure of itself, and the noise was
    /// measured on cells that it had fitted.
    /// </summary>
    protected abstract double Inflation { get; }

    /// <summary>The solver's noise level where the <see cref="Dispersion"/> is 1.</summary>
    protected abstract double NoiseUnit { get; }

    /// <summary>Where a value of so many trials will fall; by default, of as many as a typical training cell.</summary>
    public ScoreInterval OfValue(int user, int item, IntervalLevel level, double? trials) =>
        Bound(user, item, level, _dispersion.Value.OfValue(trials), NearEnd);

    /// <summary>Where the long-run rate lies.</summary>
    public ScoreInterval OfRate(int user, int item, IntervalLevel level) =>
        Bound(user, item, level, _dispersion.Value.OfRate, nearEnd: 0);

    public double ChanceOfRateAbove(int user, int item, double mark)
    {
        Forecast forecast = Predict(user, item, _model.Score(user, item));
        var rate = ProbitNormal.FromMoments(forecast.Mean, forecast.VarianceWith(_dispersion.Value.OfRate));
        return IntervalLevel.ShareOfRatesAbove(rate.DeviationsOf(mark));
    }

    /// <summary>The most variance that anything in [0,1] can have around this mean; never quite 0.</summary>
    protected static double Room(double mean) => Math.Max(mean * (1 - mean), ProbitNormal.Margin);

    /// <summary>The known pairs that stand for a pair with an unknown id.</summary>
    protected IEnumerable<(int User, int Item)> StandIns(int user, int item)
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

    /// <summary>Turns a user's factors into what multiplies an item's parameters in the solver, in place.</summary>
    protected abstract float[] UserFeatures(float[] factors);

    /// <summary>The mean and variance of a score whose affinity has the given variance.</summary>
    protected abstract Forecast OfAffinity(double score, double variance);

    /// <summary>
    /// fᵀ S f: how much of its partner's spread reaches a pair through a member with the features f. An unusual member
    /// draws on what is least known of the partner.
    /// </summary>
    private static float Leverage(float[] shape, ReadOnlySpan<float> features)
    {
        double sum = 0;
        for (int row = 0, start = 0; row < features.Length; start += ++row)
        {
            double beside = PortableDot.Of(shape.AsSpan(start, row), features);
            sum += features[row] * ((2 * beside) + ((double)shape[start + row] * features[row]));
        }

        return (float)Math.Clamp(sum, 0, float.MaxValue);
    }

    private ScoreInterval Bound(int user, int item, IntervalLevel level, double dispersion, double nearEnd)
    {
        float score = _model.Score(user, item);
        Forecast forecast = Predict(user, item, score);
        double variance = forecast.VarianceWith(dispersion);

        // The rate and the luck of the trials shape the tails by their shares of the variance.
        double ofRate = forecast.VarianceWith(_dispersion.Value.OfRate) / variance;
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

        double spread = ((double)_users.Spreads[user] * _itemLeverages[item])
            + ((double)_items.Spreads[item] * _userLeverages[user]);
        Forecast forecast = OfAffinity(score, Inflation * spread);
        double reliability = (double)_users.Reliabilities[user] * _items.Reliabilities[item];
        return forecast with { Noise = Math.Max(0, Room(forecast.Mean) - forecast.Variance) / reliability };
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

    /// <summary>What is known of the rate that the factors give a pair.</summary>
    protected readonly record struct Forecast(double Mean, double Variance)
    {
        /// <summary>The variance that a dispersion of 1 adds.</summary>
        public double Noise { get; init; }

        public double VarianceWith(double dispersion) =>
            Math.Clamp(Variance + (dispersion * Noise), double.Epsilon, Room(Mean));
    }
}
