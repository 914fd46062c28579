using Microsoft.ML.Data;
using static Microsoft.ML.Transforms.Text.TextNormalizingEstimator;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>A running service answers as its zip's pipeline does, or refuses the zip with the cause.</summary>
public sealed class PipelineTests
{
    private static readonly MLContext s_ml = new(seed: 1);

    private static readonly Dictionary<string, (IEstimator<ITransformer> Pipeline, string? Refusal)> s_cases = new()
    {
        ["upper case"] = (Before(Transforms.Text.NormalizeText("User", caseMode: CaseMode.Upper)), "TextNormalizing"),
        ["lower case"] = (Before(Transforms.Text.NormalizeText("Item", caseMode: CaseMode.Lower)), "TextNormalizing"),
        ["hash"] = (Before(Transforms.Conversion.Hash("User")), "HashingTransformer changes the user ids"),
        ["hash integers"] = (
            Transforms.Conversion.Hash("Artist").Append(s_ml.Regression.Trainers.Biases(userColumnName: "Artist")),
            "HashingTransformer changes the user ids"),
        ["map values"] = (
            Before(Transforms.Conversion.MapValue("User", [KeyValuePair.Create("u1", "u2")], "User")), "ValueMapping"),
        ["rescale the score"] = (Trainer.Append(Transforms.NormalizeMinMax("Score")), "changes 'Score'"),
        ["map values to keys"] = (Before(Transforms.Conversion.MapValueToKey("User")), null),
        ["rescale the label"] = (Before(Transforms.NormalizeMinMax("Label")), null),
        ["rescale a copy of the score"] = (Trainer.Append(Transforms.NormalizeMinMax("Scaled", "Score")), null),
        ["nothing else"] = (Trainer, null),
    };

    public static IEnumerable<object[]> Cases(bool served) =>
        from each in s_cases
        where each.Value.Refusal is null == served
        from withSchema in new[] { true, false }
        select new object[] { each.Key, withSchema };

    private static TransformsCatalog Transforms => s_ml.Transforms;

    private static BiasesTrainer Trainer => s_ml.Regression.Trainers.Biases();

    [Theory, MemberData(nameof(Cases), true)]
    public async Task It_is_served_with_the_pipelines_own_answers(string name, bool withSchema)
    {
        byte[] zip = Save(name, withSchema);
        Query[] queries = [new("u1", "i1"), new("U1", "i1"), new("u2", "I7"), new("u19", "i11"), new("?", "?")];
        ITransformer pipeline = s_ml.Model.Load(new MemoryStream(zip), out _);
        IDataView expected = pipeline.Transform(s_ml.Data.LoadFromEnumerable(queries));
        await using RunningService service = await RunningService.Start(zip);

        ScoreResponse[] answers = await Task.WhenAll(
            queries.Select(query => service.Get<ScoreResponse>($"/score?user={query.User}&item={query.Item}")));

        Assert.Equal(expected.GetColumn<float>("Score"), answers.Select(answer => answer.Scores.Single().Score));
    }

    [Theory, MemberData(nameof(Cases), false)]
    public async Task It_is_refused_with_the_cause_at_start_and_as_a_replacement(string name, bool withSchema)
    {
        (byte[] zip, string cause) = (Save(name, withSchema), s_cases[name].Refusal!);
        await using RunningService starting = new(), running = await RunningService.Start(Zip.Biases.Bytes);

        running.RenameIntoPlace(zip);

        await running.Until(Zip.Biases, cause);
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => starting.Create(zip)).Message);
    }

    private static EstimatorChain<UnitMfTransformer<BiasesModelParameters>> Before(IEstimator<ITransformer> step) =>
        step.Append(Trainer);

    private static byte[] Save(string name, bool withSchema)
    {
        IDataView cells = Zip.Cells(s_ml);
        return Zip.Save(s_cases[name].Pipeline.Fit(cells), withSchema ? cells.Schema : null);
    }

    private sealed record Query(string User, string Item, float Label = 0);
}
