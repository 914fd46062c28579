using System.Diagnostics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Cluster;
using UnitMf.ML.ClusterSample;
using UnitMf.ML.Data;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Benchmarks;

/// <summary>One fit on local workers, beside the same in one process. Each side has fresh processes.</summary>
internal static class ClusterReport
{
    public const string OneProcess = "cluster-one-process";

    private const int Workers = 3, Sweeps = 10, CellsPerUser = 100, CellsPerItem = 1000;

    public static async Task PrintAsync(int cells, int partitions)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("unitmf-bench-");
        try
        {
            string file = SyntheticCells.Write(folder, cells / CellsPerUser, CellsPerUser, cells / CellsPerItem);
            Markdown.Table(
                $"Synthetic, {cells:N0} cells in {new FileInfo(file).Length / 1e6:F0} MB, " +
                $"SMF at rank {SpeedReport.Rank} for {Sweeps} sweeps",
                "Fit", "Time", "To the first sweep's end", "A sweep", "Sent a sweep", "Last loss", "Peak memory");
            Console.Write(Child.Run(Child.Self, OneProcess, file).Output);
            await FitOnWorkersAsync(file, partitions);

            var clock = Stopwatch.StartNew();
            new CellFileReader(new([file], ',', new SmfTrainer.Options().Columns, 1, Partitions: []), default)
                .Read((_, _, _, _, _) => { });
            Console.WriteLine($"\nA worker that keeps no line passes over all in {clock.Elapsed.TotalSeconds:F0} s.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>It reads as a worker does, which takes less memory than a view would, and has one partition.</summary>
    public static void FitHere(string file)
    {
        var watch = new Watch(() => 0);
        ITransformer fitted = ((IUnitMfTrainer)Trainer(partitions: 1, watch)).Fit((names, threads) =>
            new CellList(hasTrials: false, new CellFileReader(new([file], ',', names, 1, [0]), default).Read)
                .MoveToTrainingSet(new MLContext().Data.LoadFromEnumerable<NamedCell>([]).Schema, names, threads));
        watch.Print("One process", fitted, Megabytes(Process.GetCurrentProcess()));
    }

    private static async Task FitOnWorkersAsync(string file, int partitions)
    {
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync();
        LocalWorker[] workers =
            [.. Enumerable.Range(0, Workers).Select(_ => new LocalWorker("--coordinator", $"{coordinator.EndPoint}"))];
        var watch = new Watch(() => coordinator.BytesTransferred);
        ITransformer fitted =
            await coordinator.FitAsync(
                Trainer(partitions, watch), new ClusterJob { Files = [file], Workers = Workers });
        watch.Print(
            $"{Workers} workers, {partitions} partitions",
            fitted,
            $"{string.Join(", ", workers.Select(worker => Megabytes(worker.Process)))}; " +
                $"coordinator {Megabytes(Process.GetCurrentProcess())}");
        await Task.WhenAll(workers.Select(worker => worker.DisposeAsync().AsTask()));
    }

    private static string Megabytes(Process process) => $"{Child.PeakOf(process) / 1e6:F0} MB";

    private static SmfTrainer Trainer(int partitions, Watch watch) =>
        new MLContext(seed: 1).Regression.Trainers.Smf(new SmfTrainer.Options
        {
            Rank = SpeedReport.Rank,
            MaximumNumberOfIterations = Sweeps,
            ConvergenceTolerance = 0,
            NumberOfPartitions = partitions,
            Progress = watch,
        });

    /// <summary>Notes the time and the traffic after each sweep.</summary>
    private sealed class Watch(Func<long> traffic) : IProgress<UnitMfProgress>
    {
        private readonly Stopwatch _clock = Stopwatch.StartNew();
        private readonly List<(double Seconds, long Bytes)> _sweeps = [];

        public void Report(UnitMfProgress value) => _sweeps.Add((_clock.Elapsed.TotalSeconds, traffic()));

        public void Print(string name, ITransformer fitted, string memory)
        {
            var steps = _sweeps.Zip(
                _sweeps.Skip(1), (from, to) => (Seconds: to.Seconds - from.Seconds, Bytes: to.Bytes - from.Bytes));
            Markdown.Row(
                name, $"{_clock.Elapsed.TotalSeconds:F0} s", $"{_sweeps[0].Seconds:F0} s",
                $"{Trial.Median(steps, step => step.Seconds):F1} s",
                $"{Trial.Median(steps, step => step.Bytes) / 1e6:F0} MB",
                $"{fitted.GetUnitMfModel().LossPerIteration[^1]:F5}", memory);
        }
    }
}
