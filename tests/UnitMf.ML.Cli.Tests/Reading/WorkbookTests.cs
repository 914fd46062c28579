namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Number formats and formulas, which make a sheet show other things than it stores.</summary>
public sealed class WorkbookTests : ReadingTest
{
    private static readonly string Headings =
        "<row r='1'>" + string.Concat("user item value".Split().Select(Text)) + "</row>";

    [Fact]
    public void An_id_is_what_the_sheet_shows() => Assert.Equal(
        Enumerable.Range(0, 6).Select(n => $"EMP-000{n}"),
        Read(Export("id-with-number-format.xlsx")).Cells.Select(cell => cell.User).Distinct().Order());

    [Theory]
    [InlineData("000-00", "000-01"), InlineData("\\A0", "A1"), InlineData("&quot;Level &quot;0", "Level 1")]
    [InlineData("0&quot; pts&quot;", "1 pts"), InlineData("0.00", "1"), InlineData("[Red]0;-0", "1")]
    public void A_format_changes_an_id_but_no_value(string format, string shown) => AssertCells(
        Save(Styled(format, $"<row r='2'><c s='1'><v>1</v></c>{Text("x")}<c s='1'><v>1</v></c></row>")),
        "",
        $"{shown} x 1");

    [Fact]
    public void A_format_may_add_to_text_too() => AssertCells(
        Save(Styled(
            "&quot;EMP-&quot;@", $"<row r='2'>{Text("a").Replace("<c", "<c s='1'")}{Text("x")}<c><v>1</v></c></row>")),
        "",
        "EMP-a x 1");

    [Fact]
    public void A_formula_that_gives_0_beside_other_values_is_read() => Assert.Equal(
        Enumerable.Range(0, 12).Select(n => n / 20f),
        Read(Export("formula-gives-zero.xlsx")).Cells.Select(cell => cell.Label));

    [Fact]
    public void A_0_that_may_be_no_value_needs_a_flag()
    {
        byte[] file = Uncalculated("<c><v>0.5</v></c>");

        AssertRefused(file, "", "row 2, column C", "--trust-zeros");
        AssertCells(Save(file), "--trust-zeros", "a x 0, b x .5");
    }

    [Fact]
    public void A_column_of_nothing_but_such_zeros_is_not_offered_the_flag()
    {
        string refusal = Refuse("train", Save(Uncalculated("<c><f>1/2</f><v>0</v></c>")), "--model", Model);

        Assert.Contains("saved without its value. Open the workbook", refusal);
        Assert.DoesNotContain("--trust-zeros", refusal);
    }

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static byte[] Styled(string format, string rows) => Bytes.Edit(
        Bytes.Sheet(Headings + rows),
        "styles.xml",
        _ => "<styleSheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'>" +
            $"<numFmts><numFmt numFmtId='164' formatCode='{format}'/></numFmts>" +
            "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>");

    /// <summary>A workbook that asks to be calculated, with a formula stored as 0 and then another cell.</summary>
    private static byte[] Uncalculated(string other) => Bytes.Edit(
        File.ReadAllBytes(Export("formula-gives-zero.xlsx")),
        "worksheets/sheet1.xml",
        _ => $"<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>{Headings}" +
            $"<row r='2'>{Text("a")}{Text("x")}<c><f>0/2</f><v>0</v></c></row>" +
            $"<row r='3'>{Text("b")}{Text("x")}{other}</row>" +
            "</sheetData></worksheet>");
}
