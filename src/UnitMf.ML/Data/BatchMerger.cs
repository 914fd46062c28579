using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>
/// Puts what several readers of one view collected back in the view's order, by ML.NET's batch numbers. Cells and ids
/// then stand exactly as one reader would have left them.
/// </summary>
internal static class BatchMerger
{
    /// <summary>Numbers all ids in the two empty indexers, and returns the renumbered cells in order.</summary>
    [MethodImpl(Hot.Loop)]
    public static List<CellRun> Merge(RowReader[] readers, IdIndexer users, IdIndexer items, Workers workers)
    {
        Source[] sources = Array.ConvertAll(readers, reader => new Source(reader));
        var runs = new List<CellRun>(readers.Sum(reader => reader.Runs.Count));
        while (Earliest(sources) is { } source)
        {
            RowReader reader = source.Reader;
            RowBatch last = source.Taken == 0 ? default : reader.Batches[source.Taken - 1];
            RowBatch batch = reader.Batches[source.Taken++];
            runs.AddRange(CollectionsMarshal.AsSpan(reader.Runs)[last.RunsEnd..batch.RunsEnd]);
            for (int user = last.UsersEnd; user < batch.UsersEnd; user++)
            {
                source.Users[user] = users.Adopt(reader.Users, user);
            }

            for (int item = last.ItemsEnd; item < batch.ItemsEnd; item++)
            {
                source.Items[item] = items.Adopt(reader.Items, item);
            }
        }

        workers.ForEachBlock(sources.Length, index => sources[index].Renumber());
        return runs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Source? Earliest(Source[] sources)
    {
        Source? earliest = null;
        foreach (Source source in sources)
        {
            if (source.Taken < source.Reader.Batches.Count && (earliest is null || source.Next < earliest.Next))
            {
                earliest = source;
            }
        }

        return earliest;
    }

    /// <summary>A reader, and the final number of each id that it met.</summary>
    private sealed class Source(RowReader reader)
    {
        public RowReader Reader => reader;

        public int[] Users { get; } = new int[reader.Users.Count];

        public int[] Items { get; } = new int[reader.Items.Count];

        public int Taken { get; set; }

        public long Next => reader.Batches[Taken].Number;

        [MethodImpl(Hot.Loop)]
        public void Renumber()
        {
            foreach (CellRun run in reader.Runs)
            {
                foreach (ref RawCell cell in run.Cells)
                {
                    (cell.User, cell.Item) = (Users[cell.User], Items[cell.Item]);
                }
            }

            reader.Runs.Clear();
        }
    }
}
