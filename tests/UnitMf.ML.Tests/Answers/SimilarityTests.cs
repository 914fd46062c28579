using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using static UnitMf.ML.Tests.Answers.RandomModels;

namespace UnitMf.ML.Tests.Answers;

public sealed class SimilarityTests
{
    [Theory]
    [InlineData(true, "u5")]
    [InlineData(true, "stranger")]
    [InlineData(false, "i2")]
    [InlineData(false, "stranger")]
    public void Similarity_follows_the_gap_between_rows_of_scores(bool users, string subject)
    {
        // EMF's scores are its affinities, and its fallback is the average id's.
        EmfModelParameters model = Emf(30, 20, rank: 4);
        IReadOnlyList<string> ids = users ? model.Users : model.Items, others = users ? model.Items : model.Users;
        double typical = ids.SelectMany(_ => ids, Gap).Average();
        var expected = ids.Where(id => id != subject)
            .Select(id => (Id: id, Score: 1 / (1 + (Gap(subject, id) / typical))))
            .OrderByDescending(entry => entry.Score)
            .ToList();

        IReadOnlyList<ScoredId> similar =
            users ? model.FindSimilarUsers(subject, 99) : model.FindSimilarItems(subject, 99);

        Assert.Equal(expected.Select(entry => entry.Id), similar.Select(entry => entry.Id));
        Assert.All(expected.Zip(similar), pair => Assert.Equal(pair.First.Score, pair.Second.Score, 1e-5));

        double Gap(string a, string b) => others.Average(other => Math.Pow(Score(a, other) - Score(b, other), 2));
        double Score(string id, string other) => users ? model.Predict(id, other) : model.Predict(other, id);
    }

    [Fact]
    public void Mixing_and_scaling_the_factors_changes_nothing()
    {
        FactorTable users = Table(40, 3, seed: 1), items = Table(25, 3, seed: 2);
        Matrix<float> mix = Matrix<float>.Build.DenseOfArray(new[,] { { 9, 2, 0 }, { -3, 1, 1 }, { 0, 0.1f, -0.2f } });

        var plain = new SmfModelParameters(State(users, items, 1)).FindSimilarUsers("u7", 10);
        var mixed = new SmfModelParameters(State(Times(users, mix), Times(items, mix.Inverse().Transpose()), 1))
            .FindSimilarUsers("u7", 10);

        Assert.Equal(plain.Select(entry => entry.Id), mixed.Select(entry => entry.Id));
        Assert.All(plain.Zip(mixed), pair => Assert.Equal(pair.First.Score, pair.Second.Score, 1e-4));

        static FactorTable Times(FactorTable table, Matrix<float> matrix) => table with
        {
            Factors = (Matrix<float>.Build.DenseOfRowMajor(table.Count, 3, table.Factors) * matrix).ToRowMajorArray(),
        };
    }

    [Fact]
    public void A_twin_has_similarity_one()
    {
        FactorTable users = Table(40, 5, seed: 1, biasScale: 0);
        users[3].CopyTo(users[31]);

        var model = new SmfModelParameters(State(users, Table(25, 5, seed: 2), 1));

        Assert.Equal([new ScoredId("u31", 1)], model.FindSimilarUsers("u3", 1));
    }

    [Fact]
    public void Ids_that_are_all_alike_come_in_the_models_order() =>
        Assert.Equal([new ScoredId("u0", 1), new ScoredId("u2", 1)], Smf(5, 5, rank: 0).FindSimilarUsers("u1", 2));

    [Fact]
    public void A_lone_user_has_no_neighbour() => Assert.Empty(Smf(1, 5, rank: 2).FindSimilarUsers("u0", 3));
}
