using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// A Kalman filter that takes a timeline's periods in turn, under one law in each lane. A period's rows share their
/// surprise among the overall level, their items, users and pairs all at once, so their order does not matter.
/// </summary>
/// <remarks>Each pass over a period is a method, since the compiler stops inlining lanes in a longer one.</remarks>
internal sealed class DriftFilter<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Timeline _timeline;
    private readonly DriftLevel<T> _overall = new(1), _users, _items;

    /// <summary>For each row of the period at hand: its forecast, and then what it is worth as a measurement.</summary>
    private readonly Forecast[] _forecasts;
    private readonly Surprise<T>[] _surprises;

    public DriftFilter(Timeline timeline)
    {
        (_timeline, _users, _items) = (timeline, new(timeline.Users.Count), new(timeline.Items.Count));
        Pairs = new DriftState<T>[timeline.PairCount];
        int longest = timeline.Periods.Select((period, n) => timeline.StartOf(n + 1) - period.FirstRow).Max();
        (_forecasts, _surprises) = (new Forecast[longest], new Surprise<T>[longest]);
    }

    public ref DriftState<T> Overall => ref _overall.States[0];

    public DriftState<T>[] Seasons { get; init; } = new DriftState<T>[Periods.MostSeasons];

    public DriftState<T>[] Users => _users.States;

    public DriftState<T>[] Items => _items.States;

    public DriftState<T>[] Pairs { get; }

    /// <summary>Forgets all outcomes.</summary>
    public void Reset() => Array.ForEach([_overall.States, Seasons, Users, Items, Pairs], Array.Clear);

    /// <summary>Takes all rows into the states.</summary>
    /// <param name="law">The laws.</param>
    /// <param name="baselines">Each row's baseline.</param>
    /// <param name="shifts">Gets the shifts of so many of the last rows, as forecast before their periods.</param>
    [MethodImpl(Hot.Loop)]
    public void Run(in DriftLaw<T> law, ReadOnlySpan<Baseline> baselines, Span<Shift<T>> shifts)
    {
        int firstShift = _timeline.Rows.Length - shifts.Length;
        var fading = new Fading<T>(law);
        foreach ((int index, (long period, int first)) in _timeline.Periods.Index())
        {
            ReadOnlySpan<TimelineRow> rows = _timeline.Rows[first.._timeline.StartOf(index + 1)];

            // Within one period the season cannot be told from the overall level, so both take one share together.
            (int season, long cycle) = _timeline.Cut.SeasonOf(period);
            Seasons[season].Advance(cycle, ref fading, law.SeasonSizes, out DriftView<T> ofSeason);
            ref DriftView<T> common = ref _overall.Open(0, period, ref fading, law.Overall);
            (common.Mean, common.Variance) = (common.Mean + ofSeason.Mean, common.Variance + ofSeason.Variance);
            Predict(law, period, common, rows);
            for (int n = Math.Max(0, firstShift - first); n < rows.Length; n++)
            {
                shifts[first + n - firstShift] = new(_forecasts[n].Mean, _forecasts[n].Variance);
            }

            Approach(law, rows, baselines[first..]);
            Linearise(rows);
            for (int round = 0; round < SharingRounds; round++)
            {
                _overall.Share<OfAll>(rows, _surprises);
                _items.Share<OfItem>(rows, _surprises);
                _users.Share<OfUser>(rows, _surprises);
            }

            _overall.Teach(0, ref Seasons[season], ofSeason);
            Close(rows);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Predict(in DriftLaw<T> law, long period, in DriftView<T> common, ReadOnlySpan<TimelineRow> rows)
    {
        (DriftSizes<T> ofUser, DriftSizes<T> ofItem, DriftSizes<T> ofPair) = (law.User, law.Item, law.Pair);
        var fading = new Fading<T>(law);
        for (int n = 0; n < rows.Length; n++)
        {
            ref Forecast forecast = ref _forecasts[n];
            Pairs[rows[n].Pair].Advance(period, ref fading, ofPair, out forecast.Pair);
            ref readonly DriftView<T> user = ref _users.Open(rows[n].User, period, ref fading, ofUser);
            ref readonly DriftView<T> item = ref _items.Open(rows[n].Item, period, ref fading, ofItem);
            forecast.Mean = common.Mean + user.Mean + item.Mean + forecast.Pair.Mean;
            forecast.Variance = common.Variance + user.Variance + item.Variance + forecast.Pair.Variance;
        }
    }

    /// <summary>Takes one Newton step from each forecast toward the likeliest log odds, given its value.</summary>
    [MethodImpl(Hot.Loop)]
    private void Approach(in DriftLaw<T> law, ReadOnlySpan<TimelineRow> rows, ReadOnlySpan<Baseline> baselines)
    {
        for (int n = 0; n < rows.Length; n++)
        {
            ref Forecast forecast = ref _forecasts[n];
            T logOdds = law.LogOddsOf(baselines[n]) + forecast.Mean;
            forecast.Weight = 1f / T.MultiplyAdd(law.Luck, 1 / rows[n].Trials, law.Floor);
            (T rate, T room) = Logistic.WithSlope(logOdds);
            T gain = forecast.Weight * forecast.Variance;
            T step = gain * (rows[n].Value - rate) / T.MultiplyAdd(gain, room, 1f);
            forecast.Step = T.Min(T.Max(step, -LongestStep), LongestStep);
            forecast.LogOdds = logOdds + forecast.Step;
        }
    }

    /// <summary>Turns each value into a normal measurement, in whose noise its pair's parts are counted.</summary>
    [MethodImpl(Hot.Loop)]
    private void Linearise(ReadOnlySpan<TimelineRow> rows)
    {
        for (int n = 0; n < rows.Length; n++)
        {
            ref Forecast forecast = ref _forecasts[n];
            (T rate, T room) = Logistic.WithSlope(forecast.LogOdds);
            T worth = forecast.Weight / T.MultiplyAdd(forecast.Weight * room, forecast.Pair.Variance, 1f);
            T precision = _surprises[n].Precision = worth * room;
            _surprises[n].Pull = worth * T.MultiplyAdd(room, forecast.Step, rows[n].Value - rate);
            _overall.Add(0, precision);
            _users.Add(rows[n].User, precision);
            _items.Add(rows[n].Item, precision);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Close(ReadOnlySpan<TimelineRow> rows)
    {
        for (int n = 0; n < rows.Length; n++)
        {
            Pairs[rows[n].Pair].Absorb(_forecasts[n].Pair, _surprises[n].Pull, _surprises[n].Precision);
        }

        _overall.Close();
        _items.Close();
        _users.Close();
    }

    private readonly struct OfAll : IRowOwner
    {
        public static int Of(in TimelineRow row) => 0;
    }

    private readonly struct OfUser : IRowOwner
    {
        public static int Of(in TimelineRow row) => row.User;
    }

    private readonly struct OfItem : IRowOwner
    {
        public static int Of(in TimelineRow row) => row.Item;
    }

    private struct Forecast
    {
        public DriftView<T> Pair;

        /// <summary>What all parts add to the row's log odds, and the variance of that.</summary>
        public T Mean, Variance;

        /// <summary>The inverse of the value's dispersion.</summary>
        public T Weight;

        /// <summary>The log odds at which the link is linearised, and how far they lie above the forecast's.</summary>
        public T LogOdds, Step;
    }
}
