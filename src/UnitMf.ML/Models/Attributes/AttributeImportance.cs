namespace UnitMf.ML;

/// <summary>How much one attribute tells of a user or an item.</summary>
/// <param name="Name">The column's name. Of more than 32 columns, several count as one, which this describes.</param>
/// <param name="Share">
/// The share of the differences between the trained users, or items, that it accounts for: from 0, of no use, to 1.
/// Attributes that say the same thing divide it between them. It is an association, and proves no cause.
/// </param>
public readonly record struct AttributeImportance(string Name, float Share);
