using System.Text;
using System.Text.Json;
using Microsoft.ML.Data;
using static System.FormattableString;

namespace UnitMf.ML.Cli.Tests.Commands;

public class AttributeTests : ToolTest
{
    /// <summary>Synthetic. The last four have no cell, and the first line's words are usual names of columns.</summary>
    private static readonly Person[] People =
    [
        .. Enumerable.Range(0, 44).Select(n => new Person(
            $"Zoë{n}", n % 2 == 0 ? "student" : "worker", "artist", n * 17 % 44 * 50.5f, $"pen|ink|t{n % 3}|u{n % 4}")),
    ];

    private static readonly string Claimed = "artist,item,value\n" + string.Concat(
        from person in People[..40]
        from item in Enumerable.Range(0, 6)
        select Invariant($"{person.User},d{item},{0.1f + (person.Pay / 3000) + (item / 50f):F3}\n"));

    private static readonly string Clean =
        Table("user,Role,Kind,Pay,Tools", p => $"{p.User},{p.Role},{p.Kind},{p.Pay},{p.Tools}");

    private static readonly Dictionary<string, (byte[] File, string Flags)> Forms = new()
    {
        ["clean"] = (Bytes.Utf8(Clean), ""),
        ["gzip"] = (Bytes.Gzip(Bytes.Utf8(Clean)), ""),
        ["UTF-16 with tabs"] = (Bytes.WithMark(Clean.Replace(',', '\t'), Encoding.Unicode), ""),
        ["German"] = (Bytes.CodePage(Clean.Replace(',', ';').Replace('.', ','), 1252), ""),
        ["another code page"] = (Bytes.CodePage(Clean, 850), "--encoding ibm850"),
        ["thousands"] = (
            Bytes.Utf8(Table("user,Role,Kind,Pay,Tools", p => $"{p.User},{p.Role},{p.Kind},\"{p.Pay:N1}\",{p.Tools}")),
            ""),
        ["a title and gaps"] = (Bytes.Utf8("Staff\n\n" + Clean.Replace("\nZoë9,", "\n\n,,,,\nZoë9,")), ""),
        ["ids first under any name"] = (Bytes.Utf8(Clean.Replace("user,", "who,")), ""),
        ["ids last, named as in the cells"] =
            (Bytes.Utf8(Table("Role,Kind,Pay,Tools,Artist", p => $"{p.Role},{p.Kind},{p.Pay},{p.Tools},{p.User}")), ""),
        ["row numbers"] = (
            Bytes.Utf8(Table(",who,Role,Kind,Pay,Tools", p => $"{p.Pay},{p.User},{p.Role},{p.Kind},{p.Pay},{p.Tools}")),
            ""),
        ["workbook"] = (Workbook(), "--user-attributes-sheet Staff"),
    };

