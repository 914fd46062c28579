using System.Runtime.InteropServices;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using UnitMf.ML.Benchmarks;
using UnitMf.ML.Numerics;

const string Usage = """
    Run from the root of the checkout:
      accuracy [PART...] plain, attributes, newcomers, benchpress, hard, intervals, planted, trials,
                         records, rates, updates, fold-in, logs, drift, plans, toss-ups, regret, moves,
                         suggestions, untried, noise, settings
      speed [PART...]    time and memory: suite, small, high-rank, sparse, first, scale, model, assign,
                         update, time, tool
      scale CELLS        one fit of that many synthetic cells
      cluster CELLS P    the same on three local workers with P partitions, and in one process
      micro [OPTIONS]    kernels and scoring, under BenchmarkDotNet

    LIBMF_PATH names LIBMF's shared library. UNITMF_DATA names the real data's folder (default ../shared/data).
    UNITMF_BASELINE names another build of the tool, to compare with.
    """;

try
{
    switch (args)
    {
        case ["accuracy", .. string[] parts] when !parts.Except(AccuracyReport.Parts.Keys).Any():
            Print(AccuracyReport.Parts, parts);
            return 0;
        case ["speed", .. string[] parts] when !parts.Except(SpeedReport.Parts.Keys).Any():
            Console.WriteLine(
                $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {VectorWidths.Best}");
            Print(SpeedReport.Parts, parts);
            return 0;
        case ["scale", string text] when int.TryParse(text, out int cells) && cells >= 1000:
            ScaleReport.Print(runs: 1, [ScaleReport.Extra.Nothing], cells);
            return 0;
        case ["cluster", string text, string count]
            when int.TryParse(text, out int cells) && cells >= 1000 && int.TryParse(count, out int partitions):
            await ClusterReport.PrintAsync(cells, partitions);
            return 0;
        case [ClusterReport.OneProcess, string file]:
            ClusterReport.FitHere(file);
            return 0;
        case [FirstFit.Command]:
            FirstFit.RunHere();
            return 0;
        case ["micro", .. string[] options]:
            IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
            return BenchmarkSwitcher.FromAssembly(typeof(SpeedReport).Assembly)
                .Run(options is [] ? ["--filter", "*"] : options, config)
                .Any(summary => summary.Reports.Any(report => !report.Success)) ? 1 : 0;
        default:
            Console.Error.WriteLine(Usage);
            return 2;
    }
}
catch (DirectoryNotFoundException missing)
{
    Console.Error.WriteLine($"Some real data is missing (see UNITMF_DATA in docs/performance.md). {missing.Message}");
    return 1;
}

static void Print(OrderedDictionary<string, Action> all, string[] chosen) =>
    Array.ForEach(chosen is [] ? [.. all.Keys] : chosen, part => all[part]());
