using UnitMf.ML;
using static Microsoft.ML.RegressionCatalog;

namespace Microsoft.ML;

/// <summary>
/// The methods that SMF and EMF are measured against. They read the same columns, and save the same way.
/// </summary>
public static class UnitMfBaselineCatalog
{
    /// <summary>Creates a trainer for matrix factorization with biases, whose scores are unbounded.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static MfTrainer Mf(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Mf(UnitMfOptions.For<MfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for matrix factorization with biases, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static MfTrainer Mf(this RegressionTrainers catalog, MfTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for non-negative matrix factorization, whose scores may exceed 1.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static NmfTrainer Nmf(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Nmf(UnitMfOptions.For<NmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for non-negative matrix factorization, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static NmfTrainer Nmf(this RegressionTrainers catalog, NmfTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for bounded matrix factorization, whose cost is users × items.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static BmfTrainer Bmf(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Bmf(UnitMfOptions.For<BmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for bounded matrix factorization, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static BmfTrainer Bmf(this RegressionTrainers catalog, BmfTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for probabilistic matrix factorization, with a logistic link.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static PmfTrainer Pmf(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Pmf(UnitMfOptions.For<PmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for probabilistic matrix factorization, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static PmfTrainer Pmf(this RegressionTrainers catalog, PmfTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for logistic matrix factorization, a product of two logistics.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static LmfTrainer Lmf(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Lmf(UnitMfOptions.For<LmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for logistic matrix factorization, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static LmfTrainer Lmf(this RegressionTrainers catalog, LmfTrainer.Options options) => new(catalog, options);

    /// <summary>Creates a trainer for the mean of all cells, the lowest floor for any method.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static MeanTrainer Mean(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Mean(UnitMfOptions.For<MeanTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for the mean of all cells, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static MeanTrainer Mean(this RegressionTrainers catalog, MeanTrainer.Options options) =>
        new(catalog, options);

    /// <summary>Creates a trainer for user and item biases, the floor that factors must beat.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, string, string, string, string, string)"/>
    public static BiasesTrainer Biases(
        this RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Biases(UnitMfOptions.For<BiasesTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for user and item biases, with options.</summary>
    /// <inheritdoc cref="UnitMfCatalog.Smf(RegressionTrainers, SmfTrainer.Options)"/>
    public static BiasesTrainer Biases(this RegressionTrainers catalog, BiasesTrainer.Options options) =>
        new(catalog, options);
}
