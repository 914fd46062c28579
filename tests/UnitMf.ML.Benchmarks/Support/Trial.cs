using System.Diagnostics;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>One timed fit, or the medians of several.</summary>
internal sealed record Trial(double Seconds, double Error, int Iterations)
{
    /// <summary>Times the whole of <c>Fit</c>, reading the data included.</summary>
    public static Trial Of(IEstimator<ITransformer> trainer, IDataView view, CellSet cells)
    {
        long start = Stopwatch.GetTimestamp();
        ITransformer fitted = trainer.Fit(view);
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        UnitMfModelParameters model = fitted.GetUnitMfModel();
        return new Trial(time.TotalSeconds, cells.TestError(model), model.LossPerIteration.Count);
    }

    /// <summary>Runs the contenders in turn, round after round, so that any drift of the machine meets all.</summary>
    public static Trial[] Interleave(int warmUps, int runs, params Func<Trial>[] contenders)
    {
        Trial[][] rounds = [.. Enumerable.Range(0, warmUps + runs).Select(_ => Array.ConvertAll(contenders, Run))];
        return
        [
            .. from index in Enumerable.Range(0, contenders.Length)
               let trials = rounds[warmUps..].Select(round => round[index])
               select new Trial(
                   Median(trials, trial => trial.Seconds),
                   Median(trials, trial => trial.Error),
                   trials.First().Iterations),
        ];

        static Trial Run(Func<Trial> contender)
        {
            GC.Collect();
            return contender();
        }
    }

    public static double Median<T>(IEnumerable<T> runs, Func<T, double> figure) =>
        MathNet.Numerics.Statistics.Statistics.Median(runs.Select(figure));

    /// <summary>The median seconds of jobs that take turns.</summary>
    public static double[] Time(int rounds, params Action[] jobs) =>
    [
        .. Interleave(warmUps: 3, rounds, [.. jobs.Select(job => (Func<Trial>)(() =>
        {
            long start = Stopwatch.GetTimestamp();
            job();
            return new Trial(Stopwatch.GetElapsedTime(start).TotalSeconds, Error: 0, Iterations: 0);
        }))]).Select(trial => trial.Seconds),
    ];
}
