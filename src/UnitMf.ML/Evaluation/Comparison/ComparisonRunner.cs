using System.Diagnostics;
using Microsoft.ML;

namespace UnitMf.ML.Evaluation;

/// <summary>Runs every method on every split.</summary>
internal static class ComparisonRunner
{
    public static UnitMfComparison Run(IDataView data, UnitMfMethod[] methods, UnitMfComparisonOptions options)
    {
        CheckNames(methods);
        var cells = LabelledCells.Read(data, options);
        Fold[] folds = cells.Split(options.Protocol, options.Seed);
        MethodResult[] results =
        [
            .. methods.Select((method, index) => Run(method, folds, options, fold => options.Progress?.Report(
                new ComparisonProgress(method.Name, (index * folds.Length) + fold, methods.Length * folds.Length)))),
        ];
        return new UnitMfComparison(results, options)
        {
            CellCount = cells.Count,
            UserCount = cells.UserCount,
            ItemCount = cells.ItemCount,
            MeanValue = cells.MeanValue,
            SkippedRowCount = cells.SkippedRowCount,
        };
    }

    private static MethodResult Run(
        UnitMfMethod method, Fold[] folds, UnitMfComparisonOptions options, Action<int> reportFold)
    {
        var results = new List<FoldResult>();
        foreach (Fold fold in folds)
        {
            reportFold(results.Count);
            if (Attempt.Run(() => results.Add(Run(method, fold, options)), options.CancellationToken) is { } error)
            {
                return new MethodResult(method.Name, [], error);
            }
        }

        return new MethodResult(method.Name, results, null) { IgnoresAttributes = method.IgnoresAttributes };
    }

    private static FoldResult Run(UnitMfMethod method, Fold fold, UnitMfComparisonOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        Candidate chosen = SettingSearch.Choose(method.Candidates, fold.Training, options);
        ITransformer model = chosen.Estimator.Fit(fold.Training.Data);
        TimeSpan fitTime = Stopwatch.GetElapsedTime(start);
        return new FoldResult(
            fold.MeasureTraining(model, options), fold.MeasureTest(model, options), fitTime, chosen.Setting);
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
}
