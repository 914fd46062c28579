using Microsoft.AspNetCore.Builder;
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
    };

    public static TheoryData<string> Served => [.. s_served.Keys];

    [Theory]
    [MemberData(nameof(Served))]
    public void Any_columns_and_id_types_are_served(string name)
    {
        Zip zip = s_served[name]();
        (string user, string item) = (zip.Model.Users[3], zip.Model.Items[5]);

        PairScore[] scores = ServedModel.Load(zip.Bytes).Score([new Pair(user, item)]);

        Assert.Equal([new PairScore(user, item, zip.Model.Predict(user, item), Fallback: false)], scores);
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

    /// <summary>ASP.NET Core reads ASPNETCORE_HTTP_PORTS into this setting.</summary>
    [Fact]
    public async Task The_ports_of_a_container_are_listened_on_beyond_its_loopback()
    {
        await using var service = new RunningService();
        WebApplication app = service.Create(Zip.Biases.Bytes, "--http_ports", "0");

        await app.StartAsync();

        var address = new Uri(app.Urls.Single());
        Assert.False(address.IsLoopback);
        Assert.Equal("ok", (await service.Get<HealthResponse>($"http://127.0.0.1:{address.Port}/health")).Status);
    }

    private static BiasesTrainer Trainer(MLContext ml, string user, string item) =>
        ml.Regression.Trainers.Biases(userColumnName: user, itemColumnName: item);

    private static ValueToKeyMappingEstimator ToKeys(MLContext ml) =>
        ml.Transforms.Conversion.MapValueToKey([new("A", "Number"), new InputOutputColumnPair("B", "Item")]);
}
