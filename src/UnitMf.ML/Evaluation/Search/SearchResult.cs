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
