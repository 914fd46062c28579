using static System.FormattableString;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Files of attributes give the model that their clean form gives, or a warning.</summary>
public sealed class PeopleFileTests : ReadingTest
{
    private static readonly string Cells = People("cells.csv");

    private string Updated => In("updated.zip");

    [Theory, InlineData("people-list.parquet"), InlineData("people-commas.csv")]
    public void Tags_in_any_form_give_the_clean_files_model(string name) =>
        Assert.Equal(Scores(People("people.csv")), Scores(People(name)));

    [Theory]
    [InlineData("lists-pandas.parquet"), InlineData("lists-duckdb.parquet"), InlineData("lists-polars.parquet")]
    [InlineData("lists-pandas.csv"), InlineData("lists-duckdb.csv"), InlineData("lists-polars.jsonl")]
    public void Lists_that_other_programs_wrote_give_the_librarys_model_of_tags_and_vectors(string name)
    {
        string said = Train(People(name));

        var ml = new MLContext();
        IDataView people = ml.Data.LoadFromEnumerable(
            File.ReadLines(People("people.csv")).Skip(1).Select(line => line.Split(',')).Select((fields, n) => new
            {
                User = fields[0],
                site = fields[1],
                tools = fields[2].Split('|'),
                years = float.Parse(fields[3], provider: null),
                style = (float[])[n % 2 * 0.5f, n % 3 * 0.25f, 0],
                hired = new DateTime(2021, 2, 1 + n),
            }));
        UnitMfModelParameters saved = ml.Model.LoadUnitMfModel(Model), expected = ml.Regression.Trainers
            .Smf(new SmfTrainer.Options { Seed = 0, UserAttributes = people })
            .Fit(ml.Data.LoadFromEnumerable(Read(Cells).Cells.Select(cell => new { cell.User, cell.Item, cell.Label })))
            .Model;
        Assert.Contains("'tools' as tags, 'years' as numbers, 'style' as vectors, 'hired' as dates", said);
        Assert.Equal(expected.UserAttributeImportances, saved.UserAttributeImportances);
        Assert.All(expected.Users, user => Assert.Equal(expected.Predict(user, "cut"), saved.Predict(user, "cut")));
    }

    [Theory]
    [InlineData("\"${0:N0}\""), InlineData("\"{0:N2} €\""), InlineData("USD {0}"), InlineData("\"({1:N0} kr)\"")]
    public void Money_is_a_number(string form)
    {
        int Pay(int n) => form.Contains("{1") ? (n * 7 % 24 * 500) - 20_000 : 800 + (n * 7 % 24 * 500);

        Assert.Equal(Scores(Column(n => Invariant($"{Pay(n)}"))), Scores(Column(n => Format(form, Pay(n), -Pay(n)))));
    }

    [Fact]
    public void Numbers_reach_the_library_as_numbers_since_text_would_take_several_times_the_memory()
    {
        using var file = Files.InputFile.Open(People("people.csv"), CancellationToken.None);

        IDataView view = Cli.Reading.AttributeFile.Open(file, new(), new())
            .ToView(Cli.Reading.Role.User, "User", nameInCells: null, ids: [], trained: null).View;

        Assert.Equal(typeof(float), view.Schema["years"].Type.RawType);
    }

    [Theory, InlineData("{0:d MMM yyyy}"), InlineData("\"{0:MMMM d, yyyy}\""), InlineData("{0:dd/MM/yyyy}")]
    public void A_date_in_words_or_in_an_order_that_it_settles_is_a_date(string form)
    {
        static DateTime Hired(int n) => new DateTime(2021, 2, 9).AddDays(n * 7 % 24 * 11);

        Assert.Equal(
            Scores(Column(n => Format("{0:yyyy-MM-dd}", Hired(n)))), Scores(Column(n => Format(form, Hired(n)))));
    }

    [Theory]
    [InlineData("{0} years", "is not a number"), InlineData("${0}k", "is not a number")]
    [InlineData("01/0{1}/20{0:00}", "is not a date"), InlineData("{0} März 2021", "is not a date")]
    [InlineData("\"{{'a': {0}}}\"", "named parts"), InlineData("\"0.{0}, 0.{1}\"", "lack brackets")]
    public void A_column_that_was_not_understood_gets_a_warning_and_is_not_called_useless(string form, string cause)
    {
        string said = Train(Column(n => Format(form, n + 1, 2 + (n % 7))));

        Assert.Matches($"Warning: The user attribute 'x' is read as categories, since .*{cause}", said);
        Assert.Contains("Perhaps misread: 'x'", said);
        Assert.DoesNotContain("Of no use", said);
    }

    [Fact]
    public void Names_are_neither_tags_nor_called_useless()
    {
        string said = Train(Column(n => $"\"Surname{n % 20}, Given{n}\""));

        Assert.Contains("'x' as categories", said);
        Assert.Contains("Left out, since few users share a text: 'x'", said);
        Assert.DoesNotContain("Warning", said);
    }

    [Fact]
    public void Twins_between_the_files_are_named_with_the_cure() => Assert.Matches(
        "Warning: .*letter case, such as \"p0\" and \"P0\", \"p1\" and \"P1\", \"p2\" and \"P2\".*write them alike",
        Train(People("people-capitals.csv")));

