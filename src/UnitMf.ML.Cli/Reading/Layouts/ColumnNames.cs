namespace UnitMf.ML.Cli.Reading;

/// <summary>What a column can be for. Each role has a flag of the same name.</summary>
internal enum Role
{
    User,
    Item,
    Value,
    Trials,
    Successes,
    Outcome,
    Count,
}

/// <summary>The names that people usually give to columns. A name may suit several roles.</summary>
internal static class ColumnNames
{
    private const int LongestName = 200;

    /// <summary>Each role's names, its own name first.</summary>
    public static IReadOnlyDictionary<Role, string[]> Usual { get; } = new Dictionary<Role, string[]>
    {
        [Role.User] = Split("user customer student learner employee worker artist viewer listener reader member " +
            "person player ad keyword"),
        [Role.Item] = Split("item product skill question department task app category movie song artist course " +
            "topic game placement"),
        [Role.Value] = Split("value label rate score rating efficiency ctr probability share ratio proportion " +
            "accuracy percent percentage successrate approvalrate passrate clickthroughrate"),
        [Role.Trials] = Split("trials impressions impression impr imps attempts claims tries views total n"),
        [Role.Successes] = Split("successes success clicks conversions correct approved accepted passed wins"),
        [Role.Outcome] = Split("outcome result status success correct approved accepted passed clicked click"),
        [Role.Count] = Split("count plays playcount listens views visits clicks uses usage purchases minutes hours"),
    };

    private static readonly ILookup<string, Role> Roles = Usual
        .SelectMany(role => role.Value.SelectMany(name => Spellings(role.Key, name)), (role, name) => (role, name))
        .ToLookup(pair => pair.name, pair => pair.role.Key);

    public static string Flag(this Role role) => "--" + role.Word();

    public static string Word(this Role role) => Usual[role][0];

    public static bool IsUsual(string header) => RolesOf(header).Any();

    public static bool Suits(string header, Role role) => RolesOf(header).Contains(role);

    /// <summary>Whether a header is the role's own name, such as "User ID" for the user.</summary>
    public static bool IsOwnName(string header, Role role) => Spellings(role, role.Word()).Contains(Simplify(header));

    /// <summary>Whether two names differ at most in case, spaces and punctuation.</summary>
    public static bool Match(string name, string header) => Simplify(name) is { Length: > 0 } simple
        ? simple == Simplify(header)
        : name == header;

    /// <summary>A name in lower case, without spaces and punctuation.</summary>
    public static string Simplify(string name) =>
        name.Length > LongestName ? name : string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>A pivot table heads its columns as in "Sum of clicks".</summary>
    private static IEnumerable<Role> RolesOf(string header) => Roles[Simplify(
        header.ToLowerInvariant().Split(' ', 3) is ["sum" or "average", "of" or "-", string name] ? name : header)];

    private static string[] Split(string names) => names.Split(' ');

    private static string[] Spellings(Role role, string name) =>
        role is Role.User or Role.Item ? [name, name + "s", name + "id", name + "name"] : [name];
}
