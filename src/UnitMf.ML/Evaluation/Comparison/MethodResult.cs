namespace UnitMf.ML;

/// <summary>How one method did in a comparison.</summary>
public sealed class MethodResult
{
    internal MethodResult(string name, IReadOnlyList<FoldResult> folds, Exception? error)
    {
        Name = name;
        Folds = folds;
        Error = error;
    }

    /// <summary>The method's name.</summary>
    public string Name { get; }

    /// <summary>
    /// Its figures in each fold or round, in the same order for every method. Empty if it failed in any, because a
    /// mean over fewer folds could not be compared with the others.
    /// </summary>
    public IReadOnlyList<FoldResult> Folds { get; }

    /// <summary>Why the method failed, or null if it did not.</summary>
    public Exception? Error { get; }

    /// <summary>The mean of <see cref="FoldResult.FitTime"/>, or zero if the method failed.</summary>
    public TimeSpan MeanFitTime => TimeSpan.FromTicks(Folds.Sum(fold => fold.FitTime.Ticks) / Math.Max(1, Folds.Count));

    /// <inheritdoc cref="UnitMfMethod.Ignored"/>
    internal IReadOnlyList<string> Ignored { get; init; } = [];

    /// <summary>The settings that a search chose in the folds, each once.</summary>
    internal string Settings => string.Join(" / ", Folds.Select(fold => fold.Setting).Distinct());

    /// <summary>Summarises a figure on the training cells.</summary>
    /// <param name="figure">Picks the figure, as in <c>m => m.RootMeanSquaredError</c>.</param>
    public Estimate Training(Func<UnitMfMetrics, double> figure) =>
        Estimate.Of(Folds.Select(fold => fold.Training).Select(figure));

    /// <summary>Summarises a figure on the test cells.</summary>
    /// <param name="figure">Picks the figure, as in <c>m => m.PrecisionAt[5]</c>.</param>
    public Estimate Test(Func<UnitMfMetrics, double> figure) =>
        Estimate.Of(Folds.Select(fold => fold.Test).Select(figure));

    /// <summary>
    /// Summarises this method's test figure minus another's, fold by fold. A hard fold is hard for both, so this
    /// standard error is the one that tells a real difference from noise.
    /// </summary>
    /// <param name="other">Another method of the same comparison.</param>
    /// <param name="figure">Picks the figure.</param>
    public Estimate TestDifferenceFrom(MethodResult other, Func<UnitMfMetrics, double> figure)
    {
        ArgumentNullException.ThrowIfNull(other);
        ArgumentNullException.ThrowIfNull(figure);
        return Estimate.Of(Folds.Zip(other.Folds, (ours, theirs) => figure(ours.Test) - figure(theirs.Test)));
    }
}

/// <summary>How one method did in one fold, round or period.</summary>
public sealed class FoldResult
{
    internal FoldResult(UnitMfMetrics training, UnitMfMetrics test, TimeSpan fitTime, string? setting)
    {
        Training = training;
        Test = test;
        FitTime = fitTime;
        Setting = setting;
    }

    /// <summary>The figures on the cells that the model was trained on. They measure fit, not prediction.</summary>
    public UnitMfMetrics Training { get; }

    /// <summary>The figures on the held-out cells, with the training mean in place of any NaN score.</summary>
    public UnitMfMetrics Test { get; }

    /// <summary>In a back-test, the earliest date among the held-out cells; otherwise null.</summary>
    public DateTime? Period { get; internal init; }

    /// <summary>In a back-test, the figures on held-out cells whose pairs have training cells; else null.</summary>
    public UnitMfMetrics? TestTried { get; internal init; }

    /// <summary>The same for the other held-out cells. Where a part has no cells, its errors are NaN.</summary>
    public UnitMfMetrics? TestUntried { get; internal init; }

    /// <summary>The time that it took to get the model, any search included.</summary>
    public TimeSpan FitTime { get; }

    /// <summary>The setting that the search chose, as text, or null if the method has no search.</summary>
    public string? Setting { get; }
}
