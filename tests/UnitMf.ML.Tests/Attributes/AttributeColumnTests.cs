using System.Globalization;
using Microsoft.ML.Data;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Attributes.Firm;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Attributes;

/// <summary>Every kind of column carries the users' levels, with no scaling or encoding by the caller.</summary>
public class AttributeColumnTests
{
    private static readonly DateTime s_day = new(2024, 1, 1);

    private static readonly Dictionary<string, (string ReadAs, Func<IDataView> Table)> s_forms = new()
    {
        ["huge and skewed"] = ("numbers", () => Describe(level => Math.Exp(60 * level))),
        ["tiny"] = ("numbers", () => Describe(level => level * 1e-20f)),
        ["integers"] = ("numbers", () => Describe(level => (long)(level * 100))),
        ["codes in no order"] = ("numbers", () => Describe(level => (int)(level * 7) * 3 % 7)),
        ["some NaN"] = ("numbers", () => Describe(level => level is > 0.4f and < 0.55f ? float.NaN : level)),
        ["numbers as text"] = ("numbers", () =>
            Describe(level => level < 0.1 ? "NA" : level.ToString("E2", CultureInfo.InvariantCulture))),
        ["time spans"] = ("numbers", () => Describe(level => TimeSpan.FromHours(level))),
        ["dates"] = ("dates", () => Describe(level => level < 0.1 ? default : s_day.AddDays(level * 900))),
        ["offset dates"] =
            ("dates", () => Describe(level => new DateTimeOffset(s_day.AddDays(level * 9), TimeSpan.FromHours(2)))),
        ["dates as text"] = ("dates", () => Describe(level => s_day.AddDays(level * 900).ToString("s"))),
        ["booleans"] = ("booleans", () => Describe(level => level > 0.5)),
        ["booleans as text"] = ("booleans", () => Describe(level => level > 0.5 ? "TRUE" : "false")),
        ["categories"] = ("categories", () => Describe(Grade)),
        ["postal codes"] = ("categories", () => Describe(level => $"0{(int)(level * 6)}")),
        ["keys"] = ("categories", () => Apply(Ml.Transforms.Conversion.MapValueToKey("Value"), Describe(Grade))),
        ["joined tags"] = ("tags", () => Describe(level => $"{Grade(level)} | t{level * 1000 % 3:F0}")),
        ["tags between commas"] =
            ("tags", () => Describe(level => Grade(level) + (Math.Round(level * 100) % 3 == 0 ? ", remote" : ""))),
        ["tags in brackets"] = ("tags", () => Describe(level => $"['{string.Join("', '", Tags(level))}']")),
        ["whole numbers in lists of any length"] =
            ("tags", () => Describe(level => level < 0.5 ? $"{{{(int)(level * 6)}}}" : $"{{{(int)(level * 6)},9}}")),
        ["times as text"] = ("numbers", () => Describe(level => $"{TimeSpan.FromMinutes((int)(level * 600))}")),
        ["a vector as text"] = ("vectors", () => Describe(level => FormattableString.Invariant($"[{level} 0 nan]"))),
        ["a vector of tags"] = ("tags", () => Describe(Tags)),
        ["a vector of keys"] = ("tags", () => Apply(Ml.Transforms.Conversion.MapValueToKey("Value"), Describe(Tags))),
        ["one-hot"] = ("vectors", () => Apply(Ml.Transforms.Categorical.OneHotEncoding("Value"), Describe(Grade))),
        ["featurized text"] = ("vectors", () =>
            Apply(Ml.Transforms.Text.FeaturizeText("Value"), Describe(level => $"in {Grade(level)} now"))),
        ["unlike slots"] = ("vectors", () =>
            Describe(level => new[] { 2020 + (level / 100), 1e6 * Math.Sin(999 * level), double.NaN })),
        ["an embedding"] = ("vectors", () =>
            Describe(level => Enumerable.Range(1, 300).Select(k => MathF.Sin((k * level / 60) + k)).ToArray())),
    };

    private static readonly Lazy<double> s_errorWithout = new(() => Fit(users: null).Rmse(OfNewUsers));

    public static TheoryData<string> Forms => [.. s_forms.Keys];

    [Theory, MemberData(nameof(Forms))]
    public void A_column_of_any_kind_informs_newcomers_in_training_and_in_a_fold_in(string form)
    {
        List<string> log = [];
        IDataView table = s_forms[form].Table();
        IDataView trained = Ml.Data.TakeRows(table, TrainedUsers);

        UnitMfModelParameters model = Fit(table, ml: Logging(log));
        UnitMfModelParameters folded = Fit(trained).SaveAndLoad().FoldInUser("110", [], table);

        Assert.Contains(
            log, line => line.EndsWith($"Read 'Value' as {s_forms[form].ReadAs}.", StringComparison.Ordinal));
        Assert.InRange(model.Rmse(OfNewUsers), 0, 0.75 * s_errorWithout.Value);
        Assert.All(model.Items, item =>
            Assert.Equal(model.Predict("110", item), folded.Predict("110", item), tolerance: 1e-5));
    }

