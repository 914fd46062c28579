using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>Reads the body of a model, and checks every index that scoring will trust.</summary>
internal static class ModelBodyReader
{
    public static BoundModel Read(ByteReader reader)
    {
        string method = reader.ReadText();
        int rank = reader.ReadCount(reader.Remaining);
        ModelSide users = ReadSide(ref reader, rank), items = ReadSide(ref reader, rank);
        var state = new ModelState(
            users,
            items,
            Constants: reader.ReadList<double>(),
            OverallRate: reader.ReadValues<float>(1)[0],
            ReadSeen(ref reader, users.Count, items.Count),
            new TrainingHistory(reader.ReadList<double>(), Converged: reader.ReadCount(1) == 1))
        {
            Beliefs = ReadBeliefs(ref reader, rank),
        };
        IdBinding user = ReadBinding(ref reader, users.Count), item = ReadBinding(ref reader, items.Count);
        Require(reader.Remaining == 0, "There are bytes after its end.");
        Require(state.OverallRate is >= 0 and <= 1, "The overall rate is outside [0,1].");
        Require(method != EmfModelParameters.Name || EmfConstraints.HoldFor(state), "EMF's constraints do not hold.");

        UnitMfModelParameters model = ModelKinds.Create(method, state)
            ?? throw new InvalidDataException("It names no known method.");
        return new BoundModel(model, user, item);
    }

    private static ModelSide ReadSide(ref ByteReader reader, int rank)
    {
        int count = reader.ReadCount(reader.Remaining), trainedCount = reader.ReadCount(count);
        Require(trainedCount > 0, "A side of the matrix is empty.");
        int[] starts = reader.ReadStarts(count);
        var ids = new IdMap(reader.ReadChars(starts[^1]), starts);
        float[] factors = reader.ReadValues<float>((long)count * rank), biases = reader.ReadList<float>();
        Require(biases.Length == 0 || biases.Length == count, "The biases do not match the ids.");
        var table = new FactorTable(rank, factors, biases is [] ? new float[count] : biases);
        return new ModelSide(ids, table, trainedCount);
    }

    private static SeenPairs ReadSeen(ref ByteReader reader, int userCount, int itemCount)
    {
        int[] starts = reader.ReadStarts(userCount);
        uint[] words = reader.ReadValues<uint>(PackedIntegers.WordCount(starts[^1], itemCount));
        var items = new PackedIntegers(words, itemCount);
        for (int cell = 0; cell < starts[^1]; cell++)
        {
            Require(items[cell] < itemCount, "A cell names an item that is not there.");
        }

        return new SeenPairs(starts, items, itemCount);
    }

    private static Beliefs? ReadBeliefs(ref ByteReader reader, int modelRank)
    {
        int rank = reader.ReadCount(modelRank);
        if (rank == 0)
        {
            return null;
        }

        float[] noise = reader.ReadValues<float>(3);
        Require(noise is [> 0, >= 0, >= 1], "The noise level is out of range.");
        return new Beliefs(
            new NoiseLevel(noise[0], noise[1], noise[2]),
            ReadPopulation(ref reader, rank),
            ReadPopulation(ref reader, rank));
    }

    private static Population ReadPopulation(ref ByteReader reader, int rank) => new(
        Mean: reader.ReadValues<float>(rank),
        Covariance: reader.ReadValues<float>(rank * (rank + 1L) / 2),
        Shape: reader.ReadValues<float>(rank * (rank + 1L) / 2),
        Spread: reader.ReadValues<float>(1)[0]);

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
