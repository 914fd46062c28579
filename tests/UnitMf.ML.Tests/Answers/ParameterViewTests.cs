using System.Text;
using Microsoft.ML.Data;

namespace UnitMf.ML.Tests.Answers;

public sealed class ParameterViewTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Users_come_with_their_parameters_fallback_and_evidence()
    {
        EmfModelParameters model = RandomModels.Emf(8, 5, rank: 3);

        IDataView users = _ml.Data.LoadUnitMfUsers(model);

        Assert.Equal(["User", "Factors", "Bias", "FallbackScore", "CellCount"], users.Schema.Select(c => c.Name));
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), users.Schema["Factors"].Type);
        Assert.Equal(model.Users, users.GetColumn<string>("User"));
        Assert.Equal(model.Users.SelectMany(model.GetSkills), users.GetColumn<float[]>("Factors").SelectMany(w => w));
        Assert.Equal(model.Users.Select(model.GetBias), users.GetColumn<float>("Bias"));
        Assert.Equal(model.Users.Select(user => model.Predict(user, "?")), users.GetColumn<float>("FallbackScore"));
        Assert.Equal([3, 1, 2, 2, 1, 2, 2, 1], users.GetColumn<int>("CellCount"));
    }

    [Fact]
    public void Items_come_with_their_parameters_fallback_and_evidence()
    {
        SmfModelParameters model = RandomModels.Smf(8, 5, rank: 3);

        IDataView items = _ml.Data.LoadUnitMfItems(model);

        Assert.Equal(model.Items, items.GetColumn<string>("Item"));
        Assert.Equal(
            model.Items.SelectMany(model.GetItemFactors), items.GetColumn<float[]>("Factors").SelectMany(z => z));
        Assert.Equal(model.Items.Select(item => -model.GetThreshold(item)), items.GetColumn<float>("Bias"));
        Assert.Equal(model.Items.Select(item => model.Predict("?", item)), items.GetColumn<float>("FallbackScore"));
        Assert.Equal([4, 2, 3, 3, 2], items.GetColumn<int>("CellCount"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void The_view_saves_as_text_at_any_rank(int rank)
    {
        using var stream = new MemoryStream();

        IDataView items = _ml.Data.LoadUnitMfItems(RandomModels.Smf(8, 5, rank));
        _ml.Data.SaveAsText(items, stream, ',', headerRow: false, schema: false, forceDense: true);

        string[] lines = Encoding.UTF8.GetString(stream.ToArray()).Trim().Split('\n');
        Assert.Equal(Enumerable.Repeat(4 + rank, 5), lines.Select(line => line.Split(',').Length));
    }
}
