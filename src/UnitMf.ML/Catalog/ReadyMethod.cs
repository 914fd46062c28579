using Microsoft.ML;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Catalog;

/// <summary>One of the package's own methods, under the name that comparisons and the tool give it.</summary>
internal sealed class ReadyMethod
{
    private readonly Func<UnitMfOptions> _createOptions;
    private readonly Func<RegressionCatalog.RegressionTrainers, UnitMfOptions, IEstimator<ITransformer>> _create;

    private ReadyMethod(
        string name,
        string summary,
        Func<UnitMfOptions> createOptions,
        Func<RegressionCatalog.RegressionTrainers, UnitMfOptions, IEstimator<ITransformer>> create) =>
        (Name, Summary, _createOptions, _create) = (name, summary, createOptions, create);

    /// <summary>In the order of the paper's tables.</summary>
    public static IReadOnlyList<ReadyMethod> All { get; } =
    [
        Of<MeanTrainer.Options>("Mean", "one overall average", UnitMfBaselineCatalog.Mean),
        Of<BiasesTrainer.Options>("Biases", "user and item averages", UnitMfBaselineCatalog.Biases),
        Of<MfTrainer.Options>("MF", "plain factorization", UnitMfBaselineCatalog.Mf),
        Of<NmfTrainer.Options>("NMF", "non-negative factors", UnitMfBaselineCatalog.Nmf),
        Of<BmfTrainer.Options>("BMF", "bounded factorization", UnitMfBaselineCatalog.Bmf),
        Of<PmfTrainer.Options>("PMF", "logistic link", UnitMfBaselineCatalog.Pmf),
        Of<LmfTrainer.Options>("LMF", "two logistic links", UnitMfBaselineCatalog.Lmf),
        Of<EmfTrainer.Options>(
            "EMF-paper", "EMF, the paper's solver", UnitMfCatalog.Emf, options => options.Solver = UnitMfSolver.Paper),
        Of<SmfTrainer.Options>(
            "SMF-paper", "SMF, the paper's solver", UnitMfCatalog.Smf, options => options.Solver = UnitMfSolver.Paper),
        Of<EmfTrainer.Options>("EMF", "skills against needs", UnitMfCatalog.Emf),
        Of<SmfTrainer.Options>("SMF", "quality against a threshold", UnitMfCatalog.Smf),
    ];

    public string Name { get; }

    public string Summary { get; }

    public bool HasRank => _createOptions() is FactorizationOptions;

    /// <summary>Whether it has the default solver, and so can use attributes and dates, and give intervals.</summary>
    public bool IsVariational => _createOptions() is IVariationalOptions { Solver: UnitMfSolver.Variational };

    /// <summary>Makes the trainer. It gets the attributes only if it can use them.</summary>
    public IEstimator<ITransformer> Create(
        RegressionCatalog.RegressionTrainers trainers,
        int? rank,
        (IDataView? Users, IDataView? Items) attributes,
        Action<UnitMfOptions> configure)
    {
        UnitMfOptions options = _createOptions();
        (options as FactorizationOptions)?.Rank = rank;
        if (IsVariational && options is IVariationalOptions variational)
        {
            (variational.UserAttributes, variational.ItemAttributes) = attributes;
        }

        configure(options);
        return _create(trainers, options);
    }

    /// <summary>The method as an entry in a comparison, with its columns, attributes, seed and ranks.</summary>
    /// <param name="trainers">The catalog that makes its trainers.</param>
    /// <param name="comparison">The comparison's options.</param>
    /// <param name="isUndated">Whether it is to do without a back-test's dates, and be named so.</param>
    public UnitMfMethod ToEntry(
        RegressionCatalog.RegressionTrainers trainers, UnitMfComparisonOptions comparison, bool isUndated = false)
    {
        string name = isUndated ? $"{Name}-undated" : Name;
        string? dates = isUndated ? null : comparison.Protocol.InTime?.ColumnName;
        (IDataView?, IDataView?) attributes = (comparison.UserAttributes, comparison.ItemAttributes);
        UnitMfMethod entry = HasRank && comparison.Ranks.Count > 0
            ? UnitMfMethod.Search(name, comparison.Ranks, rank => Create(trainers, rank, attributes, Configure))
            : new UnitMfMethod(name, Create(trainers, rank: null, attributes, Configure));
        entry.Ignored.AddRange(IsVariational || attributes is (null, null) ? [] : ["attributes"]);
        entry.Ignored.AddRange(IsVariational || dates is null ? [] : ["dates"]);
        return entry;

        void Configure(UnitMfOptions options)
        {
            options.LabelColumnName = comparison.LabelColumnName;
            options.UserColumnName = comparison.UserColumnName;
            options.ItemColumnName = comparison.ItemColumnName;
            options.TrialsColumnName = comparison.TrialsColumnName;
            options.Seed = comparison.Seed;
            options.CancellationToken = comparison.CancellationToken;
            (options as IVariationalOptions)?.UseOwnRecord = comparison.UseOwnRecord;
            (options as IVariationalOptions)?.TimeColumnName = IsVariational ? dates : null;
            (options as IVariationalOptions)?.IntervalLevel = IsVariational ? comparison.IntervalLevel : null;
        }
    }

    private static ReadyMethod Of<TOptions>(
        string name,
        string summary,
        Func<RegressionCatalog.RegressionTrainers, TOptions, IEstimator<ITransformer>> create,
        Action<TOptions>? preset = null)
        where TOptions : UnitMfOptions, new()
    {
        return new(name, summary, CreateOptions, (trainers, options) => create(trainers, (TOptions)options));

        TOptions CreateOptions()
        {
            var options = new TOptions();
            preset?.Invoke(options);
            return options;
        }
    }
}
