namespace UnitMf.ML;

/// <summary>How one setting did in a search.</summary>
/// <typeparam name="TSetting">The type of the settings searched over.</typeparam>
public sealed class SearchTrial<TSetting>
{
    internal SearchTrial(TSetting setting, Estimate validationRootMeanSquaredError, Exception? error)
    {
        Setting = setting;
        ValidationRootMeanSquaredError = validationRootMeanSquaredError;
        Error = error;
    }

    /// <summary>The setting.</summary>
    public TSetting Setting { get; }

    /// <summary>Its RMSE on the validation cells, or NaN if it failed.</summary>
    public Estimate ValidationRootMeanSquaredError { get; }

    /// <summary>Why it failed, or null if it did not.</summary>
    public Exception? Error { get; }
}