    [Fact]
    public void Hundreds_of_numeric_columns_count_as_one_attribute()
    {
        string path = Path.GetTempFileName();
        File.WriteAllLines(path, Enumerable.Range(0, Users).Select(user => string.Join(
            '\t',
            Enumerable.Range(1, 250).Select(k => (int)(999 * Math.Sin((k * LevelOf(user) / 60) + k))).Prepend(user))));
        TextLoader.Column[] columns =
        [
            .. Enumerable.Range(0, 251).Select(
                n => new TextLoader.Column(n == 0 ? "User" : $"e{n}", DataKind.Int32, n)),
        ];

        UnitMfModelParameters model = Fit(Ml.Data.LoadFromTextFile(path, columns)).SaveAndLoad();

        File.Delete(path);
        Assert.Equal("250 columns from e1 to e250", Assert.Single(model.UserAttributeImportances).Name);
        Assert.InRange(model.Rmse(OfNewUsers), 0, 0.6 * s_errorWithout.Value);
    }

    [Theory, InlineData(Fitting.Smf), InlineData(Fitting.Emf)]
    public void Columns_that_tell_nobody_apart_are_of_no_use_and_do_no_harm(string method)
    {
        IDataView table = People.Select(person =>
            new { person.User, Name = $"n{person.User}", One = 1, Blank = "", Zeros = new float[3] }).AsView();

        UnitMfModelParameters model = Fit(table, method).SaveAndLoad();

        Assert.Equal([0, 0, 0, 0], model.UserAttributeImportances.Select(attribute => attribute.Share));
        Assert.InRange(model.Rmse(OfNewUsers), 0, 1.03 * s_errorWithout.Value);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void A_table_that_describes_hardly_anybody_still_gives_sound_scores(int described) =>
        Assert.All([Fitting.Smf, Fitting.Emf], method =>
        {
            UnitMfModelParameters model = Fit(People[(TrainedUsers - described)..].AsView(), method).SaveAndLoad();
            Assert.All(model.AllScores(), score => Assert.InRange(score, 0, 1));
        });

    [Theory]
    [InlineData("{0:F2}", "n/k", "'n/k' is not a number")]
    [InlineData("{1:dd/MM/yyyy}", "", "is not a date such as")]
    public void Text_that_just_misses_being_numbers_or_dates_gets_a_warning(string format, string first, string warning)
    {
        List<string> log = [];

        Fit(
            Describe(level =>
                level == 0
                    ? first
                    : string.Format(CultureInfo.InvariantCulture, format, level, s_day.AddDays(99
                        * level))), ml: Logging(log));

        Assert.Contains(log, line => line.Contains("'Value' is read as categories") && line.Contains(warning));
    }

    [Fact]
    public void A_row_that_is_all_blank_adds_no_id() =>
        Assert.False(Fit(People.Append(new("blank", " ", float.NaN, float.NaN)).AsView()).ContainsUser("blank"));

    [Fact]
    public void A_vector_of_zeros_is_a_value_and_one_of_NaN_is_blank()
    {
        Person[] people = [.. People[..TrainedUsers], new("hire", "", Years: 0, 0), new("blank", "", float.NaN, 0)];
        IDataView scalars = people.Select(person => new { person.User, person.Years }).AsView();
        IDataView vectors =
            Apply(Ml.Transforms.Concatenate("F", "Years").Append(Ml.Transforms.DropColumns("Years")), scalars);

        UnitMfModelParameters model = Fit(vectors);
        UnitMfModelParameters folded = Fit(Ml.Data.TakeRows(vectors, TrainedUsers)).FoldInUser("hire", [], vectors);

        Assert.Equal(Fit(scalars).Predict("hire", "1"), model.Predict("hire", "1"), tolerance: 0.08);
        Assert.InRange(model.Predict("hire", "1"), 0, model.Predict("nobody", "1") - 0.15);
        Assert.Equal(model.Predict("hire", "1"), folded.Predict("hire", "1"), tolerance: 1e-5);
        Assert.False(model.ContainsUser("blank"));
    }

    [Fact]
    public void A_wide_table_allocates_in_proportion_to_its_size()
    {
        static long BytesFor(int columns)
        {
            var frame = new Microsoft.Data.Analysis.DataFrame(
            [
                new Microsoft.Data.Analysis.StringDataFrameColumn("User", People.Select(person => person.User)),
                .. Enumerable.Range(1, columns).Select(k => new Microsoft.Data.Analysis.SingleDataFrameColumn(
                    $"c{k}", Enumerable.Range(0, Users).Select(user => MathF.Sin((k * LevelOf(user) / 60) + k)))),
            ]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Ml.Regression.Trainers.Smf(new SmfTrainer.Options { NumberOfThreads = 1, UserAttributes = frame })
                .Fit(Train.AsView());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        (long few, long more, long many) = (BytesFor(300), BytesFor(600), BytesFor(3000));

        Assert.InRange((many - more) / 2400.0, 0, 1.3 * (more - few) / 300);
    }

    [Fact]
    public void A_bad_table_is_refused_with_its_cause_and_cure()
    {
        AssertRefused(
            () => Fit(People.Append(People[7] with { Years = 99 }).AsView()), "id '7' twice", "'Years'", "one row");
        AssertRefused(
            () => Fit(People.Select(person => person with { User = $"u{person.User}" }).AsView()),
            "No id",
            "'u0'",
            "'0'",
            "alike");
        AssertRefused(() => Fit(People[..0].AsView()), "no row", "pass no table");
        AssertRefused(() => Fit(Describe(_ => "")), "blank for every user", "Fill");
        AssertRefused(() => Fit(Teams.AsView()), "no column 'User'", "Item, Craft", "that name");
        AssertRefused(() => Fit(People.Select(person => new { person.User }).AsView()), "no column beside");
        AssertRefused(() => Fit(Describe(level => 1 / level)), "'Value' is infinite", "id '0'", "NaN");
        AssertRefused(() => Fit(Describe(_ => new[] { s_day })), "'Value' has type", "DropColumns");
        AssertRefused(() => Fit(People.AsView(), "Smf.Paper"), "cannot use attributes", "default solver");
        AssertRefused(() => Fit(People.AsView(), "Emf.Paper"), "cannot use attributes", "default solver");
    }

    [Fact]
    public void A_row_that_is_repeated_exactly_counts_once() =>
        Assert.Equal(Fit(People.AsView()).AllScores(), Fit(People.Concat(People[..9]).AsView()).AllScores());

    [Fact]
    public void Ids_match_as_text_integers_or_keys()
    {
        IDataView text = Describe(level => level);
        IDataView numbers =
            Enumerable.Range(0, Users).Select(user => new Known<int, float>(user, LevelOf(user))).AsView();
        var toKeys = Ml.Transforms.Conversion.MapValueToKey("User").Fit(Ml.Data.ShuffleRows(text, seed: 1));
        float[] expected = Fit(text).AllScores();

        Assert.Equal(expected, Fit(numbers).AllScores());
        Assert.Equal(expected, Fit(toKeys.Transform(text)).AllScores());
        Assert.Equal(expected, Trainer(text).Fit(Train.WithIds<long>()).Model.AllScores());
        Assert.Equal(
            expected, Ml.Transforms.Conversion.MapValueToKey("User")
                .Append(Trainer(numbers)).Fit(Train.AsView()).GetUnitMfModel().AllScores());
        Assert.Equal(
            expected, Ml.Transforms.Conversion.MapValueToKey("Key", "User")
                .Append(Trainer(text, "Key")).Fit(Train.AsView()).GetUnitMfModel().AllScores());
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Behind_MapValueToKey_a_newcomer_is_found_by_its_key_or_else_the_log_warns(bool hasKeys)
    {
        List<string> log = [];
        IDataView table = Describe(level => level);
        IDataView? allIds = hasKeys ? Apply(Ml.Transforms.SelectColumns("User"), table) : null;

        ITransformer loaded = Ml.Transforms.Conversion.MapValueToKey("User", keyData: allIds)
            .Append(Trainer(table, ml: Logging(log))).Fit(Train.AsView()).Reload();

        Assert.Equal(
            loaded.GetUnitMfModel().Predict(hasKeys ? "110" : "?", "1"), loaded.Scores([new Row("110", "1")])[0]);
        Assert.Equal(
            !hasKeys, log.Any(
                line => line.StartsWith("20 users with attributes and no cell have no key", StringComparison.Ordinal)));
    }

    private static string Grade(float level) => $"grade{(char)('a' + (int)(level * 6))}";

    private static string[] Tags(float level) => level < 0.5 ? [Grade(level)] : [Grade(level), "senior"];

    private static IDataView Apply(IEstimator<ITransformer> transform, IDataView table) =>
        transform.Fit(table).Transform(table);

    private static SmfTrainer Trainer(IDataView users, string column = "User", MLContext? ml = null) =>
        (ml ?? Ml).Regression.Trainers.Smf(
            new SmfTrainer.Options { Seed = 1, UserColumnName = column, UserAttributes = users });
}
