using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What a model that was trained with dates knows of time, whether or not anything drifts.</summary>
/// <param name="Periods">How it cuts time up.</param>
/// <param name="ColumnName">The column of dates in training, where updates and transformers look first.</param>
internal sealed record Dating(Periods Periods, string ColumnName)
{
    /// <summary>The date of the latest outcome.</summary>
    public DateTime Latest { get; init; }

    /// <summary>The date of each user's latest outcome; the default for one without any.</summary>
    public PagedArray<DateTime> OfUsers { get; init; } = PagedArray<DateTime>.Empty;

    /// <summary>The same for each item.</summary>
    public PagedArray<DateTime> OfItems { get; init; } = PagedArray<DateTime>.Empty;

    /// <summary>The outcomes since training that were of a period before the latest when they came.</summary>
    public long LateOutcomes { get; init; }

    /// <summary>The date that the model has been asked about; the default if it has not.</summary>
    public DateTime Asked { get; init; }

    /// <summary>Dates are kept without a kind. A local time is first turned into UTC, as any with a zone is.</summary>
    public static DateTime Normalise(DateTime time) =>
        new((time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks);

    /// <summary>The period that is forecast for a date, or for none: never before the next one.</summary>
    public long PeriodFor(DateTime date) =>
        Math.Max(Periods.NumberOf(Latest) + Periods.Step, Periods.NumberOf(date == default ? Asked : date));

    /// <summary>Notes when the ids of some outcomes were active. The model's own clock stays.</summary>
    [MethodImpl(Hot.Loop)]
    public Dating WithActivity(DatedCell[] cells)
    {
        Dictionary<int, DateTime> users = [], items = [];
        foreach (DatedCell cell in cells)
        {
            Raise(ref CollectionsMarshal.GetValueRefOrAddDefault(users, cell.User, out _), cell.Time);
            Raise(ref CollectionsMarshal.GetValueRefOrAddDefault(items, cell.Item, out _), cell.Time);
        }

        return this with { OfUsers = Merge(OfUsers, users), OfItems = Merge(OfItems, items) };

        static void Raise(ref DateTime last, DateTime time) => last = time > last ? time : last;

        static PagedArray<DateTime> Merge(PagedArray<DateTime> known, Dictionary<int, DateTime> news) =>
            known.With(news.Where(id => id.Value > known[id.Key]).Select(id => (id.Key, id.Value)));
    }

    /// <summary>Moves the clock on to the latest of some outcomes, and counts those that come late.</summary>
    [MethodImpl(Hot.Loop)]
    public Dating WithClock(DatedCell[] cells)
    {
        (DateTime start, DateTime latest, long late) = (Periods.Floor(Latest), Latest, LateOutcomes);
        foreach (DatedCell cell in cells)
        {
            (latest, late) = (cell.Time > latest ? cell.Time : latest, cell.Time < start ? late + 1 : late);
        }

        return this with { Latest = latest, LateOutcomes = late, Asked = default };
    }

    /// <summary>Gets a test of whether a known id has had outcomes, and none since a date.</summary>
    public Predicate<int> InactiveSince(DateTime date, bool ofUsers) =>
        index => (ofUsers ? OfUsers : OfItems)[index] is var last && last != default && last < Normalise(date);
}