    public static TheoryData<string> Names => [.. Forms.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_file_in_any_form_gives_the_librarys_model(string form)
    {
        string cells = Save(Bytes.WithMark(Claimed, Encoding.UTF8));

        Outcome outcome = Succeed(
            [
                "train",
                cells,
                "--model",
                Model,
                "--user-attributes",
                Save(Forms[form].File, "people"),
                .. Split(Forms[form].Flags),
            ]);

        var ml = new MLContext();
        IDataView view = ml.Data.LoadFromTextFile(
            cells,
            [new("User", DataKind.String, 0), new("Item", DataKind.String, 1), new("Label", DataKind.Single, 2)],
            ',',
            hasHeader: true);
        UnitMfModelParameters saved = ml.Model.Load(Model, out _).GetUnitMfModel(), expected = ml.Regression.Trainers
            .Smf(new SmfTrainer.Options { Seed = 0, UserAttributes = ml.Data.LoadFromEnumerable(People) })
            .Fit(view).Model;
        Assert.Equal(expected.Users, saved.Users);
        Assert.All(People, person =>
            Assert.Equal(expected.Predict(person.User, "d1"), saved.Predict(person.User, "d1"), tolerance: 1e-4));
        Assert.Contains("40 of 40 users with cells, and 4 with none", outcome.Error);
        Assert.Contains("'Kind' as categories, 'Pay' as numbers, 'Tools' as tags", outcome.Error);
        Assert.Matches("how users differ: 'Pay' [0-9]+%.* Of no use: .*'Kind'", outcome.Error);
    }

    [Fact]
    public void Items_have_attributes_too_which_may_come_from_standard_input()
    {
        byte[] items = Bytes.Utf8(
            "name,category\n" + string.Concat(Enumerable.Range(0, 7).Select(item => $"d{item},{item / 2}\n")));

        Assert.Equal(0, Run(["train", Save(Claimed), "--model", Model, "--item-attributes", "-"], items).ExitCode);

        Assert.Contains(
            "the attributes of the item",
            Succeed("explain", "--model", Model, "--user", "Zoë1", "--item", "d6").Output);
    }

    [Theory, InlineData("users", "on new users"), InlineData("items", "on new items")]
    public void Compare_holds_out_newcomers_and_names_the_methods_without_attributes(string what, string protocol)
    {
        string[] compare =
        [
            "compare",
            Save(Claimed),
            "--methods",
            "smf,mf",
            "--hold-out",
            what,
            "--folds",
            "2",
            "--user-attributes",
            Save(Clean, "people"),
        ];

        Outcome outcome = Succeed([.. compare, "--report", In("report.html")]);

        Assert.Contains(protocol, outcome.Output);
        Assert.Contains(protocol, File.ReadAllText(In("report.html")));
        Assert.Contains("cannot use attributes, and run without them: MF, Biases.", outcome.Error);
    }

    [Fact]
    public void On_new_users_the_attributes_win()
    {
        Outcome outcome = Succeed(
            "compare",
            Save(Claimed),
            "--methods",
            "smf",
            "--hold-out",
            "users",
            "--json",
            "--user-attributes",
            Save(Clean, "people"));

        double[] errors =
        [
            .. JsonDocument.Parse(outcome.Output).RootElement.GetProperty("methods").EnumerateArray()
                .Select(method => method.GetProperty("testRmse").GetProperty("mean").GetDouble()),
        ];
        Assert.InRange(errors[0], 0, 0.2 * errors[1]);
    }

    [Theory]
    [InlineData("user,a\nx,1\ny,2\n", "", "No id in the user attributes matches")]
    [InlineData("user,a\nZoë1,1\nZoë1,2\n", "", "'Zoë1' twice, with different values in 'a'")]
    [InlineData("user,a,a\nZoë1,1,2\n", "", "two columns are called \"a\"")]
    [InlineData("user,a,b\nZoë1,1,2\nZoë2,1\n", "", "line 3")]
    [InlineData("user;a\nZoë1;1,200\nZoë2;3\n", "", "--decimal")]
    [InlineData("user,a\nZoë1,1\n", "--method mf", "--method mf cannot use attributes")]
    [InlineData("user,a\nZoë1,1\n", "--method smf-paper", "cannot use attributes")]
    [InlineData("user,a\nZoë1,1\n", "--user-attributes-sheet A", "Leave out --user-attributes-sheet")]
    [InlineData("user,a\nZoë1,1\n", "--item-attributes-sheet A", "Name it with --item-attributes")]
    public void A_mistake_is_refused_with_its_cause(string table, string flags, string message) => Assert.Contains(
        message, Refuse(
            ["train", Save(Claimed), "--model", Model, "--user-attributes", Save(table, "people"), .. Split(flags)]));

    [Fact]
    public void The_attributes_are_never_overwritten() => Assert.Contains(
        "also an input",
        Refuse("train", Save(Claimed), "--model", Save(Clean, "people"), "--user-attributes", In("people")));

    private static string Table(string header, Func<Person, FormattableString> line) =>
        $"{header}\n{string.Concat(People.Select(person => Invariant(line(person)) + "\n"))}";

    private static byte[] Workbook() => Bytes.Workbook(
        ("Other", [["a", "b"], [1, 2]]),
        ("Staff", [
        [
            "User ID",
            "Role",
            "Kind",
            "Pay",
            "Tools",
        ], .. People.Select(p => new object[] { p.User, p.Role, p.Kind, p.Pay, p.Tools })]));

    private sealed record Person(string User, string Role, string Kind, float Pay, string Tools);
}
