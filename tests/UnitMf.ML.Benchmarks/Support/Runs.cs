namespace UnitMf.ML.Benchmarks.Support;

/// <summary>Figures that are measured with several seeds.</summary>
internal static class Runs
{
    /// <summary>The mean of each figure over the seeds from 1.</summary>
    public static double[] Mean(int seeds, Func<int, double[]> measure)
    {
        double[][] runs = [.. Enumerable.Range(1, seeds).Select(measure)];
        return [.. runs[0].Select((_, figure) => runs.Average(run => run[figure]))];
    }
}
