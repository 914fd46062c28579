using System.Globalization;
using UnitMf.ML;
using UnitMf.ML.Cells;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace Microsoft.ML;

/// <summary>Adds a user or an item to an SMF or EMF model, without training it again.</summary>
public static class UnitMfFoldInCatalog
{
    /// <summary>Returns a new model that also knows the user. Every other score stays the same, bit for bit.</summary>
    /// <remarks>To score data with the result or save it, wrap it with <c>Model.CreateUnitMfTransformer</c>.</remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="user">An id that the model does not have yet.</param>
    /// <param name="cells">The user's values for items that the model knows; at least one.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInUser<TModel>(this TModel model, string user, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters => Extend(model, isUser: true, user, cells, attributes: null);

    /// <summary>Returns a new model that also knows the user, from attributes and any cells.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model that was trained with user attributes. It is not changed.</param>
    /// <param name="user">An id that the model does not have yet.</param>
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
    /// <param name="item">An id that the model does not have yet.</param>
    /// <param name="cells">The item's values for users that the model knows; at least one.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInItem<TModel>(this TModel model, string item, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters => Extend(model, isUser: false, item, cells, attributes: null);

    /// <summary>Returns a new model that also knows the item, from attributes and any cells.</summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model that was trained with item attributes. It is not changed.</param>
    /// <param name="item">An id that the model does not have yet.</param>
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
        if (own.Ids.IndexOf(id) != IdMap.Unknown)
        {
            throw new ArgumentException(
                $"The model already has the {role} '{id}'. To update it, pass the model and all cells to Fit.", role);
        }

        CellGroups group = ToGroup([.. cells], other.Ids, otherRole, beliefs.Noise.TypicalTrials);
        MemberAttributes? described = attributes is null ? null : Read(attributes, own, role, id);
        if (group.CellCount == 0 && described?.Describes(member: 0) != true)
        {
            throw new ArgumentException(
                "There are no cells, and no attributes. Pass at least one; an unknown id already gets a score.",
                nameof(cells));
        }

        FittedMembers added = new FoldIn(model, beliefs, isUser).Fit(group, described);
        int index = own.Count;
        own = own with
        {
            Ids = own.Ids.Append(id),
            Table = own.Table.With([(index, [.. added.Table[0], added.Table.Biases[0]])], index + 1),
        };
        Population side = isUser ? beliefs.Users : beliefs.Items;
        IdPosterior posterior = new(added.Beliefs.Spreads[0], added.Beliefs.Reliabilities[0], added.Beliefs.Levels[0]);
        side = side with { Updated = side.Updated.With([(index, posterior)]) };
        TriedPairs tried = state.Tried.With([.. group.Others.CountBy(met => met).Select(met =>
            (isUser ? index : met.Key, new TriedPair(isUser ? met.Key : index, met.Value), met.Value))]);
        return (TModel)model.With(isUser
            ? state with { Users = own, Tried = tried, Beliefs = beliefs with { Users = side } }
            : state with { Items = own, Tried = tried, Beliefs = beliefs with { Items = side } });
    }

    private static MemberAttributes Read(IDataView attributes, ModelSide side, string role, string id)
    {
        AttributeEncoder encoder = side.Attributes?.Encoder ?? throw new NotSupportedException(
            $"The model was trained without {role} attributes. Train it again with them, or fold in from cells alone.");
        AttributeTable table = new AttributeReader(role, warn: null).Read(attributes, encoder);
        return table.Ids.IndexOf(id) is not IdMap.Unknown and int row
            ? new MemberAttributes(encoder, table, [row], RowKernel.For(VectorWidths.Best))
            : throw new ArgumentException(
                $"The attributes have no row with '{id}' in the column '{table.IdColumn}'. Add one, or pass no table.",
                nameof(attributes));
    }

    private static CellGroups ToGroup(UnitMfObservation[] cells, IdMap known, string role, float typicalTrials)
    {
        var group = CellGroups.Allocate([0, cells.Length], hasTrials: true, hasWeights: false);
        foreach ((int index, (string id, double value, double? trials)) in cells.Index())
        {
            group.Others[index] = known.IndexOf(id);
            group.Values[index] = (float)value;
            group.Trials![index] = (float)(trials ?? typicalTrials);
            FormattableString? problem =
                group.Others[index] == IdMap.Unknown
                    ? $"names the {role} '{id}', which the model lacks. Fold that in first, or leave the cell out."
                : value is not (>= 0 and <= 1)
                    ? $"has the value {value}. Values must lie in [0,1]: rescale it, or leave the cell out."
                : trials is not (null or (>= 1 and <= float.MaxValue))
                    ? $"has {trials} trials. Pass a finite number of at least 1, or null."
                : (FormattableString?)null;
            if (problem is not null)
            {
                throw new ArgumentException(
                    $"Cell {index} {problem.ToString(CultureInfo.InvariantCulture)}", nameof(cells));
            }
        }

        return group;
    }
}
