using static System.FormattableString;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>One random matrix, written in every layout and format, gives the same cells.</summary>
public sealed class EveryFormTests : ReadingTest
{
    private const int Seeds = 3, Trials = 20;

    private static readonly Dictionary<string, Func<object?[][], byte[]>> Formats = new()
    {
        ["commas"] = rows => Text(rows, ","),
        ["tabs"] = rows => Text(rows, "\t"),
        ["semicolons"] = rows => Bytes.Utf8(Example.Join(rows, ';').Replace('.', ',')),
        ["colons"] = rows => Text(rows, "::"),
        ["spaces"] = rows => Bytes.Utf8(string.Concat(
            rows.Select(row => string.Concat(row.Select(field => Invariant($"{Quote(field),16} "))) + "\n"))),
        ["gzip"] = rows => Bytes.Gzip(Text(rows, ",")),
        ["zip"] = rows => Tables.Zip(("cells.csv", Text(rows, ","))),
        ["xlsx"] = rows => Bytes.Workbook(("Data", rows)),
        ["zipped xlsx"] = rows => Tables.Zip(("cells.xlsx", Bytes.Workbook(("Data", rows)))),
        ["xls"] = Tables.Xls,
        ["JSON Lines"] = Tables.JsonLines,
        ["Parquet"] = rows => Tables.Parquet(rows),
        ["gzipped Parquet"] = rows => Bytes.Gzip(Tables.Parquet(rows)),
    };

    private static readonly Dictionary<string, Layout> Layouts = new()
    {
        ["long"] = new(cells => Long(cells, "value", c => c.Value)),
        ["no header"] = new(cells => Long(cells, "value", c => c.Value)[1..], "--no-header", IsFlat: false),
        ["stars"] = new(cells => Long(cells, "rating", c => 1 + (4 * c.Value)), "--scale 1-5"),
        ["log"] = new(cells => [["user", "item", "status"], .. cells.SelectMany(Events)], "--success-words won"),
        ["subtotals"] = new(Subtotals),
        ["ids once"] = new(IdsOnce, "--fill-down"),
        ["wide"] = new(cells => Wide(cells, "who")),
        ["transposed"] = new(cells => Wide([.. cells.Select(Flip)], "what"), "--transpose"),
        ["margins"] = new(Margins),
        ["traits"] = new(Traits),
        ["two levels"] = new(TwoLevels, IsFlat: false),
        ["points"] = new(Points),
        ["own points"] = new(cells =>
            [["user", "item", "score", "Out of"], .. Long(cells, "", c => c.Successes)[1..].Select(OutOf)]),
    };

    public static TheoryData<string> FormatNames => [.. Formats.Keys];

    [Theory, MemberData(nameof(FormatNames))]
    public void Every_layout_gives_the_same_cells(string format) => Assert.All(
        from layout in Layouts
        where layout.Value.IsFlat || !(format.Contains("Parquet") || format.Contains("JSON"))
        from seed in Enumerable.Range(1, Seeds)
        select (layout.Key, seed),
        each =>
        {
            Claim[] cells = Draw(each.seed, Name);
            AssertCells(Save(Formats[format](Layouts[each.Key].Write(cells))), Layouts[each.Key].Flags, List(cells));
        });

    [Theory, InlineData("coordinate", "general"), InlineData("array", "general")]
    [InlineData("coordinate", "symmetric"), InlineData("array", "symmetric")]
    public void So_does_Matrix_Market(string form, string symmetry) => Assert.All(Enumerable.Range(1, Seeds), seed =>
    {
        (var random, bool isArray, bool isSymmetric) = (new Random(seed), form == "array", symmetry == "symmetric");
        Claim[] stored =
        [
            .. from column in Enumerable.Range(1, 5)
               from row in Enumerable.Range(1, isSymmetric ? 5 : 7)
               where (!isSymmetric || row >= column) && (isArray || random.Next(3) > 0)
               select new Claim($"{row}", $"{column}", random.Next(Trials + 1), Trials),
        ];
        string text = $"%%MatrixMarket matrix {form} real {symmetry}\n% a comment\n{(isSymmetric ? 5 : 7)} 5" +
            (isArray ? "\n" : $" {stored.Length}\n") +
            string.Concat(stored.Select(c => Invariant($"{(isArray ? "" : $"{c.User}\t{c.Item} ")}{c.Value}\n")));

        AssertCells(Save(text), "", List(isSymmetric ? stored.Union(stored.Select(Flip)) : stored));
    });

    private static string Name(Random random, int number) =>
        $"{random.GetItems(["é", "Zoë K", "00", "x-", "李"], 1)[0]}{number}";

