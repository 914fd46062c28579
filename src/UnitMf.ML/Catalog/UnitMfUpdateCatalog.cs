using UnitMf.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace Microsoft.ML;

/// <summary>Gives an SMF or EMF model new outcomes, without its old cells and without training it again.</summary>
public static class UnitMfUpdateCatalog
{
    /// <summary>Returns a new model that has learned from the outcomes, whose ids may be known or new.</summary>
    /// <remarks>
    /// The users, the items and the pairs' records all move, at a cost that follows the outcomes and not the size of
    /// the model. Pass each outcome once, and train again once <see cref="UnitMfModelParameters.IsRefitDue"/>. To score
    /// data with the result or save it, wrap it with <c>Model.CreateUnitMfTransformer</c>. A model with dates then
    /// forecasts the period after the latest outcome's, and counts any that came late in
    /// <see cref="UnitMfModelParameters.LateOutcomesSinceFit"/>.
    /// </remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="outcomes">What has happened since the model last learned. A pair may repeat.</param>
    /// <param name="options">Attributes of new ids, column names and a token; null for none.</param>
    /// <exception cref="ArgumentException">An outcome or an attribute is not valid; the message names it.</exception>
    /// <exception cref="NotSupportedException">
    /// The model is a baseline, comes from the paper's solver, or was saved in format version 1.
    /// </exception>
    public static TModel Update<TModel>(
        this TModel model, IEnumerable<UnitMfOutcome> outcomes, UnitMfUpdateOptions? options)
        where TModel : UnitMfModelParameters => Apply(RequireUpdatable(model), outcomes, options, holdsKnown: false);

    /// <inheritdoc cref="Update{TModel}(TModel, IEnumerable{UnitMfOutcome}, UnitMfUpdateOptions?)"/>
    public static TModel Update<TModel>(this TModel model, IEnumerable<UnitMfOutcome> outcomes)
        where TModel : UnitMfModelParameters => model.Update(outcomes, options: null);

    /// <inheritdoc cref="Update{TModel}(TModel, IDataView, UnitMfUpdateOptions?)"/>
    public static TModel Update<TModel>(this TModel model, IDataView outcomes)
        where TModel : UnitMfModelParameters => model.Update(outcomes, options: null);

    /// <summary>Returns a new model that has learned from a table of outcomes, one a row.</summary>
    /// <inheritdoc cref="Update{TModel}(TModel, IEnumerable{UnitMfOutcome}, UnitMfUpdateOptions?)"/>
    public static TModel Update<TModel>(this TModel model, IDataView outcomes, UnitMfUpdateOptions? options)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return model.Update(OutcomeView.Read(outcomes, RequireUpdatable(model), options ?? new()), options);
    }

    /// <summary>
    /// Returns a new model that also knows the new ids among the outcomes and attributes. It is an update in which the
    /// known ids stand still, so their scores with each other stay the same, bit for bit.
    /// </summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="outcomes">
    /// Outcomes that each have a new user, a new item or both. An id that the model has from its attributes alone
    /// counts as new, and takes its first cells.
    /// </param>
    /// <param name="options">Attributes of new ids, and a token; null for none.</param>
    /// <exception cref="ArgumentException">An outcome has no new id, or it or an attribute is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldIn<TModel>(
        this TModel model, IEnumerable<UnitMfOutcome> outcomes, UnitMfUpdateOptions? options = null)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        Beliefs.Of(model, "Fold-in");
        return Apply(model, outcomes, options, holdsKnown: true);
    }

    /// <summary>Returns the same model, marked with how far it has read a table of outcomes.</summary>
    /// <remarks>
    /// The mark is saved with the model, as its <see cref="UnitMfModelParameters.OutcomePosition"/>. A service that
    /// follows the table takes in only the rows after it, so that each counts once. An update voids the mark, since
    /// the model cannot know which rows it was given: mark it again afterwards.
    /// </remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">The model, which is not changed.</param>
    /// <param name="position">
    /// The number, such as the primary key, of the last row that the model has learned from. If it has learned from
    /// none of them, pass a number below the first.
    /// </param>
    public static TModel WithOutcomePosition<TModel>(this TModel model, long position)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.WithNote(PositionNote.Name, PositionNote.Write(position, model.OutcomesSinceFit));
    }

    private static TModel RequireUpdatable<TModel>(TModel model)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        return Beliefs.Of(model, "An update").Users.Members is not null ? model : throw new NotSupportedException(
            $"An update needs to know how sure the model is of each id, and this {model.Method} model was saved in " +
            "format version 1, which does not say. Train it again on all cells; new ids can be folded in meanwhile.");
    }

    private static TModel Apply<TModel>(
        TModel model, IEnumerable<UnitMfOutcome> outcomes, UnitMfUpdateOptions? options, bool holdsKnown)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        var builder = new BatchBuilder(model, holdsKnown);
        builder.Add(outcomes, "Outcome", nameof(outcomes));
        builder.Users.Describe(options?.UserAttributes, addsIds: true);
        builder.Items.Describe(options?.ItemAttributes, addsIds: true);
        OutcomeBatch batch = builder.Build() with { UsePatterns = options?.UsePatterns ?? true };
        return (TModel)model.With(ModelUpdate.Apply(model, batch, options?.CancellationToken ?? default));
    }
}
