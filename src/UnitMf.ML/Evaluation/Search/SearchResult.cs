using Microsoft.ML;

namespace UnitMf.ML;

/// <summary>The outcome of a search over settings.</summary>
/// <typeparam name="TSetting">The type of the settings searched over.</typeparam>
public sealed class SearchResult<TSetting>
{
    internal SearchResult(IReadOnlyList<SearchTrial<TSetting>> trials, SearchTrial<TSetting> best, ITransformer model)
    {
        Trials = trials;
        Best = best;
        Model = model;
    }

    /// <summary>Every setting, in the order given.</summary>
    public IReadOnlyList<SearchTrial<TSetting>> Trials { get; }

    /// <summary>The setting with the lowest validation RMSE. As the lowest of several, it is optimistic.</summary>
    public SearchTrial<TSetting> Best { get; }

    /// <summary>The best setting's model, trained on all the cells, validation cells included.</summary>
    public ITransformer Model { get; }
}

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
