using System.Text.Json;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using MiniExcelLibs;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Tests.Output;

/// <summary>A file has the format that its name promises.</summary>
public sealed class EndingTests : ToolTest
{
    public EndingTests() => Succeed("train", Save(Example.WithTrials), "--model", Model);

    private string[] Predict => ["predict", Save(Example.Pairs, "pairs.csv"), "--model", Model, "--tried"];

    [Fact]
    public void A_workbook_is_valid_and_another_reader_finds_ids_as_text_and_scores_as_numbers()
    {
        Succeed([.. Predict, "--output", In("scores.xlsx")]);

        using (var book = SpreadsheetDocument.Open(In("scores.xlsx"), isEditable: false))
        {
            Assert.Empty(new OpenXmlValidator().Validate(book).Select(fault => fault.Description));
        }

        Assert.Equal(
            from pair in JsonElement.Parse(Succeed([.. Predict, "--json"]).Output).EnumerateArray()
            select (object[])
            [
                $"{pair.GetProperty("user")}", $"{pair.GetProperty("item")}", pair.GetProperty("score").GetDouble(),
                pair.GetProperty("tried").GetBoolean(),
            ],
            MiniExcel.Query(In("scores.xlsx"), useHeaderRow: true).Cast<IDictionary<string, object>>()
                .Select(row => (object[])[row["user"], row["item"], row["score"], row["tried"]]));
    }

    [Fact]
    public void The_tool_reads_its_own_workbook_back_to_the_same_ids()
    {
        string[] ids = ["=1+1", "'=1", "007", "1e3", "2026-01-02", "a\u0001b", "_x0041_", "a\r\nb", "<&>", "😀", "TRUE"];
        new TableFile(In("pairs.xlsx"), [])
            .Write(new(["user", "item"], ids.Select(id => new object[] { id, id })), default);

        Outcome again = Succeed("predict", In("pairs.xlsx"), "--model", Model, "--json");

        Assert.Equal(
            ids, JsonElement.Parse(again.Output).EnumerateArray().Select(pair => $"{pair.GetProperty("user")}"));
        Assert.Equal("=1+1", MiniExcel.Query(In("pairs.xlsx")).Cast<IDictionary<string, object>>().ElementAt(1)["A"]);
    }

    [Theory]
    [InlineData("s.csv", "user,item"), InlineData("s", "user,item"), InlineData("s.txt", "user,item")]
    [InlineData("s.csv.tmp", "user,item"), InlineData("s.2026-12-01", "user,item")]
    [InlineData("tmp.kXqWzLpRta", "user,item")]
    [InlineData("s.TSV", "user\titem"), InlineData("s.json", "[\n  {"), InlineData("s.xlsx", "PK")]
    public void The_ending_decides_the_format(string name, string start)
    {
        Succeed([.. Predict, "--output", In(name)]);

        Assert.StartsWith(start, File.ReadAllText(In(name)));
    }

    [Theory]
    [InlineData("recommend --output", "s.parquet"), InlineData("recommend --output", "s.csv.gz")]
    [InlineData("recommend --json --output", "s.xlsx"), InlineData("suggest --user new --output", "s.ods")]
    [InlineData("export --users", "s.json"), InlineData("assign --places data.csv --output", "s.xls")]
    [InlineData("assign --places data.csv --report", "s.pdf"), InlineData("assign --places data.csv --output", "s.xyz")]
    public void Any_other_ending_is_refused_and_an_existing_file_stays(string command, string name)
    {
        string path = Save("kept", name);

        Assert.Matches("[Ee]nd (the name|it) in ", Refuse([.. Split(command), path, "--model", Model]));
        Assert.Equal("kept", File.ReadAllText(path));
    }
}
