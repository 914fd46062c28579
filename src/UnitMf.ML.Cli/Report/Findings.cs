using MathNet.Numerics.Statistics;
using Microsoft.ML;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Report;

/// <summary>Held-out cells of like score: their mean score, their mean value, and that mean's standard error.</summary>
internal sealed record CalibrationBin(double Score, double Value, double StandardError);

/// <summary>The share of held-out values that intervals of one level hold, and their mean width.</summary>
internal sealed record Coverage(double Level, double Share, double Width);

/// <summary>A method's test RMSE after training on more and more cells.</summary>
internal sealed record LearningCurve(Method Method, (int Cells, double Rmse)[] Points);

/// <summary>What the report shows beyond the comparison's figures. Each part takes more training.</summary>
internal sealed class Findings
{
    private const int CalibrationBins = 10;

    private static readonly double[] TrainingShares = [0.125, 0.25, 0.5, 1];
    private static readonly double[] Levels = [0.5, 0.8, 0.9, 0.95];

    private readonly FitSettings _settings;

    /// <param name="data">The cells.</param>
    /// <param name="comparison">The methods' errors on them.</param>
    /// <param name="model">The best method that has intervals, trained on all cells.</param>
    /// <param name="settings">How to train.</param>
    /// <param name="progress">Hears of each part.</param>
    public Findings(
        Dataset data,
        UnitMfComparison comparison,
        UnitMfModelParameters model,
        FitSettings settings,
        ProgressSink progress)
    {
        (Data, Comparison, Cautions, _settings) = (data, comparison, model.Cautions, settings);
        (Best, WithIntervals) = (Method.Find(comparison.Best!.Name)!, Method.Find(model.Method)!);
        var splits = data.Context.Data.SplitCells(data.View, comparison.Protocol, seed: settings.Seed);

        progress(0, "calibration");
        HeldOut[] folds = [.. splits.Select(split => FitFold(Best, split))];
        Calibration = Calibrate(folds.SelectMany(fold => fold.Test.Cells, (fold, cell) =>
            ((double)fold.Model.Predict(cell.User, cell.Item), (double)cell.Label)));

        progress(0.2, "intervals");
        folds = WithIntervals == Best ? folds : [.. splits.Select(split => FitFold(WithIntervals, split))];
        Coverage = Array.ConvertAll(Levels, level => Cover(folds, level));

        progress(0.4, "learning curves");
        Dataset train = Dataset.From(data.Context, splits[0].TrainSet);
        new Random(settings.Seed).Shuffle(train.Cells);
        Curves = [.. new[] { Best, Method.Smf, Method.Emf, Method.Biases }.Distinct()
            .Where(method => comparison.Ranked().Any(result => result.Name == method.Name))
            .Select(method => Learn(method, train, splits[0].TestSet))];

        progress(0.8, "heat maps");
        (BestModel, Skills) = (FitAll(Best), (EmfModelParameters)FitAll(Method.Emf));

        UnitMfModelParameters FitAll(Method method) =>
            method == WithIntervals ? model : method.Fit(data, settings).GetUnitMfModel();
    }

    public Dataset Data { get; }

    public UnitMfComparison Comparison { get; }

    public IReadOnlyList<UnitMfCaution> Cautions { get; }

    public Method Best { get; }

    /// <summary>The best method, trained on all cells.</summary>
    public UnitMfModelParameters BestModel { get; }

    /// <summary>EMF, trained on all cells.</summary>
    public EmfModelParameters Skills { get; }

    public CalibrationBin[] Calibration { get; }

    /// <summary>The best method that has intervals, or SMF if none took part.</summary>
    public Method WithIntervals { get; }

    public Coverage[] Coverage { get; }

    public LearningCurve[] Curves { get; }

    public int Seed => _settings.Seed;

    /// <summary>Deals cells by score into bins of equal size, so that each point is about equally sure.</summary>
    public static CalibrationBin[] Calibrate(IEnumerable<(double Score, double Value)> cells)
    {
        var sorted = cells.OrderBy(cell => cell.Score).ToArray();
        return [.. sorted.Index().GroupBy(cell => (long)cell.Index * CalibrationBins / sorted.Length, cell => cell.Item)
            .Select(bin => new CalibrationBin(
                bin.Average(cell => cell.Score),
                bin.Average(cell => cell.Value),
                bin.Select(cell => cell.Value).StandardDeviation() / Math.Sqrt(bin.Count())))];
    }

    private static Coverage Cover(HeldOut[] folds, double level)
    {
        UnitMfMetrics[] metrics = Array.ConvertAll(folds, fold => fold.Test.Measure(fold.Model, level));
        double Pool(Func<UnitMfMetrics, double> figure) =>
            metrics.Sum(fold => fold.CellCount * figure(fold)) / metrics.Sum(fold => fold.CellCount);
        return new(level, Pool(fold => fold.IntervalCoverage), Pool(fold => fold.MeanIntervalWidth));
    }

    private HeldOut FitFold(Method method, CellSplit split) => new(
        method.Create(Data, _settings).Fit(split.TrainSet).GetUnitMfModel(), Dataset.From(Data.Context, split.TestSet));

    private LearningCurve Learn(Method method, Dataset shuffled, IDataView test) => new(method, [
        .. TrainingShares.Select(share => (int)Math.Ceiling(share * shuffled.Cells.Length)).Distinct().Select(count =>
        {
            IDataView scored = method.Fit(shuffled.With(shuffled.Cells[..count]), _settings).Transform(test);
            return (count, Data.Context.Regression.EvaluateUnitMf(scored).RootMeanSquaredError);
        }),
    ]);

    private sealed record HeldOut(UnitMfModelParameters Model, Dataset Test);
}
