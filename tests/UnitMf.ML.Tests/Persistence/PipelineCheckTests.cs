using System.Globalization;
using System.IO.Compression;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using UnitMf.ML.Persistence;
using static Microsoft.ML.Transforms.Text.TextNormalizingEstimator;

namespace UnitMf.ML.Tests.Persistence;

/// <summary><c>LoadUnitMfModel</c> gives parameters only where they answer as the zip's pipeline does.</summary>
public sealed class PipelineCheckTests
{
    private static readonly MLContext s_ml = new(seed: 1);

    private static readonly Cell[] s_cells =
    [
        .. from user in Enumerable.Range(0, 8)
           from item in Enumerable.Range(0, 5)
           select new Cell($"u{user}", $"i{item}", user - 3, $"{user}", user + 0.5f, (user + (2 * item)) / 16f),
    ];

    /// <summary>The known ids, and unknown ones that a careless step would take for known.</summary>
    private static readonly Cell[] s_queries =
    [
        .. s_cells,
        new("U1", "i1", 100, "01", 1, 0), new(" u1", "I1", 257, " 1", 1.25f, 0), new("u1.", "?", -100, "", 99, 0),
    ];

    private static readonly Dictionary<string, (Func<ITransformer> Fit, Func<Cell, string> UserOf)> s_safe = new()
    {
        ["alone"] = (() => Fit(Trainer()), cell => cell.User),
        ["copied ids"] = (() => Fit(Transforms.CopyColumns("A", "User").Append(Trainer("A"))), cell => cell.User),
        ["keys in place"] = (() => Fit(ToKey("User").Append(ToKey("Item")).Append(Trainer())), cell => cell.User),
        ["keys of integers"] = (() => Fit(ToKey("A", "Number").Append(Trainer("A"))), cell => Text(cell.Number)),
        ["keys of floats"] = (() => Fit(ToKey("A", "Real").Append(Trainer("A"))), cell => Text(cell.Real)),
        ["integers spelled out"] = (() => Fit(Converted("Size", DataKind.String)), cell => Text(cell.Size)),
        ["a rescaled label"] = (() => Fit(Transforms.NormalizeMinMax("Label").Append(Trainer())), cell => cell.User),
        ["features beside the ids"] = (
            () => Fit(Transforms.Text.FeaturizeText("F", "User").Append(Transforms.Categorical.OneHotEncoding("Digits"))
                .Append(Transforms.Expression("E", "x => x * 2", "Real")).Append(Trainer())),
            cell => cell.User),
        ["an earlier model"] = (() => Fit(s_ml.Regression.Trainers.Mean().Append(Trainer())), cell => cell.User),
        ["converted trials"] = (
            () => Fit(Transforms.Conversion.ConvertType("Trials", "Trials", DataKind.Double).Append(WithBounds())),
            cell => cell.User),
        ["a rescaled copy of the score"] = (
            () => Fit(Trainer().Append(Transforms.NormalizeMinMax("Scaled", "Score"))
                .Append(Transforms.SelectColumns("Scaled", "Score"))),
            cell => cell.User),
    };

