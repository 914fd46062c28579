using UnitMf.ML;
using UnitMf.ML.Evaluation;

namespace Microsoft.ML;

/// <summary>Measures the scores of any model, and holds out cells to measure them on.</summary>
public static class UnitMfEvaluationCatalog
{
    /// <summary>Measures scored data: its errors, and the paper's Precision@N and Recall@N.</summary>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="data">The output of any model. Without an item column, the ranking figures are NaN.</param>
    /// <param name="labelColumnName">The column of true values: float, double, integer or bool.</param>
    /// <param name="userColumnName">The column of user ids: text, integers or keys.</param>
    /// <param name="itemColumnName">The column of item ids: text, integers or keys.</param>
    /// <param name="trialsColumnName">
    /// An optional column of trials, for <see cref="UnitMfMetrics.TrialWeightedRootMeanSquaredError"/>.
    /// </param>
    /// <param name="scoreColumnName">The column of predicted values. NaN scores are left out, and counted.</param>
    /// <exception cref="ArgumentException">A column or a label is not valid, or no row has a label.</exception>
    public static UnitMfMetrics EvaluateUnitMf(
        this RegressionCatalog catalog,
        IDataView data,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = null,
        string scoreColumnName = DefaultColumns.Score) =>
        catalog.EvaluateUnitMf(data, new UnitMfEvaluationOptions
        {
            LabelColumnName = labelColumnName,
            UserColumnName = userColumnName,
            ItemColumnName = itemColumnName,
            TrialsColumnName = trialsColumnName,
            ScoreColumnName = scoreColumnName,
        });

    /// <summary>Measures scored data, with options.</summary>
    /// <param name="catalog">The regression catalog of an <see cref="MLContext"/>.</param>
    /// <param name="data">The output of any model.</param>
    /// <param name="options">The columns, how to measure rankings, and what to do with NaN scores.</param>
    /// <exception cref="ArgumentException">An option, column or label is not valid, or no row has a label.</exception>
    public static UnitMfMetrics EvaluateUnitMf(
        this RegressionCatalog catalog, IDataView data, UnitMfEvaluationOptions options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        return Evaluator.Evaluate(data, options);
    }

    /// <summary>Divides cells into training and test sets, just as a comparison with the same seed does.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">The cells. Rows with a NaN label or a missing id go into neither set.</param>
    /// <param name="protocol">How to divide them.</param>
    /// <param name="labelColumnName">The column of values in [0,1].</param>
    /// <param name="userColumnName">The column of user ids: text, integers or keys.</param>
    /// <param name="itemColumnName">The column of item ids: text, integers or keys.</param>
    /// <param name="seed">The same seed divides the same rows in the same way.</param>
    /// <exception cref="ArgumentException">A column or a label is not valid, or no cell can be held out.</exception>
    public static IReadOnlyList<CellSplit> SplitCells(
        this DataOperationsCatalog catalog,
        IDataView data,
        SplitProtocol protocol,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(protocol);
        var cells = LabelledCells.Read(data, new UnitMfComparisonOptions
        {
            LabelColumnName = labelColumnName,
            UserColumnName = userColumnName,
            ItemColumnName = itemColumnName,
            Protocol = protocol,
        });
        return Array.ConvertAll(cells.Split(protocol, seed), fold => new CellSplit(fold.Training.Data, fold.Test.Data));
    }
}
