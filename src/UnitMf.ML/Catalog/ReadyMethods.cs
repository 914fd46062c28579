using Microsoft.ML;

namespace UnitMf.ML.Catalog;

/// <summary>The package's own methods as entries in a comparison, in the order of the paper's tables.</summary>
internal sealed class ReadyMethods(RegressionCatalog.RegressionTrainers trainers, UnitMfComparisonOptions comparison)
{
    public UnitMfMethod[] All() =>
    [
        new("Mean", trainers.Mean(Options<MeanTrainer.Options>())),
        new("Biases", trainers.Biases(Options<BiasesTrainer.Options>())),
        Factorization<MfTrainer.Options>("MF", trainers.Mf),
        Factorization<NmfTrainer.Options>("NMF", trainers.Nmf),
        Factorization<BmfTrainer.Options>("BMF", trainers.Bmf),
        Factorization<PmfTrainer.Options>("PMF", trainers.Pmf),
        Factorization<LmfTrainer.Options>("LMF", trainers.Lmf),
        Factorization<EmfTrainer.Options>("EMF-paper", trainers.Emf, options => options.Solver = UnitMfSolver.Paper),
        Factorization<SmfTrainer.Options>("SMF-paper", trainers.Smf, options => options.Solver = UnitMfSolver.Paper),
        Factorization<EmfTrainer.Options>("EMF", trainers.Emf),
        Factorization<SmfTrainer.Options>("SMF", trainers.Smf),
    ];

    private UnitMfMethod Factorization<TOptions>(
        string name, Func<TOptions, IEstimator<ITransformer>> create, Action<TOptions>? configure = null)
        where TOptions : FactorizationOptions, new()
    {
        return comparison.Ranks.Count == 0
            ? new UnitMfMethod(name, Create(rank: null))
            : UnitMfMethod.Search(name, comparison.Ranks, rank => Create(rank));

        IEstimator<ITransformer> Create(int? rank)
        {
            TOptions options = Options<TOptions>();
            options.Rank = rank;
            configure?.Invoke(options);
            return create(options);
        }
    }

    private TOptions Options<TOptions>()
        where TOptions : UnitMfOptions, new() => new()
        {
            LabelColumnName = comparison.LabelColumnName,
            UserColumnName = comparison.UserColumnName,
            ItemColumnName = comparison.ItemColumnName,
            TrialsColumnName = comparison.TrialsColumnName,
            Seed = comparison.Seed,
            CancellationToken = comparison.CancellationToken,
        };
}
