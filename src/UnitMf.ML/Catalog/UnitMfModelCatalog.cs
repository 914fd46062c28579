using UnitMf.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;

namespace Microsoft.ML;

/// <summary>From a transformer to its model's parameters, and back.</summary>
public static class UnitMfModelCatalog
{
    /// <summary>
    /// Gets the parameters from a fitted or loaded transformer or chain; of several models, the last.
    /// </summary>
    /// <param name="transformer">What <c>Fit</c> or <c>Model.Load</c> returned.</param>
    /// <exception cref="ArgumentException">The transformer holds no UnitMf model.</exception>
    /// <exception cref="InvalidDataException">The model is damaged, or was saved by a newer release.</exception>
    public static UnitMfModelParameters GetUnitMfModel(this ITransformer transformer)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        return FindLast(transformer) ?? throw new ArgumentException(
            "The transformer holds no UnitMf model. Pass one that was fitted with a UnitMf trainer, such as Smf().",
            nameof(transformer));
    }

    /// <summary>Wraps parameters, such as those from a fold-in, in a transformer that can score and be saved.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="catalog">The model operations of an <see cref="MLContext"/>.</param>
    /// <param name="model">The parameters.</param>
    /// <param name="inputSchema">The schema of the data to be scored.</param>
    /// <param name="userColumnName">The column of user ids: text, integers or keys.</param>
    /// <param name="itemColumnName">The column of item ids: text, integers or keys.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A column is missing or has the wrong type, or holds keys and has none for an id that came after training.
    /// </exception>
    public static UnitMfTransformer<TModel> CreateUnitMfTransformer<TModel>(
        this ModelOperationsCatalog catalog,
        TModel model,
        DataViewSchema inputSchema,
        string userColumnName = DefaultColumns.User,
        string itemColumnName = DefaultColumns.Item)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(inputSchema);
        return new UnitMfTransformer<TModel>(new BoundModel(
            model,
            new IdColumn(inputSchema, userColumnName, ColumnRole.User).BindAll(model.State.Users),
            new IdColumn(inputSchema, itemColumnName, ColumnRole.Item).BindAll(model.State.Items)));
    }

    private static UnitMfModelParameters? FindLast(ITransformer transformer) => transformer switch
    {
        IPredictionTransformer<UnitMfModelParameters> fitted => fitted.Model,
        IEnumerable<ITransformer> chain =>
            chain.Reverse().Select(FindLast).FirstOrDefault(model => model is not null)
                ?? StockChain.TryRead(chain)?.Model,
        _ => null,
    };
}
