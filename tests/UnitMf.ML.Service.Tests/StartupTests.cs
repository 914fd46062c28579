using Microsoft.ML.Transforms;

namespace UnitMf.ML.Service.Tests;

public sealed class StartupTests
{
    private static readonly Dictionary<string, Func<Zip>> s_served = new()
    {
        ["integer ids in other columns"] = () => Zip.Train(ml => Trainer(ml, "Artist", "Department")),
        ["users and items swapped"] = () => Zip.Train(ml => Trainer(ml, "Item", "Artist")),
        ["keys made in the pipeline"] = () => Zip.Train(ml => ToKeys(ml).Append(Trainer(ml, "A", "B"))),
        ["keys made beforehand"] = () => Zip.Train(
            ml => Trainer(ml, "A", "B"), ml => ToKeys(ml).Fit(Zip.Cells(ml)).Transform(Zip.Cells(ml))),
        ["a stage for the label"] = () =>
            Zip.Train(ml => ml.Transforms.NormalizeMinMax("Label").Append(Trainer(ml, "User", "Item"))),
        ["no saved schema"] = () =>
        {
            var ml = new MLContext();
            var fitted = Trainer(ml, "User", "Item").Fit(Zip.Cells(ml));
            return new Zip(Zip.Save(fitted, schema: null), fitted.Model);
        },
    };

    private static readonly Dictionary<string, Func<MLContext, IEstimator<ITransformer>>> s_refused = new()
    {
        ["hashed text"] = ml => ml.Transforms.Conversion.Hash("User").Append(Trainer(ml, "User", "Item")),
        ["hashed integers"] = ml => ml.Transforms.Conversion.Hash("Artist").Append(Trainer(ml, "Artist", "Item")),
        ["normalised text"] = ml => ml.Transforms.Text.NormalizeText("User").Append(Trainer(ml, "User", "Item")),
        ["a rescaled score"] = ml => Trainer(ml, "User", "Item").Append(ml.Transforms.NormalizeMinMax("Score")),
    };

    public static TheoryData<string> Served => [.. s_served.Keys];

    public static TheoryData<string> Refused => [.. s_refused.Keys];

    [Theory]
    [MemberData(nameof(Served))]
    public void Any_columns_and_id_types_are_served(string name)
    {
        Zip zip = s_served[name]();
        (string user, string item) = (zip.Model.Users[3], zip.Model.Items[5]);

        PairScore[] scores = ServedModel.Load(zip.Bytes).Score([new Pair(user, item)]);

        Assert.Equal([new PairScore(user, item, zip.Model.Predict(user, item), Fallback: false)], scores);
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void A_pipeline_that_would_be_answered_wrongly_is_refused(string name)
    {
        byte[] zip = Zip.Train(s_refused[name]).Bytes;

        Assert.Contains("changes the ids or", Assert.Throws<InvalidDataException>(() => ServedModel.Load(zip)).Message);
    }

    [Fact]
    public async Task The_service_does_not_start_on_a_zip_without_our_model()
    {
        var ml = new MLContext();
        IDataView cells = Zip.Cells(ml);
        byte[] zip = Zip.Save(ToKeys(ml).Fit(cells), cells.Schema);
        await using var service = new RunningService();

        var error = Assert.Throws<InvalidDataException>(() => service.Create(zip));

        Assert.Contains("no UnitMf model", error.Message);
    }

    [Theory]
    [InlineData("--model")]
    [InlineData("--poll", "--model", "model.zip", "--poll", "0")]
    public void A_bad_command_line_names_the_option(string option, params string[] args) =>
        Assert.Contains(option, Assert.Throws<ArgumentException>(() => ModelService.Create(args)).Message);

    [Fact]
    public async Task The_default_address_is_loopback()
    {
        await using var service = new RunningService();

        Assert.Equal("http://127.0.0.1:5080", service.Create(Zip.Biases.Bytes).Configuration["urls"]);
    }

    private static BiasesTrainer Trainer(MLContext ml, string user, string item) =>
        ml.Regression.Trainers.Biases(userColumnName: user, itemColumnName: item);

    private static ValueToKeyMappingEstimator ToKeys(MLContext ml) =>
        ml.Transforms.Conversion.MapValueToKey([new("A", "Number"), new InputOutputColumnPair("B", "Item")]);
}