    [Theory]
    [InlineData("José", "Jose", "accents"), InlineData("José", "Jose\u0301", "accents")]
    [InlineData("Łucja", "lucja", "accents")]
    [InlineData("Йо", "И\u0306о", "accents"), InlineData("007", "7", "zeros"), InlineData("7", "7.0", "zeros")]
    [InlineData("a b", "a  b", "spaces"), InlineData("ana", "ANA", "letter case")]
    public void Twins_of_a_known_id_are_named_in_training_and_in_a_fold_in(string known, string twin, string how)
    {
        string cells = Save(File.ReadAllText(Cells).Replace("p0,", $"{known},"));
        string twins = Save($"user,x\np1,1\np2,2\np3,2\n{twin},3\n", "twins.csv");
        string[] foldIn = ["fold-in", "--model", Model, "--output", Updated];
        Succeed("train", cells, "--model", Model, "--user-attributes", Column(n => $"{n}", first: 1));

        string[] said =
        [
            Succeed("train", cells, "--model", In("other.zip"), "--user-attributes", twins).Error,
            Succeed([.. foldIn, "--user-attributes", twins]).Error,
            Succeed([.. foldIn, Save($"user,item,value\n{twin},cut,0.5\n", "new.csv")]).Error,
        ];

        Assert.All(said, message =>
            Assert.Matches($"Warning: ids that differ only in {how}.*\"{known}\" and \"{twin}\"", message));
    }

    [Fact]
    public void Newcomers_get_a_warning_for_each_column_with_something_new()
    {
        Train(People("people.csv"));
        string FoldIn(string path) =>
            Succeed("fold-in", "--model", Model, "--output", Updated, "--user-attributes", path).Error;

        string said = FoldIn(People("newcomers-unseen.csv"));

        Assert.Matches("Warning: .*'site' has values that were never seen.*'North' \\(the model has 'north'\\)", said);
        Assert.Matches("Warning: .*'tools' has .*: 'Glue' \\(the model has 'glue'\\)\\.", said);
        Assert.DoesNotContain("'years'", said);
        Assert.Contains(
            "'years' has 2019, far outside the range in training, 0 to 8",
            FoldIn(Save("user,site,tools,years\nn,north,saw,2019\n")));
        Assert.DoesNotContain("Warning", FoldIn(Save("user,site,tools,years\nn,north,saw,11\np0,Mars,saw,99\n")));
    }

    [Fact]
    public void A_newcomers_text_is_read_as_in_training()
    {
        Train(Column(n => n % 3 == 0 ? "ask" : $"${n % 2}"));

        Outcome outcome =
            Succeed("fold-in", "--model", Model, "--output", Updated, "--user-attributes", Save("user,x\nn,$1\n"));

        Assert.DoesNotContain("Warning", outcome.Error);
    }

    [Fact]
    public void A_hire_takes_their_first_cells_and_nobody_else_moves()
    {
        Train(People("people-hire.csv"));

        Outcome outcome = Succeed("fold-in", People("hire-first-cells.csv"), "--model", Model, "--output", Updated);

        UnitMfModelParameters before = new MLContext().Model.LoadUnitMfModel(Model);
        UnitMfModelParameters after = new MLContext().Model.LoadUnitMfModel(Updated);
        Assert.Contains("the first cells of \"hire\"", outcome.Output);
        Assert.InRange(after.Predict("hire", "cut"), 0.1, before.Predict("hire", "cut") - 0.3);
        Assert.Equal(
            Succeed("predict", Cells, "--model", Model).Output, Succeed("predict", Cells, "--model", Updated).Output);
        Assert.Contains(
            "already", Refuse("fold-in", People("hire-first-cells.csv"), "--model", Updated, "--output", Model));
    }

    [Fact]
    public void A_line_of_averages_is_nobody()
    {
        string said = Train(Save(File.ReadAllText(People("people.csv")) + "Average,,,3.6\n"));

        Assert.Contains(
            "skipped 1 line of totals. The user attributes describe 24 of 24 users with cells, and 0 with", said);
    }

    [Theory]
    [InlineData(null), InlineData("Grand Total,2"), InlineData("All departments,2")]
    public void A_total_gets_no_places(string? total)
    {
        Succeed("train", Cells, "--model", Model);
        string places =
            total is null ? People("places-with-total.csv") : Save($"item,places\nlighting,1\nfx,1\n{total}\n");

        Outcome outcome = Succeed("assign", "--model", Model, "--places", places);

        Assert.Equal(["fx", "lighting"], outcome.Records.Select(fields => fields[1]).Order());
        Assert.Contains("skipped 1 line of totals", outcome.Error);
    }

    private static string People(string name) => Fixture("people", name);

    private static string Format(string form, params object[] values) =>
        string.Format(System.Globalization.CultureInfo.InvariantCulture, form, values);

    /// <summary>A file with one attribute, "x", for the users of the cells.</summary>
    private string Column(Func<int, string> field, int first = 0) =>
        Save("user,x\n" + string.Concat(Enumerable.Range(first, 24 - first).Select(n => $"p{n},{field(n)}\n")),
            "people.csv");

    private string Train(string people) => Succeed("train", Cells, "--model", Model, "--user-attributes", people).Error;

    /// <summary>How the columns were read, and the scores that they lead to.</summary>
    private string Scores(string people) =>
        Train(people).Split("with none.")[1] + Succeed("predict", Cells, "--model", Model).Output;
}