    private static readonly Dictionary<string, (Func<ITransformer> Fit, string Cause)> s_unsafe = new()
    {
        ["upper case"] = (() => Fit(Cased(CaseMode.Upper)), "TextNormalizing"),
        ["lower case"] = (() => Fit(Cased(CaseMode.Lower)), "user ids in 'User'"),
        ["lower case, then keys"] = (
            () => Fit(Transforms.Text.NormalizeText("Item").Append(ToKey("Item")).Append(Trainer())), "item ids"),
        ["a hash"] = (() => Fit(Transforms.Conversion.Hash("User").Append(Trainer())), "Hashing"),
        ["a hash with names"] = (
            () => Fit(Transforms.Conversion.Hash("User", numberOfBits: 2, maximumNumberOfInverts: 1).Append(Trainer())),
            "Hashing"),
        ["mapped values"] = (
            () => Fit(Transforms.Conversion
                .MapValue("User", [KeyValuePair.Create("u1", "u2"), new("u2", "u1")], "User").Append(Trainer())),
            "ValueMapping"),
        ["a custom step"] = (
            () => Fit(Transforms.CustomMapping(new Trim().GetMapping(), nameof(Trim)).Append(Trainer())),
            "CustomMappingTransformer changes the user ids"),
        ["parsed text"] = (() => Fit(Converted("Digits", DataKind.Int32)), "TypeConverting"),
        ["floats spelled out"] = (() => Fit(Converted("Real", DataKind.String)), "TypeConverting"),
        ["doubles spelled out"] = (() => Fit(Converted("Tenths", DataKind.String)), "TypeConverting"),
        ["dates spelled out"] = (() => Fit(Converted("Day", DataKind.String)), "TypeConverting"),
        ["narrowed integers"] = (() => Fit(Converted("Number", DataKind.SByte)), "TypeConverting"),
        ["keys fitted anew"] = (
            () => ToKey("User").Fit(View([.. s_cells.Reverse()]))
                .Append(ToKey("User").Append(Trainer()).Fit(View(s_cells)).LastTransformer),
            "lacks the key"),
        ["a newcomer without a key"] = (
            () => Fit(ToKey("A", "User").Append(s_ml.Regression.Trainers.Smf(new SmfTrainer.Options
            {
                UserColumnName = "A",
                UserAttributes = s_ml.Data.LoadFromEnumerable(
                    s_queries.DistinctBy(cell => cell.User).Select(cell => new { A = cell.User, cell.Real })),
            }))),
            "user 'U1'"),
        ["a rescaled score"] = (() => Fit(Trainer().Append(Transforms.NormalizeMinMax("Score"))), "changes 'Score'"),
        ["a rescaled bound"] = (
            () => Fit(WithBounds().Append(Transforms.NormalizeMinMax("ScoreLower"))), "changes 'ScoreLower'"),
        ["rescaled trials"] = (
            () => Fit(Transforms.Expression("Trials", "n => n / 2", "Trials").Append(WithBounds())),
            "changes the trials"),
        ["another column as the score"] = (
            () => Fit(Trainer().Append(Transforms.CopyColumns("Score", "Real"))), "copies 'Real' over 'Score'"),
        ["no score"] = (() => Fit(Trainer().Append(Transforms.DropColumns("Score"))), "drops the column 'Score'"),
        ["a second learner"] = (
            () => Fit(Trainer().Append(Transforms.Concatenate("Features", "Score"))
                .Append(s_ml.Regression.Trainers.OnlineGradientDescent())),
            "changes 'Score'"),
        ["a step added to a loaded model"] = (RescaleAfterLoading, "changes 'Score'"),
    };

    public static TheoryData<string, bool> Safe => WithAndWithoutSchema(s_safe.Keys);

    public static TheoryData<string, bool> Unsafe => WithAndWithoutSchema(s_unsafe.Keys);

    private static TransformsCatalog Transforms => s_ml.Transforms;

    [Theory, MemberData(nameof(Safe))]
    public void A_pipeline_that_keeps_ids_and_score_gives_its_own_answers(string name, bool withSchema)
    {
        (Func<ITransformer> fit, Func<Cell, string> userOf) = s_safe[name];
        ITransformer pipeline = fit();

        UnitMfModelParameters model = s_ml.Model.LoadUnitMfModel(Save(pipeline, withSchema));

        Assert.Equal(Scores(pipeline), s_queries.Select(cell => model.Predict(userOf(cell), cell.Item)));
    }

