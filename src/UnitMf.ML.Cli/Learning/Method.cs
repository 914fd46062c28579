using Microsoft.ML;
using UnitMf.ML.Catalog;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Cli.Learning;

/// <summary>How to train. Whatever is null is left to the library.</summary>
internal sealed record FitSettings(int Seed, CancellationToken Cancellation)
{
    public int? Rank { get; init; }

    public int? Threads { get; init; }

    /// <summary>For the methods that can use them.</summary>
    public (IDataView? Users, IDataView? Items) Attributes { get; init; }

    public IProgress<UnitMfProgress>? Progress { get; init; }

    public bool KeepSeenPairs { get; init; } = true;

    public bool UseOwnRecord { get; init; } = true;

    /// <summary>The model to warm-start from, for the methods that can.</summary>
    public UnitMfModelParameters? Earlier { get; init; }

    /// <summary>Whether a model that no zip could hold is refused before it is trained.</summary>
    public bool MustBeSaved { get; init; }
}

/// <summary>One of the library's methods, under the name that its comparison uses.</summary>
internal sealed class Method
{
    private readonly ReadyMethod _method;

    private Method(ReadyMethod method) => _method = method;

    /// <summary>The best first.</summary>
    public static IReadOnlyList<Method> All { get; } = [.. ReadyMethod.All.Reverse().Select(each => new Method(each))];

    public static Method Smf { get; } = Find("SMF")!;

    public static Method Emf { get; } = Find("EMF")!;

    public static Method Biases { get; } = Find("Biases")!;

    public static string List => string.Join(", ", All.Select(method => method.Word));

    public string Name => _method.Name;

    /// <summary>The name as it is typed.</summary>
    public string Word => Name.ToLowerInvariant();

    public string Summary => _method.Summary;

    public bool HasRank => _method.HasRank;

    public bool UsesAttributes => _method.IsVariational;

    public bool UsesDates => _method.IsVariational;

    public bool HasIntervals => _method.IsVariational;

    public bool CanWarmStart => _method.IsVariational;

    public static Method? Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The best method that has intervals, or SMF if none took part.</summary>
    public static Method BestWithIntervals(UnitMfComparison comparison) =>
        comparison.Ranked().Select(result => Find(result.Name)!).FirstOrDefault(method => method.HasIntervals, Smf);

    public IEstimator<ITransformer> Create(Dataset data, FitSettings settings) =>
        _method.Create(data.Context.Regression.Trainers, settings.Rank, settings.Attributes, options =>
        {
            options.TrialsColumnName = data.TrialsColumn;
            options.Seed = settings.Seed;
            options.NumberOfThreads = settings.Threads;
            options.Progress = settings.Progress;
            options.CancellationToken = settings.Cancellation;
            options.KeepSeenPairs = settings.KeepSeenPairs;
            (options as IVariationalOptions)?.UseOwnRecord = settings.UseOwnRecord;
            (options as IVariationalOptions)?.TimeColumnName = UsesDates ? data.TimeColumn : null;
            options.SizeLimit = new(Refuses: settings.MustBeSaved);
        });

    public ITransformer Fit(Dataset data, FitSettings settings) =>
        Relay(() => Create(data, settings).Fit(data.View));

    /// <summary>The same fit in far less memory. It uses the data's cells up.</summary>
    public ITransformer FitOnce(Dataset data, FitSettings settings) => Relay(() =>
        ((IUnitMfTrainer)Create(data, settings)).Fit(
            (names, workers) => data.List.MoveToTrainingSet(data.Schema, names, workers), settings.Earlier));

    private ITransformer Relay(Func<ITransformer> fit) =>
        UserException.Relay(fit, $"{Name} cannot train on this data.");
}
