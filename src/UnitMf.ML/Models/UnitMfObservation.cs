namespace UnitMf.ML;

/// <summary>One known cell of a user or an item that is folded into a model.</summary>
/// <param name="Id">The other side of the cell: an item for a new user, and a user for a new item.</param>
/// <param name="Value">The cell's value, in [0,1].</param>
/// <param name="Trials">
/// The trials behind the value; by default, as many as a typical training cell had. A model that was trained without
/// trials takes no notice of them.
/// </param>
public readonly record struct UnitMfObservation(string Id, double Value, double? Trials = null);
