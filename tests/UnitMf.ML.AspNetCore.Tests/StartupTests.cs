using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.ML.Transforms;

namespace UnitMf.ML.AspNetCore.Tests;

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
    public async Task Any_columns_and_id_types_are_served(string name)
    {
        Zip zip = s_served[name]();
        (string user, string item) = (zip.Model.Users[3], zip.Model.Items[5]);
        await using RunningService service = await RunningService.Start(zip.Bytes);

        IReadOnlyList<PairScore> scores = (await service.Get<ScoreResponse>($"/score?user={user}&item={item}")).Scores;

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
    [InlineData("", 1, 30, "Set ModelPath to the model's zip")]
    [InlineData("model.zip", 0.009, 30, "Set PollInterval to a time from 10 milliseconds")]
    [InlineData("model.zip", 1, -1, "Set SourceTimeout to a time")]
    public async Task A_bad_option_is_named(string path, double poll, double timeout, string message)
    {
        await using var service = new RunningService
        {
            Options = options => (options.ModelPath, options.PollInterval, options.SourceTimeout) =
                (path, TimeSpan.FromSeconds(poll), TimeSpan.FromSeconds(timeout)),
        };

        Assert.Contains(
            message, Assert.Throws<OptionsValidationException>(() => service.Create(Zip.Biases.Bytes)).Message);
    }

    [Fact]
    public async Task Routes_for_a_model_that_was_never_added_name_the_cure()
    {
        await using var service = new RunningService { Map = app => app.MapUnitMf("ads") };

        var error = Assert.Throws<InvalidOperationException>(() => service.Create(Zip.Biases.Bytes));

        Assert.Contains("'ads'. Call Services.AddUnitMf", error.Message);
    }

    [Fact]
    public void The_provider_works_without_a_host()
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, Zip.Biases.Bytes);
        var services = new ServiceCollection();
        services.AddUnitMf(options => options.ModelPath = path);
        using ServiceProvider provider = services.BuildServiceProvider();

        UnitMfModelParameters model = provider.GetRequiredService<IUnitMfModelProvider>().Current;

        File.Delete(path);
        Assert.Equal(Zip.Biases.Model.Predict("u1", "i1"), model.Predict("u1", "i1"));
    }

    private static BiasesTrainer Trainer(MLContext ml, string user, string item) =>
        ml.Regression.Trainers.Biases(userColumnName: user, itemColumnName: item);

    private static ValueToKeyMappingEstimator ToKeys(MLContext ml) =>
        ml.Transforms.Conversion.MapValueToKey([new("A", "Number"), new InputOutputColumnPair("B", "Item")]);
}