    /// <summary>Every user has the first two items, and the first user has all.</summary>
    private static Claim[] Draw(int seed, Func<Random, int, string> name)
    {
        var random = new Random(seed);
        string[] Ids(int count) => [.. Enumerable.Range(1, count).Select(number => name(random, number))];
        (string[] users, string[] items) = (Ids(random.Next(4, 12)), Ids(random.Next(4, 9)));
        return
        [
            .. from user in users.Index()
               from item in items.Index()
               where user.Index == 0 || item.Index < 2 || random.Next(3) > 0
               select new Claim(user.Item, $"i{item.Item}", random.Next(Trials + 1), Trials),
        ];
    }

    private static string List(IEnumerable<Claim> cells) =>
        string.Join(", ", cells.Select(cell => Invariant($"{cell.User} {cell.Item} {cell.Value}")));

    private static object?[] OutOf(object?[] row) => [.. row, (double)Trials];

    private static Claim Flip(Claim cell) => cell with { User = cell.Item, Item = cell.User };

    private static object? Quote(object? field) => field is double ? field : $"\"{field}\"";

    private static byte[] Text(object?[][] rows, string separator) =>
        Bytes.Utf8(Example.Join(rows, '\0').Replace("\0", separator, StringComparison.Ordinal));

    private static object?[][] Long(Claim[] cells, string name, Func<Claim, double> value) =>
        [["user", "item", name], .. cells.Select(cell => new object[] { cell.User, cell.Item, value(cell) })];

    private static IEnumerable<object?[]> Events(Claim cell) => Enumerable.Range(0, cell.Trials)
        .Select(trial => new[] { cell.User, cell.Item, trial < cell.Successes ? "won" : "no" });

    private static object?[][] Subtotals(Claim[] cells) =>
    [
        ["ad", "placement", "clicks", "Impr"],
        .. cells.GroupBy(cell => cell.User)
            .SelectMany(user =>
                user.Append(new(user.Key, "Total", user.Sum(c => c.Successes), user.Sum(c => c.Trials))))
            .Select(cell => new object[] { cell.User, cell.Item, (double)cell.Successes, (double)cell.Trials }),
    ];

    private static object?[][] IdsOnce(Claim[] cells) => Long(cells, "value", c => c.Value) is var rows
        ? [.. rows.Select((row, line) => line > 0 && Equals(row[0], rows[line - 1][0]) ? [null, .. row[1..]] : row)]
        : [];

    private static object?[][] Wide(Claim[] cells, string corner)
    {
        string[] items = [.. cells.Select(cell => cell.Item).Distinct()];
        return
        [
            [corner, .. items],
            .. cells.GroupBy(cell => cell.User).Select(user => (object?[])
                [user.Key, .. items.Select(item => user.FirstOrDefault(cell => cell.Item == item)?.Value)]),
        ];
    }

    private static object?[][] Margins(Claim[] cells)
    {
        object?[][] rows = Wide(cells, "user");
        object MeanOf(object? item) => cells.Where(cell => cell.Item.Equals(item)).Average(cell => cell.Value);
        rows = [.. rows, ["All", .. rows[0].Skip(1).Select(MeanOf)]];
        return [.. rows.Select((row, line) => (object?[])[.. row, line == 0 ? "All" : row.OfType<double>().Average()])];
    }

    private static object?[][] Traits(Claim[] cells) =>
    [
        .. Wide(cells, "name").Select((row, line) => (object?[])(line == 0
            ? ["#", row[0], "contractor", "age", .. row[1..]]
            : [(double)line, row[0], line % 2 == 0 ? "yes" : "no", 20.0 + line, .. row[1..]])),
    ];

    private static object?[][] TwoLevels(Claim[] cells)
    {
        object?[][] rows = Wide(cells, "item");
        object?[] Level(string? first, string? rest) => [first, .. rows[0].Skip(1).Select(_ => rest)];
        return [Level(null, "value"), rows[0], Level("user", null), .. rows[1..]];
    }

    private static object?[][] Points(Claim[] cells)
    {
        object?[][] rows = Wide(cells, "student");
        object?[] Scaled(object?[] row) =>
            [row[0], .. row.Skip(1).Select((value, column) => (object?)((double?)value * 20 * (column + 1)))];
        object?[] full = ["Points Possible", .. rows[0].Skip(1).Select(_ => (object)1.0)];
        return [rows[0], .. rows[1..].Prepend(full).Select(Scaled)];
    }

    /// <param name="Write">Lays the cells out.</param>
    /// <param name="Flags">What the tool needs to be told.</param>
    /// <param name="IsFlat">Whether the first row alone names the columns.</param>
    private sealed record Layout(Func<Claim[], object?[][]> Write, string Flags = "", bool IsFlat = true);
}
