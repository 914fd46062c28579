using static Microsoft.ML.RegressionCatalog;

namespace UnitMf.ML.Tests.Answers;

/// <summary>Every method from training to answers, fitted and loaded, in a pipeline that maps ids to keys.</summary>
public sealed class TrainedModelTests
{
    private static readonly Dictionary<string, Func<RegressionTrainers, IEstimator<ITransformer>>> s_trainers = new()
    {
        ["SMF"] = trainers => trainers.Smf(),
        ["EMF"] = trainers => trainers.Emf(),
        ["MF"] = trainers => trainers.Mf(),
        ["NMF"] = trainers => trainers.Nmf(),
        ["BMF"] = trainers => trainers.Bmf(),
        ["PMF"] = trainers => trainers.Pmf(),
        ["LMF"] = trainers => trainers.Lmf(),
        ["Biases"] = trainers => trainers.Biases(),
        ["Mean"] = trainers => trainers.Mean(),
    };

    public static TheoryData<string> Methods => [.. s_trainers.Keys];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Answers_come_in_the_callers_ids_and_equal_brute_force(string method)
    {
        var ml = new MLContext(seed: 1);
        Cell[] cells = TwoCamps();
        IDataView data = ml.Data.LoadFromEnumerable(cells);
        ITransformer fitted = ml.Transforms.Conversion.MapValueToKey("User")
            .Append(ml.Transforms.Conversion.MapValueToKey("Item"))
            .Append(s_trainers[method](ml.Regression.Trainers))
            .Fit(data);
        using var zip = new MemoryStream();
        ml.Model.Save(fitted, data.Schema, zip);

        foreach (ITransformer pipeline in new[] { fitted, ml.Model.Load(zip, out _) })
        {
            UnitMfModelParameters model = pipeline.GetUnitMfModel();
            foreach ((string user, string item) in new[] { ("u3", "i4"), ("stranger", "stranger") })
            {
                var unseen = model.Users.Except(cells.Where(cell => cell.Item == item).Select(cell => cell.User));
                Assert.Equal(BruteForce.Items(pipeline, user, model.Items).Take(5), model.RecommendItems(user, 5));
                Assert.Equal(
                    BruteForce.Users(pipeline, item, unseen).Take(5),
                    model.RecommendUsers(item, 5, new() { ExcludeSeen = true }));
                Assert.Equal(cells.Count(cell => cell.User == user), model.Explain(user, item).UserCellCount);
            }

            // Only a method with factors can tell the camps apart.
            IReadOnlyList<ScoredId> similar = model.FindSimilarUsers("u3", 5);
            Assert.Equal(5, similar.Count(entry => entry.Score is > 0 and <= 1));
            Assert.All(similar, entry => Assert.True(model.Rank == 0 || "13579".Contains(entry.Id[^1]), entry.Id));
        }
    }

    /// <summary>Odd users do well on odd items, and even users on even ones.</summary>
    private static Cell[] TwoCamps()
    {
        var random = new Random(1);
        return
        [
            .. from user in Enumerable.Range(0, 30)
               from item in Enumerable.Range(0, 12)
               where random.Next(4) > 0
               select new Cell($"u{user}", $"i{item}", ((user + item) % 2 == 0 ? 0.8f : 0.1f) + (random.Next(9) / 99f)),
        ];
    }

    private sealed record Cell(string User, string Item, float Label);
}
