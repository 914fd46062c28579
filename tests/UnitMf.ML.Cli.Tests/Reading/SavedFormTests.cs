using System.Globalization;
using System.Text;
using static UnitMf.ML.Cli.Tests.Support.Example;

namespace UnitMf.ML.Cli.Tests.Reading;

public sealed class SavedFormTests : ReadingTest
{
    private const string Header = "user,item,value,trials";

    private static readonly string Clean = WithTrials;
    private static readonly string German = Clean.Replace(',', ';').Replace('.', ',');

    /// <summary>Each form of the clean file, and what the tool must say about it.</summary>
    private static readonly Dictionary<string, (byte[] File, string Said)> Forms = new()
    {
        ["clean"] = Text(Clean, "(UTF-8, commas) as one line a cell with user \"user\", item \"item\", value"),
        ["UTF-8 mark"] = (Bytes.WithMark(Clean, Encoding.UTF8), "UTF-8"),
        ["UTF-16"] = (Bytes.WithMark(Clean, Encoding.Unicode), "UTF-16,"),
        ["UTF-16 big-endian"] = (Bytes.WithMark(Clean, Encoding.BigEndianUnicode), "UTF-16BE"),
        ["UTF-16 unmarked"] = (Encoding.Unicode.GetBytes(Clean), "UTF-16,"),
        ["UTF-32"] = (Bytes.WithMark(Clean, Encoding.UTF32), "UTF-32"),
        ["Windows-1252"] = (Bytes.CodePage(Clean, 1252), "Windows-1252"),
        ["late accent"] = (Bytes.CodePage(Clean.Replace(Header, Header + new string('\n', 70_000)), 1252), "1252"),
        ["gzip"] = (Bytes.Gzip(Bytes.Utf8(Clean)), "gzip"),
        ["gzip in two parts"] =
            ([.. Bytes.Gzip(Bytes.Utf8(Clean[..70])), .. Bytes.Gzip(Bytes.Utf8(Clean[70..]))], "gzip"),
        ["gzip of UTF-16 tabs"] = (Bytes.Gzip(Bytes.WithMark(Clean.Replace(',', '\t'), Encoding.Unicode)), "tabs"),
        ["CR LF"] = Text(Clean.Replace("\n", "\r\n")),
        ["CR"] = Text(Clean.Replace('\n', '\r')),
        ["mixed line ends"] = Text(Clean.Replace("\nana", "\r\nana").Replace("\n7", "\r7")),
        ["no last line end"] = Text(Clean.TrimEnd()),
        ["tabs"] = Text(Clean.Replace(',', '\t'), "tabs"),
        ["bars"] = Text(Clean.Replace(',', '|'), "separator \"|\""),
        ["decimal commas"] = Text(German, "semicolons, decimal commas"),
        ["thousands points"] = Text(German.Replace("2000", "2.000"), "decimal commas"),
        ["thousands spaces"] = Text(German.Replace("2000", "2\u00A0000")),
        ["thousands commas"] = Text(Clean.Replace("2000", "\"2,000\"")),
        ["Excel's sep line"] = Text("sep=;\n" + German, "semicolons"),
        ["quotes"] = Text(Csv(Header, c => $"\"{c.User}\",\"{c.Item}\",\"{c.Value}\",\"{c.Trials}\"")),
        ["stray spaces"] = Text(
            Csv(" user , item,value ,trials", c => $" {c.User}\u00A0, \"{c.Item} \" , {c.Value} ,{c.Trials} ")),
        ["header case"] = Text(Clean.Replace(Header, "USER_ID,Item Name,Value,TRIALS"), "user \"USER_ID\""),
        ["title"] = Text("Claims, by \"team\"; 2026\n\n" + Clean, "1 line above the header, 1 empty line"),
        ["padded title"] = Text("Claims;;;\n;;;\nWho;;What;\n" + German, "2 lines above the header"),
        ["empty rows"] = Text(Clean.Replace("\nJosé,fx", "\n\n,,,\n  \nJosé,fx"), "3 empty lines"),
        ["joined files"] = Text(Clean.Replace("\nJosé,fx", $"\n\uFEFF{Header}\nJosé,fx"), "1 repeated header"),
        ["totals"] = Text(Clean + "Total,,12.5,2420\n", "1 line of totals"),
        ["trailing separators"] = Text(Clean.Replace("\n", ",\n")),
        ["percent"] = Text(Csv(Header, c => $"{c.User},{c.Item},{100 * c.Successes / c.Trials}%,{c.Trials}")),
        ["exponents"] = Text(Csv(Header, c => $"{c.User},{c.Item},{c.Value:E3},{c.Trials}.0")),
        ["no values"] = Text(Clean + "bo,fx,NA,3\nbo,01,,3\nbo,x,#N/A,\nbo,y,nan,1\n", "4 lines without a value"),
        ["no ids"] = Text(Clean + ",fx,1,3\nbo,,1,3\n", "2 lines without an id"),
        ["no trials"] = Text(Clean + "bo,fx,0,0\nbo,01,1,\n", "1 line with 0 trials, 1 line without trials"),
        ["other columns"] = Text(
            Csv(",trials,note,item,value,user", c => $"1,{c.Trials},\"a;b|c\n12\"\"\",{c.Item},{c.Value},{c.User}"),
            "column \"note\""),
        ["workbook"] = (Bytes.Workbook(("Notes", [["Read me"]]), ("Data", [
            ["Claims", null, null, null],
            ["User", "Item", "Value", "Trials"],
            .. Example.Cells.Select(c => new object[] { c.User == "7" ? 7 : c.User, c.Item, c.Value, c.Trials })])),
            "sheet \"Data\""),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_file_as_people_save_it_gives_the_clean_files_model(string form) =>
        Assert.Contains(Forms[form].Said, AssertSameModel(Clean, Forms[form].File));

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_locale_changes_nothing(string locale)
    {
        string file = Save(German.Replace("item", "ITEM"));
        string[] RunAll() =>
        [
            Succeed("train", file, "--model", Model).Error,
            Succeed("predict", file, "--model", Model).Output,
            Succeed("evaluate", file, "--model", Model).Output,
            Succeed("explain", "--model", Model, "--user", "ana", "--item", "fx").Output,
        ];

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] expected = RunAll();
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        Assert.Equal(expected, RunAll());
    }

    [Fact]
    public void Ids_stay_text()
    {
        Assert.Contains("7 users", Succeed("train", Save(Plain), "--model", Model).Output);
        string[][] scored = Succeed("predict", Save(Pairs), "--model", Model).Records;
        Assert.Equal(Users, scored.Select(fields => fields[0]).Distinct());
        Assert.Equal(Items, scored.Select(fields => fields[1]).Distinct());
    }

    [Fact]
    public void Another_code_page_is_read_once_it_is_named()
    {
        byte[] file = Bytes.CodePage("user,item,value\nana,fx,1\nДарья,fx,0.5\n", 1251);
        AssertRefused(file, "", "line 3, column 1", "--encoding");

        Succeed("train", Save(file), "--model", Model, "--encoding", "windows-1251");
        Assert.Contains("Дарья", Succeed("recommend", "--model", Model, "--item", "fx").Output);
    }

    [Fact]
    public void Standard_input_reads_like_a_file()
    {
        Succeed("train", Save(Clean), "--model", Model);
        Assert.Equal(
            Succeed("predict", Save(Clean), "--model", Model).Output,
            Run(["predict", "-", "--model", Model], Bytes.Gzip(Bytes.CodePage(German, 1252))).Output);
    }

    private static (byte[], string) Text(string text, string said = "skipped nothing") => (Bytes.Utf8(text), said);
}
