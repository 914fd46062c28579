using System.ComponentModel;
using Microsoft.ML.Runtime;
using UnitMf.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Trainers;

namespace Microsoft.ML;

/// <summary>Turns logs of events into cells with values in [0,1], and filters them as the paper does.</summary>
/// <remarks>
/// Id columns may hold text, integers or keys. Rows with a missing id or date, or a NaN, are skipped. Memory
/// follows the number of cells, however long the log is.
/// </remarks>
public static class UnitMfDataCatalog
{
    private const string Approved = "Approved";

    /// <summary>Turns claims into each user's efficiency in each item: the share of them that were approved.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">One row a claim. It is read once, at once.</param>
    /// <param name="approvedColumnName">The column of outcomes: true or false, or 1 or 0.</param>
    /// <param name="userColumnName">The column of user ids.</param>
    /// <param name="itemColumnName">The column of item ids.</param>
    /// <param name="timeColumnName">
    /// An optional column of dates, which the result then has too: a row for each pair and date. Timestamps are summed
    /// by the minute, or in a longer log by the hour or the day.
    /// </param>
    /// <returns>One row a cell: both id columns as text, and the floats <c>Label</c> and <c>Trials</c>.</returns>
    /// <exception cref="ArgumentException">A column or a value is not valid.</exception>
    public static IDataView ClaimsToEfficiency(
        this DataOperationsCatalog catalog,
        IDataView data,
        string approvedColumnName = Approved,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? timeColumnName = null) => Aggregate(
            catalog, data, (userColumnName, itemColumnName, timeColumnName), log => log.Efficiency(approvedColumnName));

