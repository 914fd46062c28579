using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The two sections of a model that was trained with dates: those dates, and any drift.</summary>
internal static class TimeFormat
{
    private const int LawLength = 19;

    /// <summary>No number of a law or a state comes near this. Below it, their sums and products stay finite.</summary>
    private const float Largest = 1e12f;

    public static void WriteDates(ByteWriter writer, ModelState state, Dating dating)
    {
        writer.WriteText(dating.ColumnName);
        writer.WriteCount((int)dating.Periods.Length);
        writer.WriteCount(dating.Periods.Step);
        writer.WriteNumber((ulong)dating.LateOutcomes);
        writer.WriteValues(dating.Latest.Ticks, dating.Asked.Ticks);
        writer.WriteEach(state.Users.Count, user => dating.OfUsers[user].Ticks);
        writer.WriteEach(state.Items.Count, item => dating.OfItems[item].Ticks);
    }

    public static Dating ReadDates(ref ByteReader reader, ModelState state)
    {
        string column = reader.ReadText();
        var length = (PeriodLength)reader.ReadCount((int)PeriodLength.Year);
        var periods = new Periods(length, Step: reader.ReadCount(int.MaxValue));
        (long late, DateTime[] own) = ((long)reader.ReadNumber(), ReadMoments(ref reader, 2));
        Require(periods.Step > 0 && late >= 0 && state.Beliefs?.Users.Members is not null, "Its dates are not valid.");
        return new(periods, column)
        {
            LateOutcomes = late,
            Latest = own[0],
            Asked = own[1],
            OfUsers = PagedArray<DateTime>.Empty.With(ReadMoments(ref reader, state.Users.Count).Index()),
            OfItems = PagedArray<DateTime>.Empty.With(ReadMoments(ref reader, state.Items.Count).Index()),
        };
    }

    public static void WriteDrift(ByteWriter writer, ModelState state, Drift drift)
    {
        long latest = LatestPeriod(state);
        writer.WriteValues(drift.Law);
        Array.ForEach([drift.Overall, .. drift.Seasons], Write);
        for (int item = 0; item < state.Items.Count; item++)
        {
            Write(drift.Items[item]);
        }

        for (int user = 0; user < state.Users.Count; user++)
        {
            Write(drift.Users[user]);
            PairDrift[] pairs = drift.Pairs[user] ?? [];
            writer.WriteCount(pairs.Length);
            foreach (PairDrift pair in pairs)
            {
                writer.WriteCount(pair.Item);
                Write(pair.State);
            }
        }

        void Write(DriftState<OneLane> parts)
        {
            writer.WriteValues(parts.Slow, parts.Fast, parts.SlowKnown, parts.FastKnown);
            writer.WriteNumber((ulong)(latest - parts.Period));
        }
    }

    public static Drift ReadDrift(ref ByteReader reader, ModelState state)
    {
        Require(state.Dating is not null, "It has drift, and no dates.");
        long latest = LatestPeriod(state);
        float[] numbers = ReadBounded(ref reader, LawLength);
        DriftLaw<OneLane> law = MemoryMarshal.Cast<float, DriftLaw<OneLane>>(numbers)[0];
        Require(numbers[..^1].Min() >= 0 && law.Floor.Sum() > 0, "Its law of drift is out of range.");

        DriftState<OneLane> overall = ReadState(ref reader, latest);
        DriftState<OneLane>[] seasons = ReadStates(ref reader, latest, Periods.MostSeasons);
        DriftState<OneLane>[] items = ReadStates(ref reader, latest, state.Items.Count);
        List<DriftState<OneLane>> users = [];
        List<PairDrift[]> pairs = [];
        while (users.Count < state.Users.Count)
        {
            users.Add(ReadState(ref reader, latest));
            pairs.Add(new PairDrift[reader.ReadCount(Math.Min(items.Length, reader.Remaining))]);
            int least = 0;
            foreach (ref PairDrift pair in pairs[^1].AsSpan())
            {
                pair = new(reader.ReadCount(items.Length - 1), ReadState(ref reader, latest));
                Require(pair.Item >= least, "Its drifting pairs are out of order.");
                least = pair.Item + 1;
            }
        }

        return new(law, state.Dating!.Periods)
        {
            Overall = overall,
            Seasons = seasons,
            Users = PagedArray<DriftState<OneLane>>.Empty.With(users.Index()),
            Items = PagedArray<DriftState<OneLane>>.Empty.With(items.Index()),
            Pairs = PagedArray<PairDrift[]>.Empty.With(pairs.Index()),
        };
    }

    private static long LatestPeriod(ModelState state) => state.Dating!.Periods.NumberOf(state.Dating.Latest);

    private static DateTime[] ReadMoments(ref ByteReader reader, int count)
    {
        long[] ticks = reader.ReadValues<long>(count);
        Require(ticks.Min() >= 0 && ticks.Max() <= DateTime.MaxValue.Ticks, "A date is out of range.");
        return Array.ConvertAll(ticks, moment => new DateTime(moment));
    }

    private static DriftState<OneLane>[] ReadStates(ref ByteReader reader, long latest, int count)
    {
        var states = new DriftState<OneLane>[count];
        for (int index = 0; index < count; index++)
        {
            states[index] = ReadState(ref reader, latest);
        }

        return states;
    }

    private static DriftState<OneLane> ReadState(ref ByteReader reader, long latest)
    {
        (float[] parts, ulong age) = (ReadBounded(ref reader, 4), reader.ReadNumber());
        Require(age <= (ulong)latest, "A drifting part is older than the calendar.");
        return new()
        {
            Slow = parts[0],
            Fast = parts[1],
            SlowKnown = parts[2],
            FastKnown = parts[3],
            Period = latest - (long)age,
        };
    }

    private static float[] ReadBounded(ref ByteReader reader, int count)
    {
        float[] numbers = reader.ReadValues<float>(count);
        Require(Array.TrueForAll(numbers, number => Math.Abs(number) <= Largest), "Its drift is out of range.");
        return numbers;
    }
}
