using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Tells which columns of a <see cref="ListFile"/> hold its ids.</summary>
/// <param name="Roles">What the ids on a line are.</param>
/// <param name="Trained">What the training file called its id columns.</param>
/// <param name="IsKnown">Whether the model has an id.</param>
internal sealed record ListIds(
    Role[] Roles, IReadOnlyDictionary<Role, string> Trained, Func<Role, string, bool> IsKnown)
{
    private static readonly string[] PlainNames = ["id", "name"];

    /// <summary>The columns of numbers in a plan that have no usual name.</summary>
    private static readonly string[] PlanColumns = ["lower", "upper", "units"];

    public bool IsId(string text) => Roles.Any(role => IsKnown(role, text));

    public bool IsName(string text) =>
        Roles.Any(role => Names(role, text)) || PlainNames.Any(name => ColumnNames.Match(name, text));

    /// <summary>Takes a role's column from the free ones. Known ids settle which it is, and then names do.</summary>
    public int Take(List<int> free, Role role, Header header, Row[] rows)
    {
        int column = free.Count > 0
            ? free.MaxBy(each => (
                header.IsNamed && HoldsKnown(role, header.Names[each], rows.Select(row => row[each])),
                Names(role, header.Names[each])))
            : throw header.Fail($"found no {role.Word()} column. Add one, with commas between the fields.");
        free.Remove(column);
        return column;
    }

    /// <summary>
    /// A new user's column has no known id, while items and numbers may by chance be spelt as users are. So a column
    /// that has the other role's name proves nothing, and one that is named for anything else proves it only by text.
    /// </summary>
    private bool HoldsKnown(Role role, string name, IEnumerable<string> fields)
    {
        bool isOthers = !WasCalled(role, name) && Roles.Any(other => other != role
            && (Trained.ContainsKey(other) ? WasCalled(other, name) : ColumnNames.IsOwnName(name, other)));
        bool doubtsNumbers = !Names(role, name) && (ColumnNames.IsUsual(name) || PlanColumns.Contains(name));
        return !isOthers && fields.Any(field =>
            IsKnown(role, SpreadsheetText.Unescape(field)) && !(doubtsNumbers && Numeral.Parse(field).IsNumber));
    }

    private bool Names(Role role, string text) => ColumnNames.Suits(text, role) || WasCalled(role, text);

    private bool WasCalled(Role role, string text) =>
        Trained.TryGetValue(role, out string? name) && ColumnNames.Match(name, text);
}
