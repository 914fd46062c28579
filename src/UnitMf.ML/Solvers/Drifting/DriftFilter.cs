using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// A Kalman filter that takes a timeline's periods in turn, under one law in each lane. A period's rows share their
/// surprise among the overall level, their items, users and pairs all at once, so their order does not matter.
/// </summary>
internal sealed class DriftFilter<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Timeline _timeline;
    private readonly Level _overall = new(1), _users, _items;
    private readonly Surprise[] _surprises;

    public DriftFilter(Timeline timeline)
    {
        (_timeline, _users, _items) = (timeline, new(timeline.Users.Count), new(timeline.Items.Count));
        Pairs = new DriftState<T>[timeline.PairCount];
        int longest = timeline.Periods.Select((period, n) => timeline.StartOf(n + 1) - period.FirstRow).Max();
        _surprises = new Surprise[longest];
    }

    /// <summary>Says which id of a level a row has.</summary>
    private interface IOwner
    {
        static abstract int Of(in TimelineRow row);
    }

    public ref DriftState<T> Overall => ref _overall.States[0];

    public DriftState<T>[] Users => _users.States;

    public DriftState<T>[] Items => _items.States;

    public DriftState<T>[] Pairs { get; }

    /// <summary>Forgets all outcomes.</summary>
    public void Reset() => Array.ForEach([_overall.States, Users, Items, Pairs], Array.Clear);

    /// <summary>Takes all rows into the states.</summary>
    /// <param name="law">The laws.</param>
    /// <param name="baselines">Each row's baseline.</param>
    /// <param name="forecasts">Gets the shifts of so many of the last rows, as they were before their periods.</param>
    [MethodImpl(Hot.Loop)]
    public void Run(in DriftLaw<T> law, ReadOnlySpan<Baseline> baselines, Span<Shift<T>> forecasts)
    {
        int firstForecast = _timeline.Rows.Length - forecasts.Length;
        foreach ((int index, (long period, int first)) in _timeline.Periods.Index())
        {
            ReadOnlySpan<TimelineRow> rows = _timeline.Rows[first.._timeline.StartOf(index + 1)];
            Span<Surprise> surprises = _surprises.AsSpan(0, rows.Length);
            for (int n = 0; n < rows.Length; n++)
            {
                TimelineRow row = rows[n];
                ref Surprise surprise = ref surprises[n];
                ref Share overall = ref _overall.Open(0, period, law, law.Overall);
                ref Share user = ref _users.Open(row.User, period, law, law.User);
                ref Share item = ref _items.Open(row.Item, period, law, law.Item);
                surprise.Pair = Pairs[row.Pair].SeenFrom(period, law, law.Pair);
                Shift<T> shift = overall.View.Shift + user.View.Shift + item.View.Shift + surprise.Pair.Shift;
                if (first + n >= firstForecast)
                {
                    forecasts[first + n - firstForecast] = shift;
                }

                T weight = 1f / T.MultiplyAdd(law.Luck, 1 / row.Trials, law.Floor);
                surprise.Measure(law.LogOddsOf(baselines[first + n]) + shift.Mean, shift.Variance, row.Value, weight);
                overall.Precision += surprise.Precision;
                user.Precision += surprise.Precision;
                item.Precision += surprise.Precision;
            }

            for (int round = 0; round < SharingRounds; round++)
            {
                _overall.Take<OfAll>(rows, surprises);
                _items.Take<OfItem>(rows, surprises);
                _users.Take<OfUser>(rows, surprises);
            }

            for (int n = 0; n < rows.Length; n++)
            {
                Pairs[rows[n].Pair] = surprises[n].Pair.Absorb(surprises[n].Pull, surprises[n].Precision);
            }

            _overall.Close();
            _items.Close();
            _users.Close();
        }
    }

    private readonly struct OfAll : IOwner
    {
        public static int Of(in TimelineRow row) => 0;
    }

    private readonly struct OfUser : IOwner
    {
        public static int Of(in TimelineRow row) => row.User;
    }

    private readonly struct OfItem : IOwner
    {
        public static int Of(in TimelineRow row) => row.Item;
    }

    /// <summary>One row as a normal measurement of its log odds, in whose noise its pair's parts are counted.</summary>
    private struct Surprise
    {
        public DriftView<T> Pair;

        /// <summary>The inverse of the measurement's variance.</summary>
        public T Precision;

        /// <summary>The precision times what no level has explained yet.</summary>
        public T Pull;

        /// <summary>Linearises the link one Newton step from the forecast, where the outcome draws the rate.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Measure(T logOdds, T variance, float value, T weight)
        {
            (T rate, T room) = Logistic.WithSlope(logOdds);
            T step = weight * variance * (value - rate) / T.MultiplyAdd(weight * variance, room, 1f);
            step = T.Min(T.Max(step, -LongestStep), LongestStep);
            (rate, room) = Logistic.WithSlope(logOdds + step);

            T worth = weight / T.MultiplyAdd(weight * room, Pair.Shift.Variance, 1f);
            (Precision, Pull) = (worth * room, worth * T.MultiplyAdd(room, step, value - rate));
        }
    }

    /// <summary>One id's share in the surprises of the period at hand.</summary>
    private struct Share
    {
        public DriftView<T> View;
        public bool IsOpen;

        /// <summary>The sum of its rows' precisions.</summary>
        public T Precision;

        /// <summary>How far its shift has moved, over the shift's variance.</summary>
        public T Step;

        /// <summary>Within a round: first the sum of its rows' pulls, and then the move that answers them.</summary>
        public T Move;
    }

    /// <summary>All users, all items, or the one overall level.</summary>
    private sealed class Level(int count)
    {
        private readonly Share[] _shares = new Share[count];
        private readonly List<int> _open = [];

        public DriftState<T>[] States { get; } = new DriftState<T>[count];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref Share Open(int id, long period, in DriftLaw<T> law, in DriftSizes<T> sizes)
        {
            ref Share share = ref _shares[id];
            if (!share.IsOpen)
            {
                share = new() { View = States[id].SeenFrom(period, law, sizes), IsOpen = true };
                _open.Add(id);
            }

            return ref share;
        }

        /// <summary>Moves each open id to its likeliest shift, given those of the other levels.</summary>
        [MethodImpl(Hot.Loop)]
        public void Take<TOwner>(ReadOnlySpan<TimelineRow> rows, Span<Surprise> surprises)
            where TOwner : IOwner
        {
            foreach (int id in _open)
            {
                _shares[id].Move = 0f;
            }

            for (int n = 0; n < rows.Length; n++)
            {
                _shares[TOwner.Of(rows[n])].Move += surprises[n].Pull;
            }

            foreach (int id in _open)
            {
                ref Share share = ref _shares[id];
                T more = (share.Move - share.Step) / T.MultiplyAdd(share.Precision, share.View.Shift.Variance, 1f);
                (share.Step, share.Move) = (share.Step + more, more * share.View.Shift.Variance);
            }

            for (int n = 0; n < rows.Length; n++)
            {
                surprises[n].Pull -= surprises[n].Precision * _shares[TOwner.Of(rows[n])].Move;
            }
        }

        [MethodImpl(Hot.Loop)]
        public void Close()
        {
            foreach (int id in _open)
            {
                ref Share share = ref _shares[id];
                T precision = share.Precision / T.MultiplyAdd(share.Precision, share.View.Shift.Variance, 1f);
                (States[id], share.IsOpen) = (share.View.Absorb(share.Step, precision), false);
            }

            _open.Clear();
        }
    }
}
