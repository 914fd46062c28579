using UnitMf.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Persistence;

namespace Microsoft.ML;

/// <summary>From a transformer to its model's parameters, and back.</summary>
public static class UnitMfModelCatalog
{
    /// <summary>
    /// Gets the parameters from a fitted or loaded transformer or chain; of several models, the last.
    /// </summary>
    /// <remarks>They know nothing of the chain's other steps, which may change the ids or the score.</remarks>
    /// <param name="transformer">What <c>Fit</c> or <c>Model.Load</c> returned.</param>
    /// <exception cref="ArgumentException">The transformer holds no UnitMf model.</exception>
    /// <exception cref="InvalidDataException">The model is damaged, or was saved by a newer release.</exception>
    public static UnitMfModelParameters GetUnitMfModel(this ITransformer transformer)
    {
        ArgumentNullException.ThrowIfNull(transformer);
        ITransformer[] steps = StockChain.Flatten(transformer);
        Range? saved = StockChain.FindLast(steps);
        ITransformer[] later = steps[(saved?.End ?? 0)..];
        if (later.OfType<IPredictionTransformer<UnitMfModelParameters>>().LastOrDefault() is { } fitted)
        {
            return fitted.Model;
        }

        return saved is { } stages ? StockChain.Read(steps[stages]).Model : throw new ArgumentException(
            "The transformer holds no UnitMf model. Pass one that was fitted with a UnitMf trainer, such as Smf().",
            nameof(transformer));
    }

    /// <summary>
    /// Loads a zip's parameters, to be asked with raw ids. Unlike <see cref="GetUnitMfModel"/>, it makes sure that they
    /// answer as the zip's whole pipeline does.
    /// </summary>
    /// <param name="catalog">The model operations of an <see cref="MLContext"/>.</param>
    /// <param name="stream">A zip from <c>Model.Save</c>, from a source that you trust. It must be seekable.</param>
    /// <exception cref="InvalidDataException">
    /// The zip is damaged or holds no UnitMf model that this release reads, or another step of its pipeline could
    /// change the ids, the score or its bounds.
    /// </exception>
    /// <exception cref="IOException">ML.NET cannot write to the temporary folder, where it unpacks the zip.</exception>
    public static UnitMfModelParameters LoadUnitMfModel(this ModelOperationsCatalog catalog, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(stream);
        if (!stream.CanSeek)
        {
            throw new ArgumentException("The stream cannot seek. Copy it to a MemoryStream first.", nameof(stream));
        }

        var zip = ModelZip.Load(catalog, stream);
        PipelineCheck.RequireSameAnswers(zip);
        return zip.Bound.Model;
    }

    /// <inheritdoc cref="LoadUnitMfModel(ModelOperationsCatalog, Stream)" path="/summary|/exception"/>
    /// <param name="catalog">The model operations of an <see cref="MLContext"/>.</param>
    /// <param name="filePath">A zip from <c>Model.Save</c>, from a source that you trust.</param>
    public static UnitMfModelParameters LoadUnitMfModel(this ModelOperationsCatalog catalog, string filePath)
    {
        using FileStream stream = File.OpenRead(filePath);
        return catalog.LoadUnitMfModel(stream);
    }

    /// <summary>Returns the same model with one of its <see cref="UnitMfModelParameters.Notes"/> set.</summary>
    /// <remarks>A note can say where the data came from, or which job trained the model.</remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">The model, which is not changed.</param>
    /// <param name="name">The note's name. Those that start with <c>UnitMf.</c> are for this package.</param>
    /// <param name="text">The note; null removes it.</param>
    /// <exception cref="ArgumentException">The model format uses the name for a setting.</exception>
    public static TModel WithNote<TModel>(this TModel model, string name, string? text)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(name);
        if (NotesFormat.IsReserved(name))
        {
            throw new ArgumentException($"The model format uses the name '{name}'. Choose another.", nameof(name));
        }

        KeyValuePair<string, string>[] others = Array.FindAll(model.State.Notes, note => note.Key != name);
        return (TModel)model.With(model.State with { Notes = text is null ? others : [.. others, new(name, text)] });
    }

    /// <summary>Returns the same model, asked about a date: all its answers are then forecasts for that date.</summary>
    /// <remarks>
    /// With distance, scores go back toward their long-run levels and intervals widen. A model keeps no history, so a
    /// date that is not beyond the period after its latest outcome's gets the forecast for that period. An update
    /// returns to that period too.
    /// </remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A model that was trained with dates. It is not changed, and shares its tables.</param>
    /// <param name="date">The date to forecast.</param>
    /// <exception cref="NotSupportedException">The model has no dates.</exception>
    public static TModel At<TModel>(this TModel model, DateTime date)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        Dating dating = model.RequireDates("A forecast for a date") with { Asked = Dating.Normalise(date) };
        return (TModel)model.With(model.State with { Dating = dating });
    }

    /// <summary>Wraps parameters, such as those from an update, in a transformer that can score and be saved.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="catalog">The model operations of an <see cref="MLContext"/>.</param>
    /// <param name="model">The parameters.</param>
    /// <param name="inputSchema">
    /// The schema of the data to be scored. If it has the training data's column of dates, each row gets the forecast
    /// for its date. If not, the transformer needs no such column, even once it is saved and loaded.
    /// </param>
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
            new IdColumn(inputSchema, itemColumnName, ColumnRole.Item).BindAll(model.State.Items))
        { TimeColumnName = TimeColumn.FindOptional(inputSchema, model.TimeColumnName)?.Column.Name });
    }
}
