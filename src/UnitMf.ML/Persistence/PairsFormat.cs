using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The parts of a model's bytes that hold its <see cref="TriedPairs"/> and their records.</summary>
internal static class PairsFormat
{
    /// <summary>Whole numbers below this take at most 4 bytes, and mostly 1.</summary>
    private const int MostWhole = 1 << 28;

    /// <param name="writer">Takes the bytes.</param>
    /// <param name="state">The model.</param>
    /// <param name="pairs">Its pairs as one list; null if it has left them out.</param>
    public static void Write(ByteWriter writer, ModelState state, PairList? pairs)
    {
        for (int user = 0; user < state.Users.Count; user++)
        {
            writer.WriteCount(pairs is null ? state.Tried.OfUsers[user] : pairs.Lengths[user]);
        }

        writer.WriteFlag(pairs is not null);
        if (pairs is null)
        {
            for (int item = 0; item < state.Items.Count; item++)
            {
                writer.WriteCount(state.Tried.OfItems[item]);
            }

            return;
        }

        writer.WriteValues<uint>(pairs.Items.Words);
        if (writer.WriteFlag(pairs.Cells is not null))
        {
            for (long entry = 0; entry < pairs.Count; entry++)
            {
                writer.WriteCount(pairs.Cells![entry]);
            }
        }
    }

    public static TriedPairs Read(ref ByteReader reader, int userCount, int itemCount, int version)
    {
        int[] lengths = reader.ReadCounts(userCount);
        long count = lengths.Sum(length => (long)length);
        if (version > 1 && !reader.ReadFlag())
        {
            int[] cellsOfItems = reader.ReadCounts(itemCount);
            Require(cellsOfItems.Sum(cells => (long)cells) == count, "The users and the items have different cells.");
            return new(new(lengths), new(cellsOfItems), Listed: null);
        }

        // Past this, the words could not be counted, let alone be there.
        Require(count <= 8L * reader.Remaining, "The bytes end too early.");
        var items = new PackedIntegers(reader.ReadValues<uint>(PackedIntegers.WordCount(count, itemCount)), itemCount);
        int[]? cells = version > 2 && reader.ReadFlag() ? reader.ReadCounts((int)Math.Min(count, int.MaxValue)) : null;
        (int[] ofUsers, int[] ofItems) = (new int[userCount], new int[itemCount]);
        long entry = 0;
        for (int user = 0; user < userCount; user++)
        {
            for (long end = entry + lengths[user]; entry < end; entry++)
            {
                (int item, long more) = (items[entry], cells?[entry] ?? 1);
                Require(item < itemCount, "A cell names an item that is not there.");
                Require(more > 0, "A tried pair has no cell.");
                ofUsers[user] = (int)Math.Min(ofUsers[user] + more, int.MaxValue);
                ofItems[item] = (int)Math.Min(ofItems[item] + more, int.MaxValue);
            }
        }

        return new(new(ofUsers), new(ofItems), new(lengths, items) { Cells = PairList.PackCells(cells) });
    }

    public static void WriteRecords(ByteWriter writer, RecordColumns records)
    {
        foreach (float[] column in (float[][])[records.Successes, records.Trials])
        {
            if (writer.WriteFlag(Array.TrueForAll(column, number => float.IsInteger(number) && number < MostWhole)))
            {
                Array.ForEach(column, number => writer.WriteCount((int)number));
            }
            else
            {
                writer.WriteValues<float>(column);
            }
        }
    }

    public static TriedPairs ReadRecords(ref ByteReader reader, TriedPairs tried)
    {
        PairList pairs = tried.Listed ?? throw new InvalidDataException("It has records, and no pairs.");
        var records = new RecordColumns(ReadColumn(ref reader, pairs.Count), ReadColumn(ref reader, pairs.Count));
        int entry = 0;
        foreach (int length in pairs.Lengths)
        {
            for (int first = entry; entry < first + length; entry++)
            {
                Require(entry == first || pairs.Items[entry - 1] < pairs.Items[entry], "The records are out of order.");
                float successes = records.Successes[entry], trials = records.Trials[entry];
                Require(successes >= 0 && successes <= trials && trials is 0 or >= 0.5f, "A record is out of range.");
            }
        }

        return tried with { Listed = pairs with { Records = records } };
    }

    private static float[] ReadColumn(ref ByteReader reader, long count) => reader.ReadFlag()
        ? Array.ConvertAll(reader.ReadCounts((int)Math.Min(count, int.MaxValue)), number => (float)number)
        : reader.ReadValues<float>(count);
}