    /// <summary>Turns claims without dates into efficiencies. Programs that were compiled earlier call this.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IDataView ClaimsToEfficiency(
        this DataOperationsCatalog catalog,
        IDataView data,
        string approvedColumnName,
        string userColumnName,
        string itemColumnName) =>
        catalog.ClaimsToEfficiency(data, approvedColumnName, userColumnName, itemColumnName, timeColumnName: null);

    /// <summary>Turns scores on any scale into claims, ready for <c>ClaimsToEfficiency</c>.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">One row a piece of work. It is read only when the result is.</param>
    /// <param name="passMark">The lowest score that is approved.</param>
    /// <param name="scoreColumnName">The column of scores.</param>
    /// <param name="approvedColumnName">The name of the bool column to add.</param>
    /// <returns>The rows whose score is not NaN, with their columns and the new one.</returns>
    /// <exception cref="ArgumentException">The score column or the pass mark is not valid.</exception>
    public static IDataView ScoresToClaims(
        this DataOperationsCatalog catalog,
        IDataView data,
        double passMark,
        string scoreColumnName = DefaultColumns.Score,
        string approvedColumnName = Approved)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentException.ThrowIfNullOrWhiteSpace(approvedColumnName);
        return double.IsFinite(passMark)
            ? PassMark.Apply(data, passMark, scoreColumnName, approvedColumnName)
            : throw new ArgumentOutOfRangeException(nameof(passMark), "The pass mark must be a finite number.");
    }

    /// <summary>Turns clicks and impressions, or any successes and trials, into each cell's overall rate.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">Any number of rows a cell. It is read once, at once.</param>
    /// <param name="clicksColumnName">The column of successes.</param>
    /// <param name="impressionsColumnName">The column of trials. A cell with none has no rate, and is left out.</param>
    /// <param name="userColumnName">The column of user ids.</param>
    /// <param name="itemColumnName">The column of item ids.</param>
    /// <param name="timeColumnName">An optional column of dates, as in <c>ClaimsToEfficiency</c>.</param>
    /// <returns>One row a cell: both id columns as text, and the floats <c>Label</c> and <c>Trials</c>.</returns>
    /// <exception cref="ArgumentException">A column or a value is not valid.</exception>
    public static IDataView ClicksToRates(
        this DataOperationsCatalog catalog,
        IDataView data,
        string clicksColumnName = "Clicks",
        string impressionsColumnName = "Impressions",
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? timeColumnName = null) =>
        Aggregate(catalog, data, (userColumnName, itemColumnName, timeColumnName), log =>
            log.ClickRates(clicksColumnName, impressionsColumnName));

    /// <summary>Turns clicks without dates into rates. Programs that were compiled earlier call this.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IDataView ClicksToRates(
        this DataOperationsCatalog catalog,
        IDataView data,
        string clicksColumnName,
        string impressionsColumnName,
        string userColumnName,
        string itemColumnName) => catalog.ClicksToRates(
            data, clicksColumnName, impressionsColumnName, userColumnName, itemColumnName, timeColumnName: null);

    /// <summary>Turns counts, such as views, into each cell's total as a share of its user's largest total.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">Any number of rows a cell. It is read once, at once.</param>
    /// <param name="countColumnName">The column of counts, or null to count the rows.</param>
    /// <param name="userColumnName">The column of user ids.</param>
    /// <param name="itemColumnName">The column of item ids.</param>
    /// <returns>One row a cell: both id columns as text, and the float <c>Label</c>.</returns>
    /// <exception cref="ArgumentException">A column or a value is not valid.</exception>
    public static IDataView CountsToShares(
        this DataOperationsCatalog catalog,
        IDataView data,
        string? countColumnName = "Count",
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item) =>
        Aggregate(catalog, data, (userColumnName, itemColumnName, null), log => log.Shares(countColumnName, new()));

    /// <summary>
    /// Drops cells with too few trials, then users and items with too few cells, again and again until all that remain
    /// have enough. For its claims the paper uses 10, 3 and 10.
    /// </summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="data">The cells. Rows that repeat a pair are one cell, and pool their trials.</param>
    /// <param name="minimumTrials">The least trials of a cell.</param>
    /// <param name="minimumCellsPerUser">The least cells of a user.</param>
    /// <param name="minimumCellsPerItem">The least cells of an item.</param>
    /// <param name="labelColumnName">The column of values, where there is one. A row with a NaN is no cell.</param>
    /// <param name="userColumnName">The column of user ids.</param>
    /// <param name="itemColumnName">The column of item ids.</param>
    /// <param name="trialsColumnName">
    /// The column of trials, or null if each row is one trial. Only a <paramref name="minimumTrials"/> above 1
    /// needs it to exist.
    /// </param>
    /// <returns>A view of the rows that remain, and an account of what was dropped.</returns>
    /// <exception cref="ArgumentException">A column, a value or a minimum is not valid.</exception>
    public static CellFilterResult FilterCells(
        this DataOperationsCatalog catalog,
        IDataView data,
        int minimumTrials = 1,
        int minimumCellsPerUser = 1,
        int minimumCellsPerItem = 1,
        string labelColumnName = DefaultColumns.Label,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item,
        string? trialsColumnName = CellAggregator.TrialsColumnName)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentOutOfRangeException.ThrowIfNegative(minimumTrials);
        ArgumentOutOfRangeException.ThrowIfNegative(minimumCellsPerUser);
        ArgumentOutOfRangeException.ThrowIfNegative(minimumCellsPerItem);
        return new CellFilter(minimumTrials, minimumCellsPerUser, minimumCellsPerItem)
            .Apply(data, labelColumnName, userColumnName, itemColumnName, trialsColumnName);
    }

    private static IDataView Aggregate(
        DataOperationsCatalog catalog,
        IDataView data,
        (string User, string Item, string? Time) names,
        Func<CellAggregator, SummedCells> run)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        var aggregator = new CellAggregator(data, names.User, names.Item) { TimeName = names.Time };
        IDataView cells = run(aggregator).ToView(catalog, names.User, names.Item, names.Time);
        if (aggregator.SkippedRowCount > 0)
        {
            using IChannel? log = new TrainerHost(catalog).OpenLog(nameof(CellAggregator));
            string missing = names.Time is null ? "id" : "id or date,";
            log?.Warning(
                MessageSensitivity.None,
                $"Skipped {aggregator.SkippedRowCount} rows with a missing {missing} or a NaN.");
        }

        return cells;
    }
}
