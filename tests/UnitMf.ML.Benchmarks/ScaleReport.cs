using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>How SMF's time and peak memory grow with the cells, at a fixed rank and number of sweeps.</summary>
internal static class ScaleReport
{
    private const int Sweeps = 10, CellsPerUser = 100, CellsPerItem = 1000;

    /// <summary>What the cells come with.</summary>
    public enum Extra
    {
        Nothing,
        Trials,

        /// <summary>Seven columns for each user and item, and for a tenth as many again that have no cell.</summary>
        Attributes,
    }

    public static void Print(int runs, Extra[] extras, params int[] sizes)
    {
        Markdown.Table(
            $"Synthetic, rank {SpeedReport.Rank}, {Sweeps} sweeps, " +
            $"{CellsPerUser} cells a user and {CellsPerItem} an item: medians of {runs}",
            "Cells", "With", "Time", "Over first", "Peak memory", "Bytes a cell");
        foreach (Extra extra in extras)
        {
            Func<Trial>[] fits = Array.ConvertAll(sizes, size => Prepare(size, extra));
            Trial[] medians = Trial.Interleave(warmUps: runs > 1 ? 1 : 0, runs, fits);
            foreach ((int size, Func<Trial> fit, Trial median) in sizes.Zip(fits, medians))
            {
                double peak = PeakGrowth(() => fit());
                Markdown.Row(
                    $"{size:N0}", $"{extra}".ToLowerInvariant(), $"{median.Seconds:F2} s",
                    $"{median.Seconds / medians[0].Seconds:F1}", $"{peak / 1e6:F0} MB", $"{peak / size:F1}");
            }
        }
    }

    private static Func<Trial> Prepare(int size, Extra extra)
    {
        CellSet cells = Synthetic.Create(size / CellsPerUser, CellsPerUser, size / CellsPerItem, extra == Extra.Trials);
        IDataView view = cells.ToCachedView();
        Problem? described = extra != Extra.Attributes ? null : new([], [])
        {
            UserAttributes = Describe("User", cells.UserCount),
            ItemAttributes = Describe("Item", cells.ItemCount),
        };
        return () => Trial.Of(
            Contenders.Create(
                "SMF", cells.TrialsColumnName, rank: SpeedReport.Rank, sweeps: Sweeps, problem: described),
            view,
            cells);

        static IDataView Describe(string side, int count) =>
            Synthetic.Attributes(side, Enumerable.Range(0, count + (count / 10)).Select(id => $"{id}"), seed: count);
    }

    /// <summary>How far the working set rises, garbage included, once the heap has given back all it can.</summary>
    public static long PeakGrowth(Action action)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet, peak = before;
        Task task = Task.Factory.StartNew(
            action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!task.Wait(millisecondsTimeout: 5))
        {
            peak = Math.Max(peak, Environment.WorkingSet);
        }

        return peak - before;
    }
}
