using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Files shaped like real exports give the right cells, or a refusal with a cure that works.</summary>
public sealed class ExportTests : ReadingTest
{
    private const string Nine =
        "u1 fx .1, u1 paint .17, u1 roto .24, u2 fx .31, u2 paint .38, u2 roto .45, " +
        "u3 fx .52, u3 paint .59, u3 roto .66";

    private const string Four = "1 10 .5, 1 11 .3, 2 10 .4, 2 12 .1";

    public static TheoryData<string> Written =>
        [.. new DirectoryInfo(Fixture("written")).GetFileSystemInfos().Select(file => file.Name)];

    [Theory]
    [InlineData("merged-user-cells.xlsx", "", Nine, "skipped nothing")]
    [InlineData("pandas-pivot-margins-all.csv", "", Nine, "1 line of totals, column \"All\"")]
    [InlineData("wide-with-row-numbers-then-name.csv", "", Nine, "1 column without a name")]
    [InlineData("percent-format.xlsx", "--scale 0-100", Nine, "")]
    [InlineData("percent-format.xlsx", "", Nine, "")]
    [InlineData("pandas-pivot-two-level-header.csv", "", Nine, "")]
    [InlineData("pandas-pivot-two-level-header.xlsx", "", Nine, "")]
    [InlineData("cells.jsonl", "", Nine, "JSON Lines")]
    [InlineData("cells.xls", "", Nine, "sheet \"a\"")]
    [InlineData("cells.csv.zip", "", Nine, "\"cells.csv\" in a zip")]
    [InlineData("space-separated.txt", "--no-header", Four, "spaces")]
    [InlineData("space-aligned.txt", "", "1 10 .5, 1 111 .3, 22 10 .4, 22 12 .1", "spaces")]
    [InlineData("double-colon.dat", "--no-header --scale 1-5", "1 10 1, 1 11 .5, 2 10 .75, 2 12 0", "column \"4\"")]
    [InlineData("matrix-market.mtx", "", "1 1 .5, 1 2 .3, 2 1 .4, 3 3 .1", "Matrix Market")]
    [InlineData("subtotal-in-item-column.csv", "", "a1 feed .05, a1 story .01, a2 feed .09, a2 story .03", "3 lines")]
    [InlineData("impr-abbreviated.csv", "", "k1 feed .05, k1 story .005, k2 feed .09, k2 story .03", "out of trials")]
    [InlineData(
        "ads-total-colon-rows.csv",
        "--item Device",
        "red hat Mobile .05, red hat Tablet .01, blue hat Mobile .09, blue hat Tablet .03",
        "2 lines of totals")]
    [InlineData(
        "wide-summary-columns.csv",
        "",
        "s1 Quiz 1 .5, s1 Quiz 2 .6, s1 Quiz 3 .7, s2 Quiz 1 .2, s2 Quiz 2 .3, s2 Quiz 3 .4",
        "columns \"Course total\", \"Overall\", \"Average score\"")]
    [InlineData(
        "gradebook-points-possible.csv",
        "",
        "s1 Quiz A (11) 1, s1 Quiz B (12) .9, s1 Essay (13) .8, s1 Lab (14) .9, s2 Quiz A (11) .5, s2 Essay (13) .5, " +
        "s2 Lab (14) .5, s3 Quiz A (11) .8, s3 Quiz B (12) .7, s3 Lab (14) 1",
        "columns \"ID\", \"Section\"")]
    [InlineData(
        "r-write-table-rownames.tsv",
        "",
        "u1 fx .1, u1 paint .4, u1 roto .7, u2 fx .2, u2 roto .8, u3 fx .3, u3 paint .6, u3 roto .9",
        "1 cell without a value")]
    [InlineData(
        "tsv-id-starts-with-quote.tsv",
        "",
        "l1 \"Big\" Sam 1, l1 The 12\" Club .6, l2 Big Sam 1, l2 Other .5",
        "quotes as text")]
    [InlineData(
        "tsv-unclosed-quote.tsv", "", "l1 \"Big Sam 1, l1 Second .6, l2 Third 1, l2 Singles 12\" .5, l3 Second 1", "")]
    public void A_file_gives_its_cells(string name, string flags, string cells, string said) =>
        AssertCells(Export(name), flags, cells, said);

