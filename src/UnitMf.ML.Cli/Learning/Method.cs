using Microsoft.ML;

namespace UnitMf.ML.Cli.Learning;

/// <summary>How to train. Whatever is null is left to the library.</summary>
internal sealed record FitSettings(int Seed, CancellationToken Cancellation)
{
    public int? Rank { get; init; }

    public int? Threads { get; init; }

    public IProgress<UnitMfProgress>? Progress { get; init; }
}

/// <summary>One of the library's methods, under the name that its comparison uses.</summary>
internal sealed class Method
{
    private readonly Func<Dataset, FitSettings, IEstimator<ITransformer>> _create;

    private Method(
        string name, string summary, bool hasRank, Func<Dataset, FitSettings, IEstimator<ITransformer>> create)
    {
        (Name, Summary, HasRank, _create) = (name, summary, hasRank, create);
    }

    public static Method Smf { get; } =
        Of<SmfTrainer.Options>("SMF", "quality against a threshold", (t, o) => t.Smf(o));

    public static Method Emf { get; } = Of<EmfTrainer.Options>("EMF", "skills against needs", (t, o) => t.Emf(o));

    public static Method Biases { get; } =
        Of<BiasesTrainer.Options>("Biases", "user and item averages", (t, o) => t.Biases(o));

    public static IReadOnlyList<Method> All { get; } =
    [
        Smf,
        Emf,
        Of<SmfTrainer.Options>("SMF-paper", "SMF, the paper's solver", (t, o) =>
        {
            o.Solver = UnitMfSolver.Paper;
            return t.Smf(o);
        }),
        Of<EmfTrainer.Options>("EMF-paper", "EMF, the paper's solver", (t, o) =>
        {
            o.Solver = UnitMfSolver.Paper;
            return t.Emf(o);
        }),
        Of<MfTrainer.Options>("MF", "plain factorization", (t, o) => t.Mf(o)),
        Of<NmfTrainer.Options>("NMF", "non-negative factors", (t, o) => t.Nmf(o)),
        Of<BmfTrainer.Options>("BMF", "bounded factorization", (t, o) => t.Bmf(o)),
        Of<PmfTrainer.Options>("PMF", "logistic link", (t, o) => t.Pmf(o)),
        Of<LmfTrainer.Options>("LMF", "two logistic links", (t, o) => t.Lmf(o)),
        Biases,
        Of<MeanTrainer.Options>("Mean", "one overall average", (t, o) => t.Mean(o)),
    ];

    public static string List => string.Join(", ", All.Select(method => method.Word));

    public string Name { get; }

    /// <summary>The name as it is typed.</summary>
    public string Word => Name.ToLowerInvariant();

    public string Summary { get; }

    public bool HasRank { get; }

    public static Method? Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public IEstimator<ITransformer> Create(Dataset data, FitSettings settings) => _create(data, settings);

    public ITransformer Fit(Dataset data, FitSettings settings)
    {
        try
        {
            return Create(data, settings).Fit(data.View);
        }
        catch (Exception refusal) when (refusal is ArgumentException or NotSupportedException)
        {
            throw new UserException($"{Name} cannot train on this data. {refusal.Message}", refusal);
        }
    }

    private static Method Of<TOptions>(
        string name,
        string summary,
        Func<RegressionCatalog.RegressionTrainers, TOptions, IEstimator<ITransformer>> create)
        where TOptions : UnitMfOptions, new()
    {
        return new Method(name, summary, new TOptions() is FactorizationOptions, (data, settings) =>
        {
            var options = new TOptions
            {
                TrialsColumnName = data.TrialsColumn,
                Seed = settings.Seed,
                NumberOfThreads = settings.Threads,
                Progress = settings.Progress,
                CancellationToken = settings.Cancellation,
            };
            (options as FactorizationOptions)?.Rank = settings.Rank;
            return create(data.Context.Regression.Trainers, options);
        });
    }
}
