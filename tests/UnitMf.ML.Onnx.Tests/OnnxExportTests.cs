using UnitMf.ML.Models;
using Xunit.Abstractions;
using static UnitMf.ML.Onnx.Tests.OnnxRunner;

namespace UnitMf.ML.Onnx.Tests;

public sealed class OnnxExportTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(16, 1)]
    [InlineData(1, 1)]
    [InlineData(64, 0.003)]
    public void Smf_matches_on_known_and_unknown_ids(int rank, double sigma)
    {
        float error = WorstError(RandomModels.Smf(600, 80, rank, sigma));

        output.WriteLine($"Largest difference: {error}");
        Assert.InRange(error, 0, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void Emf_matches_exactly_on_known_and_unknown_ids(int rank) =>
        Assert.Equal(0, WorstError(RandomModels.Emf(80, 600, rank)));

    [Fact]
    public void Ids_may_be_any_text() =>
        Assert.InRange(WorstError(WithIds(["Zoë", "zoë", "渡辺", "a b", "🎬"], ["7", "007", " 7"])), 0, 1e-6);

    [Fact]
    public void Inputs_can_be_renamed_and_take_integers()
    {
        SmfModelParameters model = WithIds(["-5", "9223372036854775807", "0"], ["fx", "paint"]);
        byte[] file = Export(model, new() { UserInputName = "Artist", ItemInputName = "Task", IntegerUserIds = true });

        float[] scores = Score(
            file, Input("Artist", [-5, long.MaxValue, 0, 1]), Input("Task", ["fx", "paint", "new", "fx"]));

        float[] expected =
        [
            model.Predict("-5", "fx"), model.Predict("9223372036854775807", "paint"),
            model.Predict("0", "new"), model.Predict("1", "fx"),
        ];
        Assert.Equal(expected, scores, (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Fact]
    public void No_pairs_give_no_scores() =>
        Assert.Empty(Score(Export(RandomModels.Smf(3, 3, 2)), Input<string>("User", []), Input<string>("Item", [])));

    [Fact]
    public void A_refused_export_leaves_the_file_as_it_was()
    {
        SmfModelParameters model = WithIds(["1", "2"], ["7", "007"]);
        string path = Path.GetTempFileName();
        try
        {
            model.SaveAsOnnx(path);

            var error = Assert.Throws<ArgumentException>(() => model.SaveAsOnnx(path, new() { IntegerItemIds = true }));

            Assert.Contains("'007'", error.Message);
            Assert.Equal(Export(model), File.ReadAllBytes(path));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("Item")]
    [InlineData("Score")]
    [InlineData("UnitMf.Gather2")]
    public void An_input_name_that_would_break_the_graph_is_refused(string name) =>
        Assert.Throws<ArgumentException>(
            "options", () => Export(RandomModels.Smf(3, 3, 2), new() { UserInputName = name }));

    [Fact]
    public void Other_methods_are_refused_by_name()
    {
        var model = new OtherModel(RandomModels.Smf(3, 3, 2).State);

        Assert.Contains("this model is Other", Assert.Throws<NotSupportedException>(() => Export(model)).Message);
    }

    private static SmfModelParameters WithIds(string[] users, string[] items)
    {
        ModelState state = RandomModels.Smf(users.Length, items.Length, rank: 3).State;
        return new(state with
        {
            Users = state.Users with { Ids = IdMap.From(users) },
            Items = state.Items with { Ids = IdMap.From(items) },
        });
    }

    private sealed class OtherModel(ModelState state) : UnitMfModelParameters(state)
    {
        public override string Method => "Other";

        internal override float Link(double affinity) => (float)affinity;
    }
}
