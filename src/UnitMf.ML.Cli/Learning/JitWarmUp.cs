using Microsoft.ML;

namespace UnitMf.ML.Cli.Learning;

/// <summary>
/// Trains and saves a tiny model on another core while a large file is read. Compiling that code takes as long as a fit
/// of a million cells, and is then done by the time it is needed.
/// </summary>
internal static class JitWarmUp
{
    private const int LeastBytes = 4 << 20;

    private const int Side = 20;

    /// <summary>The task is to be awaited before the process ends, since saving makes a temporary folder.</summary>
    public static Task Start(Method method, string path) =>
        Environment.ProcessorCount > 1 && File.Exists(path) && new FileInfo(path).Length >= LeastBytes
            ? Task.Run(() => Run(method))
            : Task.CompletedTask;

    private static void Run(Method method)
    {
        IEnumerable<Cell> cells =
            from user in Enumerable.Range(0, Side)
            from item in Enumerable.Range(0, Side)
            select new Cell { User = $"{user}", Item = $"{item}", Label = user * item % 7 / 7f };
        var data = Dataset.From(new MLContext(), cells, hasTrials: false);
        ITransformer fitted = method.FitOnce(data, new FitSettings(Seed: 0, CancellationToken.None) { Threads = 1 });
        ModelFile.Save(fitted.GetUnitMfModel(), data.SavedSchema, new MemoryStream());
    }
}
