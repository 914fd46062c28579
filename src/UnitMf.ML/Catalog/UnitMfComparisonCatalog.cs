using UnitMf.ML;
using UnitMf.ML.Catalog;
using UnitMf.ML.Evaluation;

namespace Microsoft.ML;

/// <summary>Finds out which method, or which setting of one, is best on some data.</summary>
public static class UnitMfComparisonCatalog
{
    /// <summary>Cross-validates all of <see cref="UnitMfMethods"/> on the same cells.</summary>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="data">The known cells, one a row, with values in [0,1]. They are held in memory.</param>
    /// <param name="options">The columns, the protocol and the figures wanted, or null for the defaults.</param>
    /// <returns>Every method's figures in every fold. A method that throws is recorded, and the rest go on.</returns>
    /// <exception cref="ArgumentException">An option, column or label is not valid, or cells are too few.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static UnitMfComparison CompareUnitMf(
        this RegressionCatalog catalog, IDataView data, UnitMfComparisonOptions? options = null) =>
        catalog.CompareUnitMf(data, catalog.UnitMfMethods(options), options);

    /// <summary>Cross-validates any methods on the same cells.</summary>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="data">The known cells, one a row, with values in [0,1]. Every method gets all the columns.</param>
    /// <param name="methods">The methods, each with its own name.</param>
    /// <param name="options">The columns, the protocol and the figures wanted, or null for the defaults.</param>
    /// <inheritdoc cref="CompareUnitMf(RegressionCatalog, IDataView, UnitMfComparisonOptions)"/>
    public static UnitMfComparison CompareUnitMf(
        this RegressionCatalog catalog,
        IDataView data,
        IEnumerable<UnitMfMethod> methods,
        UnitMfComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(methods);
        return ComparisonRunner.Run(data, [.. methods], Checked(catalog, options));
    }

    /// <summary>
    /// Every method of this package, ready for a comparison: <c>Mean</c>, <c>Biases</c>, <c>MF</c>, <c>NMF</c>,
    /// <c>BMF</c>, <c>PMF</c>, <c>LMF</c>, <c>EMF-paper</c>, <c>SMF-paper</c>, <c>EMF</c> and <c>SMF</c>. In a
    /// back-test the last two use the dates, and <c>EMF-undated</c>, <c>SMF-undated</c> and <c>Last rate</c> follow.
    /// </summary>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="options">Gives the methods their columns, seed, ranks and cancellation token.</param>
    public static IReadOnlyList<UnitMfMethod> UnitMfMethods(
        this RegressionCatalog catalog, UnitMfComparisonOptions? options = null)
    {
        options = Checked(catalog, options);
        UnitMfMethod[] methods = [.. ReadyMethod.All.Select(method => method.ToEntry(catalog.Trainers, options))];
        return options.Protocol.InTime is null ? methods :
        [
            .. methods,
            .. from method in ReadyMethod.All
               where method.IsVariational
               select method.ToEntry(catalog.Trainers, options, isUndated: true),
            UnitMfMethod.LastRate,
        ];
    }

    /// <summary>Finds the setting with the lowest RMSE on validation cells, and trains it on all the cells.</summary>
    /// <typeparam name="TSetting">A rank, say, or a tuple of several options.</typeparam>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="data">The training cells, from which validation cells are drawn. Keep test cells out.</param>
    /// <param name="settings">The settings to try. The first wins a tie, and one that throws is passed over.</param>
    /// <param name="createEstimator">Makes the estimator for a setting.</param>
    /// <param name="options">The columns, seed and <see cref="UnitMfComparisonOptions.ValidationProtocol"/>.</param>
    /// <inheritdoc cref="CompareUnitMf(RegressionCatalog, IDataView, UnitMfComparisonOptions)" path="/exception"/>
    public static SearchResult<TSetting> SearchUnitMf<TSetting>(
        this RegressionCatalog catalog,
        IDataView data,
        IEnumerable<TSetting> settings,
        Func<TSetting, IEstimator<ITransformer>> createEstimator,
        UnitMfComparisonOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(settings);
        return SettingSearch.Run(data, [.. settings], createEstimator, Checked(catalog, options));
    }

    private static UnitMfComparisonOptions Checked(RegressionCatalog catalog, UnitMfComparisonOptions? options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        options ??= new UnitMfComparisonOptions();
        options.Validate();
        return options;
    }
}
