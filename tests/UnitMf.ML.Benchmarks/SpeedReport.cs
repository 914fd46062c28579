using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>The time of a whole warm <c>Fit</c>, side by side with a peer's.</summary>
internal static class SpeedReport
{
    public const int Rank = 16;

    private const int PeerEpochs = 20;
    private const float PeerPenalty = 0.01f;

    private static readonly int[] s_threads = [1, 2];

    public static OrderedDictionary<string, Action> Parts { get; } = new()
    {
        ["dense"] = () => Print("jester", CellSet.Load("jester"), warmUps: 2, runs: 9),
        ["sparse"] = () => Print(
            "Synthetic, a million users with 5 cells each", Synthetic.Create(1_000_000, 5, 1000), warmUps: 0, runs: 3),
        ["first"] = FirstFit.Print,
        ["scale"] = () => ScaleReport.Print(runs: 5, Enum.GetValues<ScaleReport.Extra>(), 1_000_000, 10_000_000),
        ["model"] = ModelMemoryReport.Print,
        ["assign"] = PlanReport.PrintSpeed,
        ["update"] = UpdateSpeedReport.Print,
        ["time"] = TimeReport.PrintSpeed,
        ["tool"] = ToolReport.Print,
    };

    private static void Print(string title, CellSet cells, int warmUps, int runs)
    {
        IDataView view = cells.ToCachedView();
        (string Name, Func<int, Trial> Run)[] contenders =
            [Peer(cells, view), Ours("SMF", Rank), Ours("EMF", Rank), Ours("SMF", rank: null)];
        IEnumerable<Func<Trial>> fits =
            from contender in contenders from threads in s_threads select (Func<Trial>)(() => contender.Run(threads));
        Trial[] medians = Trial.Interleave(warmUps, runs, [.. fits]);

        Markdown.Table(
            $"{title}: medians of {runs} runs",
            "Method", "Test RMSE", "Passes", "1 thread", "Over peer", "2 threads", "Over peer", "Speed-up");
        foreach ((int index, (string name, _)) in contenders.Index())
        {
            (Trial one, Trial two) = (medians[2 * index], medians[(2 * index) + 1]);
            Markdown.Row(
                name, $"{one.Error:F4}", $"{one.Iterations}",
                $"{one.Seconds:F3} s", $"{one.Seconds / medians[0].Seconds:F2}",
                $"{two.Seconds:F3} s", $"{two.Seconds / medians[1].Seconds:F2}",
                $"{one.Seconds / two.Seconds:F2}");
        }

        (string, Func<int, Trial>) Ours(string method, int? rank) => (
            rank is null ? $"{method}, no options" : $"{method}, rank {rank}",
            threads =>
                Trial.Of(Contenders.Create(method, cells.TrialsColumnName, rank: rank, threads: threads), view, cells));
    }

    private static (string, Func<int, Trial>) Peer(CellSet cells, IDataView view)
    {
        if (Environment.GetEnvironmentVariable("LIBMF_PATH") is { Length: > 0 } path)
        {
            var libMf = new LibMf(path);
            return ($"LIBMF, rank {Rank}", threads => libMf.Train(cells, Rank, PeerPenalty, PeerEpochs, threads));
        }

        Console.WriteLine("\nLIBMF_PATH is not set, so the peer is our own managed MF, and not ML.NET's trainer.");
        return ($"Managed MF, rank {Rank}", threads => Trial.Of(ManagedMf(threads), view, cells));

        MfTrainer ManagedMf(int threads) => new MLContext(seed: 1).Regression.Trainers.Mf(new MfTrainer.Options
        {
            Rank = Rank,
            MaximumNumberOfIterations = PeerEpochs,
            NumberOfThreads = threads,

            // LIBMF charges its penalty once a cell; ours is charged once an id, against the mean loss.
            UserRegularization = PeerPenalty / cells.UserCount,
            ItemRegularization = PeerPenalty / cells.ItemCount,
        });
    }
}
