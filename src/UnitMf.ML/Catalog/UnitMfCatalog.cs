using UnitMf.ML;

namespace Microsoft.ML;

/// <summary>Trainers that complete a user × item matrix of values in [0,1].</summary>
public static class UnitMfCatalog
{
    /// <summary>Creates a trainer for Survival Matrix Factorization, the one to try first.</summary>
    /// <param name="catalog">The regression trainers of an <see cref="MLContext"/>.</param>
    /// <param name="labelColumnName">The column of values in [0,1]: float, double or bool.</param>
    /// <param name="userColumnName">The column of user ids: text, integers or keys.</param>
    /// <param name="itemColumnName">The column of item ids: text, integers or keys.</param>
    /// <param name="trialsColumnName">An optional column with the number of trials behind each rate.</param>
    /// <param name="exampleWeightColumnName">An optional column of weights.</param>
    /// <returns>An estimator whose transformer adds the float column <c>Score</c>.</returns>
    public static SmfTrainer Smf(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Smf(UnitMfOptions.For<SmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for Survival Matrix Factorization, with options.</summary>
    /// <param name="catalog">The regression trainers of an <see cref="MLContext"/>.</param>
    /// <param name="options">The columns, and any setting that should not be chosen from the data.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public static SmfTrainer Smf(this RegressionCatalog.RegressionTrainers catalog, SmfTrainer.Options options) =>
        new(catalog, options);

    /// <summary>Creates a trainer for Expertise Matrix Factorization, whose factors read as skills.</summary>
    /// <inheritdoc cref="Smf(RegressionCatalog.RegressionTrainers, string, string, string, string, string)"/>
    public static EmfTrainer Emf(
        this RegressionCatalog.RegressionTrainers catalog,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string? exampleWeightColumnName = null) =>
        catalog.Emf(UnitMfOptions.For<EmfTrainer.Options>(
            new(labelColumnName, userColumnName, itemColumnName, trialsColumnName, exampleWeightColumnName)));

    /// <summary>Creates a trainer for Expertise Matrix Factorization, with options.</summary>
    /// <param name="catalog">The regression trainers of an <see cref="MLContext"/>.</param>
    /// <param name="options">The columns, and any setting that should not be chosen from the data.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public static EmfTrainer Emf(this RegressionCatalog.RegressionTrainers catalog, EmfTrainer.Options options) =>
        new(catalog, options);
}
