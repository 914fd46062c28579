using static System.FormattableString;

namespace UnitMf.ML.Cli.Tests.Support;

internal sealed record Claim(string User, string Item, int Successes, int Trials)
{
    public double Value => (double)Successes / Trials;
}

/// <summary>A small synthetic table, from which the tests write every form of a file.</summary>
internal static class Example
{
    public static string[] Users { get; } = ["ana", "007", "7", "José", "Zoë €", "NA", "student"];

    public static string[] Items { get; } = ["fx", "lighting", "éclairage", "01"];

    /// <summary>In row order with a full first row, so that a wide sheet meets the ids in the same order.</summary>
    public static Claim[] Cells { get; } = Generate();

    /// <summary>The clean file: user, item, value.</summary>
    public static string Plain { get; } = Csv("user,item,value", c => $"{c.User},{c.Item},{c.Value}");

    public static string WithTrials { get; } =
        Csv("user,item,value,trials", c => $"{c.User},{c.Item},{c.Value},{c.Trials}");

    public static string Pairs { get; } =
        "user,item\n" + string.Concat(Users.SelectMany(_ => Items, (user, item) => $"{user},{item}\n"));

    public static string Csv(string header, Func<Claim, FormattableString> line) =>
        $"{header}\n{string.Concat(Cells.Select(cell => Invariant(line(cell)) + "\n"))}";

    /// <summary>One line a trial.</summary>
    public static string Log(string header, string success, string failure) => $"{header}\n" + string.Concat(
        Cells.SelectMany(c => Enumerable.Range(0, c.Trials), (c, trial) =>
            $"{c.User},{c.Item},{(trial < c.Successes ? success : failure)}\n"));

    public static object?[][] Wide(string corner, Func<Claim, object> entry, object? blank = null) =>
    [
        [corner, .. Items],
        .. Users.Select(user => (object?[])[user, .. Items.Select(item =>
            Array.Find(Cells, c => c.User == user && c.Item == item) is { } cell ? entry(cell) : blank)]),
    ];

    public static string Join(IEnumerable<object?[]> rows, char separator = ',') =>
        string.Concat(rows.Select(row => string.Join(separator, row.Select(entry => Invariant($"{entry}"))) + "\n"));

    private static Claim[] Generate()
    {
        var random = new Random(1);
        return
        [
            .. from user in Users.Index()
               from item in Items.Index()
               where user.Index == 0 || (user.Index + item.Index) % 4 != 0
               let trials = user.Index == 0 && item.Index == 1 ? 2000 : 20
               select new Claim(user.Item, item.Item, random.Next(21) * trials / 20, trials),
        ];
    }
}
