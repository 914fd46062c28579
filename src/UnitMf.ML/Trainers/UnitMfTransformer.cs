using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Persistence;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>Adds the <see cref="float"/> column <c>Score</c> to data that has a user and an item column.</summary>
/// <remarks>
/// It saves with the ordinary <c>Model.Save</c>, alone or in a chain. What <c>Model.Load</c> returns scores the same,
/// bit for bit, but is not of this type: get its parameters with <c>GetUnitMfModel</c>.
/// </remarks>
/// <typeparam name="TModel">The method's fitted parameters.</typeparam>
public sealed class UnitMfTransformer<TModel> : IPredictionTransformer<TModel>
    where TModel : UnitMfModelParameters
{
    private readonly BoundModel _bound;

    internal UnitMfTransformer(BoundModel bound) => _bound = bound;

    /// <summary>The fitted parameters.</summary>
    public TModel Model => (TModel)_bound.Model;

    /// <inheritdoc/>
    public bool IsRowToRowMapper => true;

    /// <summary>
    /// Returns a transformer that also adds <c>ScoreLower</c> and <c>ScoreUpper</c>, the bounds of
    /// <see cref="UnitMfModelParameters.PredictInterval"/>.
    /// </summary>
    /// <param name="level">The share of values that are to fall within their bounds: above 0 and below 1.</param>
    /// <param name="trialsColumnName">
    /// The column of each row's trials, where 0 or NaN means a typical number; null for that in every row. Data may
    /// lack the column, until the transformer has been saved and loaded.
    /// </param>
    /// <exception cref="ArgumentException">The level is out of range, or the column's name is blank.</exception>
    /// <exception cref="NotSupportedException">The model has no intervals.</exception>
    public UnitMfTransformer<TModel> WithIntervals(double level, string? trialsColumnName = null)
    {
        if (trialsColumnName is not null)
        {
            ArgumentException.ThrowIfNullOrWhiteSpace(trialsColumnName);
        }

        _ = Model.Uncertainty;
        return new(_bound with { Intervals = new(new IntervalLevel(level), trialsColumnName) });
    }

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => GetRowToRowMapper(inputSchema).OutputSchema;

    /// <inheritdoc/>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return new ScoreMapper(_bound, inputSchema);
    }

    /// <inheritdoc/>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new ScoredDataView(input, new ScoreMapper(_bound, input.Schema));
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => StockChain.Create(_bound).Save(ctx);
}
