using UnitMf.ML.Models;

namespace UnitMf.ML;

public abstract partial class UnitMfModelParameters
{
    /// <summary>The users' attributes in training, the most telling first; empty if they had none.</summary>
    public IReadOnlyList<AttributeImportance> UserAttributeImportances => ImportancesOf(State.Users);

    /// <summary>The items' attributes in training, the most telling first; empty if they had none.</summary>
    public IReadOnlyList<AttributeImportance> ItemAttributeImportances => ImportancesOf(State.Items);

    /// <summary>Says whether a user is among <see cref="Users"/>, without searching the list.</summary>
    /// <param name="user">The user's id.</param>
    public bool ContainsUser(string user)
    {
        ArgumentNullException.ThrowIfNull(user);
        return State.Users.Ids.IndexOf(user) != IdMap.Unknown;
    }

    /// <summary>Says whether an item is among <see cref="Items"/>, without searching the list.</summary>
    /// <param name="item">The item's id.</param>
    public bool ContainsItem(string item)
    {
        ArgumentNullException.ThrowIfNull(item);
        return State.Items.Ids.IndexOf(item) != IdMap.Unknown;
    }

    /// <summary>Scores one pair, and says what the score rests on.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    /// <returns>
    /// An <see cref="EmfExplanation"/> from EMF and an <see cref="SmfExplanation"/> from SMF, which also take the
    /// score apart.
    /// </returns>
    public virtual ScoreExplanation Explain(string user, string item) => new(this, user, item);

    private static AttributeImportance[] ImportancesOf(ModelSide side) => side.Attributes?.Importances ?? [];
}
