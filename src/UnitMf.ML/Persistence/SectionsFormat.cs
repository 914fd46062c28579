using UnitMf.ML.Models;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>
/// The named sections that end a model's bytes from format version 3 on. A model has only those that it needs, so a
/// new kind of section takes no new version: a release that lacks it refuses only the models that have it.
/// </summary>
internal static class SectionsFormat
{
    private const string IntakeName = "intake", Columns = "columns", OwnParts = "own parts", Records = "records";
    private const string UserCovariances = "user covariances", ItemCovariances = "item covariances";
    private const string WarmGrowth = "warm growth", Groups = "groups", IgnoranceName = "ignorance";
    private const string LastDates = "last dates", DriftName = "drift";

    public static void Write(ByteWriter writer, ModelState state, PairList? pairs)
    {
        writer.WriteText(IntakeName);
        writer.WriteValues(state.Intake.FittedCells, state.Intake.Outcomes, state.Intake.NewPairs);
        writer.WriteValues(state.Intake.FittedTrials, state.Intake.Trials);
        if (state.Intake.WarmGrowth > 1)
        {
            writer.WriteText(WarmGrowth);
            writer.WriteValues(state.Intake.WarmGrowth);
        }

        if (state.Columns is { } names)
        {
            Array.ForEach([Columns, names.Label, names.User, names.Item, names.Trials ?? ""], writer.WriteText);
        }

        if (state.Beliefs?.OwnParts is { } prior)
        {
            writer.WriteText(OwnParts);
            writer.WriteValues(prior.Dispersion, prior.Luck, prior.Doubt ?? 0);
            writer.WriteCount(prior.MostCells);
        }

        if (pairs?.Records is { } records)
        {
            writer.WriteText(Records);
            PairsFormat.WriteRecords(writer, records);
        }

        if (state.Beliefs?.Ignorance is { } ignorance)
        {
            writer.WriteText(IgnoranceName);
            writer.WriteValues(ignorance.HiddenVariance, ignorance.Trials);
        }

        if (state.Beliefs?.Groups is { } groups)
        {
            writer.WriteText(Groups);
            GroupsFormat.Write(writer, groups);
        }

        if (state.Dating is { } dating)
        {
            writer.WriteText(LastDates);
            TimeFormat.WriteDates(writer, state, dating);
        }

        if (state.Drift is { } drift)
        {
            writer.WriteText(DriftName);
            TimeFormat.WriteDrift(writer, state, drift);
        }

        WriteCovariances(writer, UserCovariances, state.Beliefs?.Users, state.Users.Count);
        WriteCovariances(writer, ItemCovariances, state.Beliefs?.Items, state.Items.Count);
        writer.WriteText("");
    }

    /// <exception cref="NotSupportedException">A section comes from a newer release.</exception>
    public static ModelState Read(ref ByteReader reader, ModelState state)
    {
        HashSet<string> met = [];
        while (reader.ReadText() is not "" and string name)
        {
            Require(met.Add(name), "It has a section twice.");
            state = name switch
            {
                IntakeName => state with { Intake = ReadIntake(ref reader) },
                WarmGrowth => state with { Intake = state.Intake with { WarmGrowth = ReadGrowth(ref reader) } },
                Columns => state with { Columns = ReadColumns(ref reader) },
                OwnParts => state with { Beliefs = Details(state) with { OwnParts = ReadOwnParts(ref reader) } },
                Records => state with { Tried = PairsFormat.ReadRecords(ref reader, state.Tried) },
                IgnoranceName => state with { Beliefs = Details(state) with { Ignorance = ReadIgnorance(ref reader) } },
                Groups => state with { Beliefs = GroupsFormat.Read(ref reader, state, Details(state)) },
                LastDates => state with { Dating = TimeFormat.ReadDates(ref reader, state) },
                DriftName => state with { Drift = TimeFormat.ReadDrift(ref reader, state) },
                UserCovariances => state with { Beliefs = ReadCovariances(ref reader, state, ofUsers: true) },
                ItemCovariances => state with { Beliefs = ReadCovariances(ref reader, state, ofUsers: false) },
                _ => throw new NotSupportedException($"a section '{name}', which this release does not know"),
            };
        }

        Require(!met.Contains(Records) || met.Contains(OwnParts), "It has records, and no measure of their worth.");
        Require(!met.Contains(OwnParts) || state.Tried.HasPairs, "It is to keep records, and has no pairs.");
        return state;
    }

    private static Beliefs Details(ModelState state) => state.Beliefs is { Users.Members: not null } beliefs
        ? beliefs
        : throw new InvalidDataException("It has a section that needs spreads, and none of those.");

    private static Intake ReadIntake(ref ByteReader reader)
    {
        (long[] counts, double[] trials) = (reader.ReadValues<long>(3), reader.ReadValues<double>(2));
        Require(counts is [> 0, >= 0, >= 0] && trials is [> 0, >= 0], "Its intake is out of range.");
        return new(counts[0], trials[0], Outcomes: counts[1], Trials: trials[1], NewPairs: counts[2]);
    }

    private static double ReadGrowth(ref ByteReader reader) => reader.ReadValues<double>(1) is [>= 1 and double growth]
        ? growth
        : throw new InvalidDataException("Its growth is out of range.");

    private static Ignorance ReadIgnorance(ref ByteReader reader) =>
        reader.ReadValues<double>(2) is [>= 0 and double hiddenVariance, > 0 and double trials]
            ? new(hiddenVariance, trials)
            : throw new InvalidDataException("Its ignorance is out of range.");

    private static TrainingColumns ReadColumns(ref ByteReader reader) => new(
        Label: reader.ReadText(),
        User: reader.ReadText(),
        Item: reader.ReadText(),
        Trials: reader.ReadText() is not "" and string name ? name : null);

    private static OwnPartPrior ReadOwnParts(ref ByteReader reader)
    {
        (float[] sizes, int mostCells) = (reader.ReadValues<float>(3), reader.ReadCount(int.MaxValue));
        Require(sizes is [> 0 and <= 1, > 0, >= 0 and <= 1] && mostCells > 0, "Its own parts are out of range.");
        return new(Dispersion: sizes[0], Luck: sizes[1], mostCells) { Doubt = sizes[2] > 0 ? sizes[2] : null };
    }

    private static void WriteCovariances(ByteWriter writer, string name, Population? side, int count)
    {
        if (side is not { Members: not null, Updated.IsEmpty: false })
        {
            return;
        }

        int[] ids = [.. Enumerable.Range(0, count).Where(index => side[index].Covariance is not null)];
        writer.WriteText(name);
        writer.WriteCount(ids.Length);
        foreach (int index in ids)
        {
            writer.WriteCount(index);
            writer.WriteValues<float>(side[index].Covariance);
        }
    }

    private static Beliefs ReadCovariances(ref ByteReader reader, ModelState state, bool ofUsers)
    {
        Beliefs beliefs = Details(state);
        Population side = ofUsers ? beliefs.Users : beliefs.Items;
        int count = (ofUsers ? state.Users : state.Items).Count;
        List<(int, IdPosterior?)> ids = [];
        for (int left = reader.ReadCount(count); left > 0; left--)
        {
            int index = reader.ReadCount(count - 1);
            ids.Add((index, side[index] with { Covariance = reader.ReadLower(beliefs.Rank) }));
        }

        side = side with { Updated = side.Updated.With(ids) };
        return ofUsers ? beliefs with { Users = side } : beliefs with { Items = side };
    }
}
