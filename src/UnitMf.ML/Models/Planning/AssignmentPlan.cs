using System.Globalization;

namespace UnitMf.ML;

/// <summary>Who works where, and who and what is left over.</summary>
public sealed class AssignmentPlan
{
    internal AssignmentPlan(
        IReadOnlyList<Placement> placements,
        IReadOnlyList<string> unplacedUsers,
        IReadOnlyDictionary<string, int> openPlaces) =>
        (Placements, UnplacedUsers, OpenPlaces) = (placements, unplacedUsers, openPlaces);

    /// <summary>The placements: item by item in the order of the places, each from its highest score.</summary>
    public IReadOnlyList<Placement> Placements { get; }

    /// <summary>The sum of the placements' scores, each times its units, whatever was planned on.</summary>
    public double TotalScore => Placements.Sum(placement => (double)placement.Score * placement.Units);

    /// <summary>The available users who got no item.</summary>
    public IReadOnlyList<string> UnplacedUsers { get; }

    /// <summary>The items that are not full, each with the number of its places that stay open.</summary>
    public IReadOnlyDictionary<string, int> OpenPlaces { get; }

    /// <summary>The plan as lines of English, for people to read. The wording may change.</summary>
    public override string ToString() => string.Join('\n', [
        .. Placements,
        string.Create(
            CultureInfo.InvariantCulture,
            $"Total score {TotalScore:G5}. Users without a place: {UnplacedUsers.Count}. " +
            $"Open places: {OpenPlaces.Values.Sum(places => (long)places)}."),
    ]);
}
