using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>Reads the body of a model of any version, and checks every index that scoring will trust.</summary>
internal static class ModelBodyReader
{
    public static BoundModel Read(ByteReader reader, int version)
    {
        string method = reader.ReadText();
        int rank = reader.ReadCount(reader.Remaining);
        ModelSide users = ReadSide(ref reader, rank), items = ReadSide(ref reader, rank);
        var state = new ModelState(
            users,
            items,
            Constants: reader.ReadList<double>(),
            OverallRate: reader.ReadValues<float>(1)[0],
            PairsFormat.Read(ref reader, users.Count, items.Count, version),
            new TrainingHistory(reader.ReadList<double>(), Converged: reader.ReadFlag()))
        {
            Beliefs = BeliefsFormat.Read(ref reader, rank, users, items, version),
        };
        IdBinding user = ReadBinding(ref reader, users.Count), item = ReadBinding(ref reader, items.Count);
        (IntervalBinding? intervals, string? time) = (null, null);
        if (version > 1)
        {
            state = state with
            {
                Users = users with { Attributes = AttributesFormat.Read(ref reader, state.Beliefs?.Users) },
                Items = items with { Attributes = AttributesFormat.Read(ref reader, state.Beliefs?.Items) },
            };
            (state, intervals, time) = NotesFormat.Read(ref reader, state);
        }
        else
        {
            static bool AreDates(IdBinding binding, ModelSide side) =>
                binding.Keys is not null && DateIds.FromInvariant(side.Ids.GetSpan(0)) is not null;
            state = state.WithDates(AreDates(user, users), AreDates(item, items));
        }

        state = version > 2 ? SectionsFormat.Read(ref reader, state) : state;
        Require(reader.Remaining == 0, "There are bytes after its end.");
        Require(state.OverallRate is >= 0 and <= 1, "The overall rate is outside [0,1].");

        UnitMfModelParameters model = ModelKinds.Create(method, state)
            ?? throw new InvalidDataException("It names no known method.");
        Require(
            model.Family is not { } family
                || (Accepts(family.Users, users.Table) && Accepts(family.Items, items.Table)),
            $"{method}'s constraints do not hold.");
        Require(intervals is null || model.HasIntervals, "It has a level for intervals, and no spreads.");
        Require(state.Beliefs is null || model.Family is not null, $"{method} has no beliefs.");
        return new BoundModel(version > 2 ? model : Migrate(model, user, item), user, item)
        { Intervals = intervals, TimeColumnName = time };
    }

    /// <summary>
    /// Gives a model of an earlier version what updates need, and changes no score. If it has trials and pairs, it
    /// starts to keep records with its first update.
    /// </summary>
    private static UnitMfModelParameters Migrate(UnitMfModelParameters model, IdBinding user, IdBinding item)
    {
        ModelState state = model.State;
        long cells = Math.Max(1, state.Tried.OfUsers.Fitted.Sum(count => (long)count));
        bool keepsRecords = model is { HasIntervals: true, UsesTrials: true, HasSeenPairs: true };
        return model.With(state with
        {
            Beliefs = keepsRecords ? state.Beliefs! with { OwnParts = OwnPartFit.Guess(model) } : state.Beliefs,
            Intake = new(cells, cells * (double)(state.Beliefs?.Noise.TypicalTrials ?? 1)),
            Columns = new(DefaultColumns.Label, user.ColumnName, item.ColumnName, Trials: null),
        });
    }

    private static bool Accepts(SideLayout layout, ParameterTable table) =>
        Enumerable.Range(0, table.Count).All(index => layout.Accepts(table[index], table.BiasOf(index)));

    private static ModelSide ReadSide(ref ByteReader reader, int rank)
    {
        int count = reader.ReadCount(reader.Remaining), trainedCount = reader.ReadCount(count);
        Require(trainedCount > 0, "A side of the matrix is empty.");
        IdMap ids = reader.ReadIds(count);
        float[] factors = reader.ReadValues<float>((long)count * rank), biases = reader.ReadList<float>();
        Require(biases.Length == 0 || biases.Length == count, "The biases do not match the ids.");
        var table = new FactorTable(rank, factors, biases is [] ? new float[count] : biases);
        return new ModelSide(ids, new(table), trainedCount);
    }

    private static IdBinding ReadBinding(ref ByteReader reader, int idCount)
    {
        string columnName = reader.ReadText();
        var kind = (IdKind)reader.ReadCount((int)IdKind.Key);
        if (kind != IdKind.Key)
        {
            return new IdBinding(columnName, kind, Keys: null);
        }

        ulong keyCount = reader.ReadNumber();
        var runs = new KeyMap.Run[reader.ReadCount(idCount)];
        foreach (ref KeyMap.Run run in runs.AsSpan())
        {
            ulong firstKey = reader.ReadNumber();
            int firstIndex = reader.ReadCount(idCount);
            run = new KeyMap.Run(firstKey, firstIndex, Length: reader.ReadCount(idCount - firstIndex));
        }

        return new IdBinding(columnName, kind, new KeyMap(keyCount, runs));
    }
}
