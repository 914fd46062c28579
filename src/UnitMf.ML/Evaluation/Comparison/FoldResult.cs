namespace UnitMf.ML;

/// <summary>How one method did in one fold or round.</summary>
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

    /// <summary>The time that it took to get the model, any search included.</summary>
    public TimeSpan FitTime { get; }

    /// <summary>The setting that the search chose, as text, or null if the method has no search.</summary>
    public string? Setting { get; }
}
