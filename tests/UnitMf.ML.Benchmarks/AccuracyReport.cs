using System.Globalization;
using MathNet.Numerics.Statistics;
using Microsoft.ML;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>Test RMSE with default options on each real set, and how it moves with seed, rank and sweeps.</summary>
internal static class AccuracyReport
{
    private const int Seeds = 5, HighRank = 128, SweepFactor = 3;

    public static void Print()
    {
        string path = Path.Combine(CellSet.Folder, "peers.csv");
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        var sets = lines[1..].Select(line => (
            Name: line[0],
            Cells: CellSet.Load(line[0]),
            Peers: lines[0].Zip(line).ToDictionary(pair => pair.First, pair => pair.Second))).ToArray();
        string[] peers = ["biases", "libmf_default", "libmf_tuned", "libfm_mcmc"];

        foreach (string method in Contenders.Methods)
        {
            Markdown.Table(
                $"{method}, mean of {Seeds} seeds",
                [
                    "Set", .. peers, method, "Over best peer", "Rank",
                    "Range over seeds", $"Rank {HighRank}", $"{SweepFactor}× sweeps",
                ]);
            var ratios = new List<double>();
            foreach ((string name, CellSet cells, Dictionary<string, string> peer) in sets)
            {
                IDataView view = cells.ToCachedView();
                UnitMfModelParameters[] models = [.. Enumerable.Range(1, Seeds).Select(seed => Fit(seed))];
                double[] errors = Array.ConvertAll(models, cells.TestError);
                ratios.Add(errors.Average() / double.Parse(peer["best_peer"], CultureInfo.InvariantCulture));
                Markdown.Row(
                [
                    name, .. peers.Select(column => peer[column]),
                    $"{errors.Average():F4}", $"{ratios[^1]:F3}", $"{models[0].Rank}",
                    $"{(errors.Max() / errors.Min()) - 1:0.0%}",
                    Change(Fit(seed: 1, rank: HighRank)),
                    Change(Fit(seed: 1, sweeps: SweepFactor * models[0].LossPerIteration.Count)),
                ]);

                UnitMfModelParameters Fit(int seed, int? rank = null, int? sweeps = null) =>
                    Contenders.Create(method, cells, seed, rank, sweeps: sweeps).Fit(view).GetUnitMfModel();

                string Change(UnitMfModelParameters model) =>
                    $"{(cells.TestError(model) / errors[0]) - 1:+0.0%;-0.0%;0.0%}";
            }

            Console.WriteLine($"\nGeometric mean over the best peer: {ratios.GeometricMean():F3}");
        }
    }
}
