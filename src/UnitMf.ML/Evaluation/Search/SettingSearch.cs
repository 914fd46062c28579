using System.Runtime.ExceptionServices;
using Microsoft.ML;

namespace UnitMf.ML.Evaluation;

/// <summary>Judges settings by RMSE on validation cells held out of the cells that it is given.</summary>
internal static class SettingSearch
{
    public static SearchResult<TSetting> Run<TSetting>(
        IDataView data,
        TSetting[] settings,
        Func<TSetting, IEstimator<ITransformer>> createEstimator,
        UnitMfComparisonOptions options)
    {
        Candidate[] candidates = Candidate.For(settings, createEstimator);
        var cells = LabelledCells.Read(data, options);
        SearchTrial<TSetting>[] trials = Try(settings, candidates, cells, options, options.Progress);
        SearchTrial<TSetting> best = Best(trials);
        ITransformer model = candidates[Array.IndexOf(trials, best)].Estimator.Fit(cells.Data);
        return new SearchResult<TSetting>(trials, best, model);
    }

    public static Candidate Choose(
        IReadOnlyList<Candidate> candidates, LabelledCells cells, UnitMfComparisonOptions options) =>
        candidates is [var only] ? only : Best(Try(candidates, candidates, cells, options, progress: null)).Setting;

    private static SearchTrial<TSetting>[] Try<TSetting>(
        IReadOnlyList<TSetting> settings,
        IReadOnlyList<Candidate> candidates,
        LabelledCells cells,
        UnitMfComparisonOptions options,
        IProgress<ComparisonProgress>? progress)
    {
        Fold[] folds = cells.Split(options.ValidationProtocol, options.Seed);
        var errorsOnly = new UnitMfEvaluationOptions { Cutoffs = [] };
        var trials = new SearchTrial<TSetting>[candidates.Count];
        foreach (var (index, (setting, estimator)) in candidates.Index())
        {
            progress?.Report(new ComparisonProgress(setting ?? "", index, candidates.Count));
            double[] errors = [];
            Exception? failure = Attempt.Run(() => errors = Array.ConvertAll(folds, Rmse), options.CancellationToken);
            trials[index] = new SearchTrial<TSetting>(settings[index], Estimate.Of(errors), failure);

            double Rmse(Fold fold)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                ITransformer model = estimator.Fit(fold.Training.Data);
                return fold.MeasureTest(fold.Test.Ask(model, options.ScoreColumnName), errorsOnly).RootMeanSquaredError;
            }
        }

        return trials;
    }

    /// <summary>The first trial with the lowest RMSE. If all failed, throws what the first one threw.</summary>
    private static SearchTrial<TSetting> Best<TSetting>(SearchTrial<TSetting>[] trials)
    {
        var best = trials.MinBy(trial => (trial.Error is not null, trial.ValidationRootMeanSquaredError.Mean))!;
        if (best.Error is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
        }

        return best;
    }
}
