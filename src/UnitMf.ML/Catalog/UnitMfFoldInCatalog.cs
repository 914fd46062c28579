using UnitMf.ML;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace Microsoft.ML;

/// <summary>Adds a user or an item to an SMF or EMF model, without training it again.</summary>
public static class UnitMfFoldInCatalog
{
    /// <summary>Returns a new model that also knows the user. Every other score stays the same, bit for bit.</summary>
    /// <remarks>To score data with the result or save it, wrap it with <c>Model.CreateUnitMfTransformer</c>.</remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="user">An id that the model does not have yet, or has from its attributes alone.</param>
    /// <param name="cells">The user's values for items that the model knows; at least one.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInUser<TModel>(this TModel model, string user, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters => Extend(model, isUser: true, user, cells, attributes: null);

    /// <summary>Returns a new model that also knows the user, from attributes and any cells.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model that was trained with user attributes. It is not changed.</param>
    /// <param name="user">An id that the model does not have yet, or has from its attributes alone.</param>
    /// <param name="cells">The user's values for items that the model knows. There may be none.</param>
    /// <param name="attributes">A table with the columns that it had in training, and a row for this id.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell or an attribute is not valid.</exception>
    /// <exception cref="NotSupportedException">The model was trained without such attributes.</exception>
    public static TModel FoldInUser<TModel>(
        this TModel model, string user, IEnumerable<UnitMfObservation> cells, IDataView attributes)
        where TModel : UnitMfModelParameters => Extend(
            model, isUser: true, user, cells, attributes ?? throw new ArgumentNullException(nameof(attributes)));

    /// <summary>Returns a new model that also knows the item. Every other score stays the same, bit for bit.</summary>
    /// <remarks>To score data with the result or save it, wrap it with <c>Model.CreateUnitMfTransformer</c>.</remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="item">An id that the model does not have yet, or has from its attributes alone.</param>
    /// <param name="cells">The item's values for users that the model knows; at least one.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInItem<TModel>(this TModel model, string item, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters => Extend(model, isUser: false, item, cells, attributes: null);

    /// <summary>Returns a new model that also knows the item, from attributes and any cells.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model that was trained with item attributes. It is not changed.</param>
    /// <param name="item">An id that the model does not have yet, or has from its attributes alone.</param>
    /// <param name="cells">The item's values for users that the model knows. There may be none.</param>
    /// <param name="attributes">A table with the columns that it had in training, and a row for this id.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell or an attribute is not valid.</exception>
    /// <exception cref="NotSupportedException">The model was trained without such attributes.</exception>
    public static TModel FoldInItem<TModel>(
        this TModel model, string item, IEnumerable<UnitMfObservation> cells, IDataView attributes)
        where TModel : UnitMfModelParameters => Extend(
            model, isUser: false, item, cells, attributes ?? throw new ArgumentNullException(nameof(attributes)));

    private static TModel Extend<TModel>(
        TModel model, bool isUser, string id, IEnumerable<UnitMfObservation> cells, IDataView? attributes)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        ModelState state = model.State;
        (ModelSide own, string role, ModelSide other, string otherRole) =
            isUser ? (state.Users, "user", state.Items, "item") : (state.Items, "item", state.Users, "user");
        ArgumentException.ThrowIfNullOrEmpty(id, role);
        ArgumentNullException.ThrowIfNull(cells);
        Beliefs beliefs = Beliefs.Of(model, "Fold-in");
        var builder = new BatchBuilder(model, holdsKnown: true);
        BatchBuilder.SideBuilder side = isUser ? builder.Users : builder.Items;
        (isUser ? builder.Items : builder.Users).IsHeld = true;
        UnitMfObservation[] given = [.. cells];
        if (side.Number(id) is var number && number < own.Count && (given is [] || !side.TryStart(number)))
        {
            throw new ArgumentException($"The model already has the {role} '{id}'. Give it cells with Update.", role);
        }

        builder.Add(given.Select(ToOutcome), "Cell", nameof(cells));
        side.Describe(attributes, addsIds: false);
        if (side.Table is { } table && table.Ids.IndexOf(id) == IdMap.Unknown)
        {
            throw new ArgumentException(
                $"The attributes have no row with '{id}' in the column '{table.IdColumn}'. Add one, or pass no table.",
                nameof(attributes));
        }

        OutcomeBatch batch = builder.Build();
        if (batch.Outcomes is [] && side.Build().Attributes?.Describes(member: 0) != true)
        {
            throw new ArgumentException(
                "There are no cells, and no attributes. Pass at least one; an unknown id already gets a score.",
                nameof(cells));
        }

        if (!isUser && batch.Outcomes is not [] && beliefs.PatternVectors?.Width > 0)
        {
            state.Tried.Require(nameof(FoldInItem));
        }

        return (TModel)model.With(ModelUpdate.Apply(model, batch, CancellationToken.None));

        UnitMfOutcome ToOutcome(UnitMfObservation cell, int index) => other.Ids.IndexOf(cell.Id) != IdMap.Unknown
            ? new(isUser ? id : cell.Id, isUser ? cell.Id : id, cell.Value, cell.Trials ?? beliefs.Noise.TypicalTrials)
            : throw new ArgumentException(
                $"Cell {index} names the {otherRole} '{cell.Id}', which the model lacks. " +
                "Fold that in first, or leave the cell out.",
                nameof(cells));
    }
}
