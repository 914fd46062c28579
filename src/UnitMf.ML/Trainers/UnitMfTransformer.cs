using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;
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