    [Theory, MemberData(nameof(Unsafe))]
    public void Any_other_is_refused_with_the_cause(string name, bool withSchema)
    {
        (Func<ITransformer> fit, string cause) = s_unsafe[name];
        MemoryStream zip = Save(fit(), withSchema);

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => s_ml.Model.LoadUnitMfModel(zip)).Message);
    }

    [Fact]
    public void Wider_integers_need_the_schema_to_be_told_from_parsed_text()
    {
        ITransformer pipeline = Fit(Converted("Number", DataKind.Int64));

        UnitMfModelParameters model = s_ml.Model.LoadUnitMfModel(Save(pipeline, withSchema: true));

        Assert.Equal(Scores(pipeline), s_queries.Select(cell => model.Predict(Text(cell.Number), cell.Item)));
        Assert.Throws<InvalidDataException>(() => s_ml.Model.LoadUnitMfModel(Save(pipeline, withSchema: false)));
    }

    [Fact]
    public void A_pipeline_whose_input_cannot_be_guessed_asks_for_its_schema()
    {
        IDataView vectors = Transforms.Concatenate("V", "Real").Fit(View(s_cells)).Transform(View(s_cells));
        MemoryStream zip = Save(Transforms.NormalizeLpNorm("V").Append(Trainer()).Fit(vectors), withSchema: false);

        Assert.Contains(
            "with the schema", Assert.Throws<InvalidDataException>(() => s_ml.Model.LoadUnitMfModel(zip)).Message);
    }

    [Fact]
    public void A_step_added_to_a_loaded_model_is_not_taken_for_one_of_its_stages() => Assert.Equal(
        (false, true),
        (ModelZip.Load(s_ml.Model, Save(Fit(Trainer()), withSchema: true)).HasOtherSteps,
            ModelZip.Load(s_ml.Model, Save(RescaleAfterLoading(), withSchema: true)).HasOtherSteps));

    [Fact]
    public void A_temporary_folder_that_cannot_be_written_to_is_named_as_the_cause()
    {
        MemoryStream zip = Save(Fit(Trainer()), withSchema: true);
        var ml = new MLContext { TempFilePath = typeof(Cell).Assembly.Location };

        Assert.Contains("TMPDIR", Assert.Throws<IOException>(() => ml.Model.LoadUnitMfModel(zip)).Message);
    }

    [Fact]
    public void Half_a_zip_and_a_zip_of_another_kind_are_told_apart()
    {
        byte[] whole = Save(Fit(Trainer()), withSchema: true).ToArray();
        string CauseOf(Stream zip) =>
            Assert.Throws<InvalidDataException>(() => s_ml.Model.LoadUnitMfModel(zip)).Message;
        var empty = new MemoryStream();
        new ZipArchive(empty, ZipArchiveMode.Create, true).Dispose();

        Assert.StartsWith("The file is cut short", CauseOf(new MemoryStream(whole[..^100])));
        Assert.StartsWith("The zip holds no UnitMf model", CauseOf(Save(Fit(ToKey("User")), withSchema: true)));
        Assert.Contains("is no ML.NET model", CauseOf(empty));
    }

    private static TheoryData<string, bool> WithAndWithoutSchema(IEnumerable<string> names)
    {
        TheoryData<string, bool> cases = [];
        foreach (string name in names)
        {
            cases.Add(name, true);
            cases.Add(name, false);
        }

        return cases;
    }

    private static TransformerChain<NormalizingTransformer> RescaleAfterLoading()
    {
        var loaded = (TransformerChain<ITransformer>)s_ml.Model.Load(Save(Fit(Trainer()), withSchema: true), out _);
        return loaded.Append(Transforms.NormalizeMinMax("Score").Fit(loaded.Transform(View(s_cells))));
    }

    private static BiasesTrainer Trainer(string user = "User") => s_ml.Regression.Trainers.Biases(userColumnName: user);

    private static SmfTrainer WithBounds() =>
        s_ml.Regression.Trainers.Smf(new SmfTrainer.Options { TrialsColumnName = "Trials", IntervalLevel = 0.9 });

    private static ValueToKeyMappingEstimator ToKey(string output, string? input = null) =>
        Transforms.Conversion.MapValueToKey(output, input);

    private static EstimatorChain<UnitMfTransformer<BiasesModelParameters>> Cased(CaseMode mode) =>
        Transforms.Text.NormalizeText("User", caseMode: mode).Append(Trainer());

    private static EstimatorChain<UnitMfTransformer<BiasesModelParameters>> Converted(string column, DataKind kind) =>
        Transforms.Conversion.ConvertType("A", column, kind).Append(Trainer("A"));

    private static string Text(IFormattable id) => id.ToString(null, CultureInfo.InvariantCulture);

    private static IDataView View(Cell[] cells) => s_ml.Data.LoadFromEnumerable(cells);

    private static ITransformer Fit(IEstimator<ITransformer> pipeline) => pipeline.Fit(View(s_cells));

    private static IEnumerable<float> Scores(ITransformer pipeline) =>
        pipeline.Transform(View(s_queries)).GetColumn<float>("Score");

    private static MemoryStream Save(ITransformer pipeline, bool withSchema)
    {
        var zip = new MemoryStream();
        s_ml.Model.Save(pipeline, withSchema ? View([]).Schema : null, zip);
        return zip;
    }

    private sealed record Cell(
        string User, string Item, int Number, string Digits, float Real, float Label, float Trials = 20)
    {
        /// <summary>ML.NET spells a minus in the culture of a pooled thread, which any test may have set.</summary>
        public int Size => Math.Abs(Number);

        public double Tenths => Size / 10.0;

        public DateTime Day => DateTime.UnixEpoch.AddDays(Size);
    }

    private sealed class Named
    {
        public string User { get; set; } = "";
    }

    [CustomMappingFactoryAttribute(nameof(Trim))]
    private sealed class Trim : CustomMappingFactory<Named, Named>
    {
        public override Action<Named, Named> GetMapping() => (input, output) => output.User = input.User.Trim();
    }
}
