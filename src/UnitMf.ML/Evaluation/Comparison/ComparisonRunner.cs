using System.Diagnostics;
using Microsoft.ML;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Evaluation;

/// <summary>Runs every method on every split.</summary>
internal static class ComparisonRunner
{
    public static UnitMfComparison Run(IDataView data, UnitMfMethod[] methods, UnitMfComparisonOptions options)
    {
        CheckNames(methods);
        var cells = LabelledCells.Read(data, options);
        Fold[] folds = cells.Split(options.Protocol, options.Seed);
        MethodRun[] runs = Array.ConvertAll(methods, method => new MethodRun(method, folds.Length));
        int steps = methods.Length * folds.Length, started = 0;
        var reporting = new Lock();
        new Workers(options.FitsAtOnce).ForEachBlock(steps, _ =>
        {
            MethodRun run;
            int fold;
            lock (reporting)
            {
                // The steps start in order, so that the first methods' results come first.
                (run, fold) = (runs[started / folds.Length], started % folds.Length);
                if (run.Error is null)
                {
                    options.Progress?.Report(new ComparisonProgress(run.Method.Name, started, steps));
                }

                started++;
            }

            Exception? error = run.Error
                ?? Attempt.Run(
                    () => run.Folds[fold] = Run(run.Method, folds[fold], options), options.CancellationToken);
            lock (reporting)
            {
                run.Error ??= error;
                if (++run.Ended == folds.Length)
                {
                    options.OnResult?.Invoke(run.ToResult());
                }
            }
        });
        return new UnitMfComparison(Array.ConvertAll(runs, run => run.ToResult()), options)
        {
            CellCount = cells.Count,
            UserCount = cells.UserCount,
            ItemCount = cells.ItemCount,
            MeanValue = cells.MeanValue,
            SkippedRowCount = cells.SkippedRowCount,
        };
    }

    private static FoldResult Run(UnitMfMethod method, Fold fold, UnitMfComparisonOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        if (method == UnitMfMethod.LastRate)
        {
            return fold.Measure(fold.LastRates(), options, Stopwatch.GetElapsedTime(start), setting: null);
        }

        Candidate chosen = SettingSearch.Choose(method.Candidates, fold.Training, options);
        ITransformer model = chosen.Estimator.Fit(fold.Training.Data);
        TimeSpan fitTime = Stopwatch.GetElapsedTime(start);
        return fold.Measure(cells => cells.Ask(model, options.ScoreColumnName), options, fitTime, chosen.Setting);
    }

    private static void CheckNames(UnitMfMethod[] methods)
    {
        if (methods.Length == 0)
        {
            throw new ArgumentException("There is nothing to compare. Give at least one method.", nameof(methods));
        }

        var names = new HashSet<string>();
        foreach (UnitMfMethod method in methods)
        {
            ArgumentNullException.ThrowIfNull(method, nameof(methods));
            if (!names.Add(method.Name))
            {
                throw new ArgumentException(
                    $"Two methods are named '{method.Name}'. Give each its own name.", nameof(methods));
            }
        }
    }

    /// <summary>One method's folds so far. After a failure the rest are not tried.</summary>
    private sealed class MethodRun(UnitMfMethod method, int foldCount)
    {
        public UnitMfMethod Method => method;

        public FoldResult[] Folds { get; } = new FoldResult[foldCount];

        public int Ended { get; set; }

        public Exception? Error { get; set; }

        public MethodResult ToResult() => Error is null
            ? new MethodResult(method.Name, Folds, null) { Ignored = method.Ignored }
            : new MethodResult(method.Name, [], Error);
    }
}
