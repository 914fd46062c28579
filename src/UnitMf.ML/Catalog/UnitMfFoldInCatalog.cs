using System.Globalization;
using UnitMf.ML;
using UnitMf.ML.Cells;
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
    /// <param name="cells">The user's values for one or more items that the model knows.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInUser<TModel>(this TModel model, string user, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentException.ThrowIfNullOrEmpty(user);
        (ModelSide users, int[] met) = Extend(model, isUser: true, user, cells);
        return With(model, model.State with { Users = users, Seen = model.State.Seen.AppendUser(met) });
    }

    /// <summary>Returns a new model that also knows the item. Every other score stays the same, bit for bit.</summary>
    /// <remarks>To score data with the result or save it, wrap it with <c>Model.CreateUnitMfTransformer</c>.</remarks>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="model">A fitted or loaded model from the default solver. It is not changed.</param>
    /// <param name="item">An id that the model does not have yet.</param>
    /// <param name="cells">The item's values for one or more users that the model knows.</param>
    /// <exception cref="ArgumentException">The id is taken, or a cell is not valid.</exception>
    /// <exception cref="NotSupportedException">The model is a baseline, or comes from the paper's solver.</exception>
    public static TModel FoldInItem<TModel>(this TModel model, string item, IEnumerable<UnitMfObservation> cells)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentException.ThrowIfNullOrEmpty(item);
        (ModelSide items, int[] met) = Extend(model, isUser: false, item, cells);
        return With(model, model.State with { Items = items, Seen = model.State.Seen.AppendItem(met) });
    }

    private static TModel With<TModel>(TModel model, ModelState state)
        where TModel : UnitMfModelParameters => (TModel)ModelKinds.Create(model.Method, state)!;

    /// <summary>The side with the newcomer at its end, and the members of the other side that it met.</summary>
    private static (ModelSide Side, int[] Met) Extend(
        UnitMfModelParameters model, bool isUser, string id, IEnumerable<UnitMfObservation> cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        Beliefs beliefs = Beliefs.Of(model, "Fold-in");
        (ModelSide own, string role, ModelSide other, string otherRole) = isUser
            ? (model.State.Users, "user", model.State.Items, "item")
            : (model.State.Items, "item", model.State.Users, "user");
        if (own.Ids.IndexOf(id) != IdMap.Unknown)
        {
            throw new ArgumentException(
                $"The model already has the {role} '{id}'. To update it, pass the model and all cells to Fit.", role);
        }

        CellGroups group = ToGroup([.. cells], other.Ids, otherRole, beliefs.Noise.TypicalTrials);
        FactorTable row = VectorWidths.Best.Run(new FoldIn(model, beliefs, isUser, group));
        return (own with { Ids = own.Ids.Append(id), Table = own.Table.Append(row) }, group.Others);
    }

    private static CellGroups ToGroup(UnitMfObservation[] cells, IdMap known, string role, float typicalTrials)
    {
        if (cells.Length == 0)
        {
            throw new ArgumentException(
                "There are no cells. Pass at least one; an unknown id already gets a score.", nameof(cells));
        }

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
