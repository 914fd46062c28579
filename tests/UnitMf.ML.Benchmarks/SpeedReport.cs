using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>The time of a whole warm <c>Fit</c>, side by side with a peer's.</summary>
internal static class SpeedReport
{
    public const int Rank = 16;

    private const int PeerEpochs = 20, Threads = 2, SmallCells = 60_000;
    private const float PeerPenalty = 0.01f;

    /// <summary>Each stands for a kind of real table of ratings, and needs about as many sweeps as one.</summary>
    private static readonly (string Name, RatingShape Shape)[] s_suite =
    [
        ("Large", new(Users: 60_000, Items: 10_000, Cells: 4_900_000) { Skew = (1, 1.5), Noise = 0.55, Levels = 10 }),
        ("Medium", new(Users: 6000, Items: 3700, Cells: 900_000) { Skew = (0.95, 1.3) }),
        ("Thin", new(Users: 15_000, Items: 1000, Cells: 300_000)
        {
            Skew = (0.7, 1.1), Rank = 16, Strength = 0.6, Noise = 0.8,
        }),
        ("Full", new(Users: 4000, Items: 135, Cells: 432_000)
        {
            Skew = (0.05, 0.1), Rank = 28, Strength = 0.5, Decay = 0.55, Levels = 6,
        }),
    ];

    public static OrderedDictionary<string, Action> Parts { get; } = new()
    {
        ["suite"] = () => Print(
            s_suite.Select(each => (each.Name, each.Shape.Create())).Prepend(Real("jester")), warmUps: 3, runs: 15),
        ["small"] = () => Print(
            AccuracyReport.Sets().Select(Real).Where(each => each.Cells.Train.Length < SmallCells),
            warmUps: 10,
            runs: 15),
        ["high-rank"] = () => Print([Real("oboe")], warmUps: 1, runs: 5),
        ["sparse"] = () => Print([("A million users", Synthetic.Create(1_000_000, 5, 1000))], warmUps: 0, runs: 3),
        ["first"] = FirstFit.Print,
        ["scale"] = () => ScaleReport.Print(runs: 5, Enum.GetValues<ScaleReport.Extra>(), 1_000_000, 10_000_000),
        ["model"] = ModelMemoryReport.Print,
        ["assign"] = PlanReport.PrintSpeed,
        ["update"] = UpdateSpeedReport.Print,
        ["time"] = TimeReport.PrintSpeed,
        ["tool"] = ToolReport.Print,
    };

    private static (string Name, CellSet Cells) Real(string name) => (name, CellSet.Load(name));

    private static void Print(IEnumerable<(string Name, CellSet Cells)> sets, int warmUps, int runs)
    {
        LibMf? libMf = Environment.GetEnvironmentVariable("LIBMF_PATH") is { Length: > 0 } path ? new(path) : null;
        string peer = libMf is null ? "our own managed MF, since LIBMF_PATH is not set" : "LIBMF";
        Markdown.Table(
            $"Default fits on {Threads} threads, medians of {runs} runs. The peer is {peer}.",
            [
                "Data", "Cells", "Peer", "RMSE",
                .. Contenders.Methods.SelectMany(method => new[] { method, "Over peer", "RMSE", "Sweeps" }),
            ]);
        List<double[]> ratios = [];
        foreach ((string name, CellSet cells) in sets)
        {
            Trial[] medians = Trial.Interleave(warmUps, runs, Fits(cells, libMf));
            ratios.Add(Array.ConvertAll(medians[1..], ours => ours.Seconds / medians[0].Seconds));
            Markdown.Row(
            [
                name, $"{cells.Train.Length:N0}", Time(medians[0]), $"{medians[0].Error:F4}",
                .. medians[1..].Zip(ratios[^1], Describe).SelectMany(columns => columns),
            ]);
        }

        Summarise("Geometric mean", Statistics.GeometricMean);
        Summarise("Worst", Enumerable.Max);

        static string Time(Trial trial) => $"{1000 * trial.Seconds:N0} ms";

        static string[] Describe(Trial trial, double ratio) =>
            [Time(trial), $"{ratio:F2}", $"{trial.Error:F4}", $"{trial.Iterations}"];

        void Summarise(string name, Func<IEnumerable<double>, double> figure) => Markdown.Row(
        [
            name, "", "", "",
            .. Contenders.Methods.SelectMany(
                (_, method) => new[] { "", $"{figure(ratios.Select(row => row[method])):F2}", "", "" }),
        ]);
    }

    /// <summary>The peer's fit, and then each of ours.</summary>
    private static Func<Trial>[] Fits(CellSet cells, LibMf? libMf)
    {
        IDataView view = cells.ToCachedView();
        return
        [
            () => libMf?.Train(cells, Rank, PeerPenalty, PeerEpochs, Threads) ?? Trial.Of(ManagedMf(), view, cells),
            .. Contenders.Methods.Select(method => (Func<Trial>)(() =>
                Trial.Of(Contenders.Create(method, cells.TrialsColumnName, threads: Threads), view, cells))),
        ];

        MfTrainer ManagedMf() => new MLContext(seed: 1).Regression.Trainers.Mf(new MfTrainer.Options
        {
            Rank = Rank,
            MaximumNumberOfIterations = PeerEpochs,
            NumberOfThreads = Threads,

            // LIBMF charges its penalty once a cell; ours is charged once an id, against the mean loss.
            UserRegularization = PeerPenalty / cells.UserCount,
            ItemRegularization = PeerPenalty / cells.ItemCount,
        });
    }
}