    [Theory]
    [InlineData("wide-with-yes-no-column.csv", 7, "skipped column \"contractor\"")]
    [InlineData("wide-with-m-f-column.csv", 7, "skipped column \"sex\"")]
    [InlineData("wide-with-one-other-number-column.csv", 7, "skipped column \"size\"")]
    [InlineData("hidden-rows.xlsx", 24, "12 hidden rows included")]
    [InlineData("strict-open-xml.xlsx", 24, "skipped nothing")]
    [InlineData("column-without-width.xlsx", 24, "skipped nothing")]
    [InlineData("id-differs-by-nbsp-or-accent-form.csv", 4, "only in spaces", "how an accent is encoded")]
    [InlineData("sql-null-ids.csv", 4, "Warning: among the users are \"NULL\", \"\\N\"", "among the items")]
    [InlineData("float-ids.csv", 3, "Warning: users such as \"1.0\"", "1 line without an id")]
    public void The_message_says_what_was_odd(string name, int cells, params string[] parts)
    {
        (Learning.Cell[] found, string said) = Read(Export(name));

        Assert.Equal(cells, found.DistinctBy(cell => (cell.User, cell.Item)).Count());
        Assert.All(parts, part => Assert.Contains(part, said));
    }

    [Theory]
    [InlineData("user-written-once-per-group.csv", "line 3, column 1", "--fill-down", 6)]
    [InlineData("user-written-once-per-group.csv", "once for its group", "--no-fill-down", 2)]
    [InlineData("inch-mark-then-open-quote.csv", "line 12", "--no-quotes", 100)]
    [InlineData("log-with-pending.csv", "words are \"pending\"", "--skip-words pending", 3)]
    [InlineData("libreoffice-ref-error.xls", "row 3, column B (\"fx\"): \"#REF!\"", "--skip-words #REF!", 9)]
    public void A_refusal_names_a_flag_that_works(string name, string cause, string cure, int cells)
    {
        AssertRefused(File.ReadAllBytes(Export(name)), "", cause, Split(cure)[0]);
        Assert.Equal(cells, Read(Export(name), cure).Cells.Length);
    }

    [Fact]
    public void Errors_and_formulas_without_a_value_are_named()
    {
        byte[] file = File.ReadAllBytes(Export("wide-with-error-cells.xlsx"));

        AssertRefused(file, "", "row 2, column C", "\"#REF!\"", "4 formulas saved without a value");
        AssertRefused(file, "--skip-words #REF!", "row 2, column D", "Open the workbook in a spreadsheet");
    }

    [Fact]
    public void Dates_may_count_from_1904() =>
        Assert.Equal("2026-01-31", Read(Export("dates-from-1904.xlsx")).Cells[0].Item);

    [Fact]
    public void Small_rates_keep_their_digits()
    {
        string file = Export("rare-conversions.csv");
        Succeed("train", file, "--model", Model, "--method", "emf");
        string[] texts =
        [
            Succeed("compare", file, "--methods", "smf", "--folds", "3", "--report", In("report.html")).Output,
            Succeed("evaluate", file, "--model", Model, "--interval", "0.9").Output,
            Succeed("explain", "--model", Model, "--user", "a0", "--item", "p1").Output,
            File.ReadAllText(In("report.html")),
        ];

        Assert.All(texts, text => Assert.Matches(@"0\.0000+[1-9]\d\d\b", text));

        // A skill or its part in a score may well be 0.
        Assert.All(
            [texts[0], texts[1], texts[3].Split("EMF’s skills")[0]], text => Assert.DoesNotMatch(@"\b0\.000+\b", text));
        Assert.Equal(
            JsonElement.Parse(Succeed("evaluate", file, "--model", Model, "--json").Output)
                .GetProperty("rootMeanSquaredError").GetDouble(),
            double.Parse(texts[1].Split(' ', ',')[5], provider: System.Globalization.CultureInfo.InvariantCulture),
            tolerance: 1e-7);
    }

    [Theory, MemberData(nameof(Written))]
    public void What_other_programs_wrote_is_read_right(string name) => AssertCells(
        Fixture("written", name),
        "",
        "ana fx .05, ana paint .16, ana roto .27, José fx .22, José roto .5, " +
        "007 fx .39, 007 paint .56, 007 roto .64, kim paint .67, kim roto .78");
}
