using System.Globalization;

namespace UnitMf.ML;

/// <summary>One place in a ranked list of users or items.</summary>
/// <param name="Id">The user's or item's id, as text.</param>
/// <param name="Score">The model's score in a recommendation; the similarity in a list of similar ids.</param>
public readonly record struct ScoredId(string Id, float Score)
{
    /// <summary>The id and its score, whatever the system's locale.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Id}: {Score:G4}");
}
