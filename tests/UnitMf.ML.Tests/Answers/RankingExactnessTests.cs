using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Answers.RandomModels;

namespace UnitMf.ML.Tests.Answers;

/// <summary>The vector scan against brute force, on models that are hard on a scan that takes short cuts.</summary>
public sealed class RankingExactnessTests
{
    private const int Users = 70, Items = 700;

    private static readonly Dictionary<string, Func<UnitMfModelParameters>> s_models = new()
    {
        ["SMF"] = () => Smf(Users, Items, rank: 16),
        ["EMF"] = () => Emf(Users, Items, rank: 5),
        ["one item"] = () => Smf(Users, items: 1, rank: 3),
        ["no factors"] = () => Smf(Users, Items, rank: 0),
        ["all tied"] = () => Emf(Users, Items, rank: 1),
        ["saturated at 0 and 1"] = () => Smf(Users, Items, rank: 7, sigma: 0.01),
        ["closer than floats resolve"] = Cancelling,
        ["products overflow floats"] = () => new SmfModelParameters(
            State(Table(Users, 4, 1, scale: 1e25f), Table(Items, 4, 2, scale: 1e25f), 1e50)),
        ["products underflow floats"] = () => new SmfModelParameters(
            State(Table(Users, 4, 1, 1e-23f, biasScale: 0), Table(Items, 4, 2, 1e-22f, biasScale: 0), 1e-45)),
        ["not ranked by affinity"] = () => new WavyModel(State(Table(Users, 4, 1), Table(Items, 4, 2))),
    };

    public static TheoryData<string> Cases => [.. s_models.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_vector_width_equals_brute_force(string name)
    {
        UnitMfModelParameters model = s_models[name]();
        ITransformer transformer = BruteForce.Wrap(model);
        foreach (string user in model.Users.Take(8).Append("stranger"))
        {
            Check(ranksUsers: false, user, BruteForce.Items(transformer, user, model.Items));
        }

        foreach (string item in model.Items.Take(8).Append("stranger"))
        {
            Check(ranksUsers: true, item, BruteForce.Users(transformer, item, model.Users));
        }

        void Check(bool ranksUsers, string subject, ScoredId[] expected)
        {
            var side = new RankedSide(model, ranksUsers);
            foreach (VectorWidth width in Enum.GetValues<VectorWidth>())
            {
                foreach (int count in new[] { 0, 1, 10, 65, int.MaxValue })
                {
                    Assert.Equal(expected.Take(count), new Recommender(side, width).Recommend(subject, count, null));
                }
            }
        }
    }

    [Fact]
    public void Saturated_scores_keep_the_models_order()
    {
        IReadOnlyList<ScoredId> top = Smf(Users, Items, rank: 7, sigma: 0.01).RecommendItems("u3", 20);

        Assert.All(top, entry => Assert.Equal(1, entry.Score));
        Assert.Equal(top.OrderBy(entry => entry.Id.Length).ThenBy(entry => entry.Id, StringComparer.Ordinal), top);
    }

    [Fact]
    public void Few_of_many_items_are_scored_exactly()
    {
        var model = new CountingModel(State(Table(1, 16, 1), Table(20_000, 16, 2)));

        model.RecommendItems("u0", 10);

        Assert.InRange(model.ScoreCount, 10, 200);
    }

    /// <summary>Large terms that cancel, so that rounding errors are as large as the gaps between items.</summary>
    private static SmfModelParameters Cancelling()
    {
        FactorTable users = Table(Users, 16, 1, 1e-4f, centre: 1000), items = Table(Items, 16, 2, 1e-4f, centre: 1000);
        for (int k = 8; k < users.Factors.Length; k += 16)
        {
            foreach (ref float factor in users.Factors.AsSpan(k, 8))
            {
                factor = -factor;
            }
        }

        return new SmfModelParameters(State(users, items, 1));
    }

    private sealed class WavyModel(ModelState state) : UnitMfModelParameters(state)
    {
        public override string Method => "Wavy";

        internal override bool RanksByAffinity => false;

        internal override float Link(double affinity) => (float)affinity;

        private protected override float ScoreKnown(int user, int item) => (float)Math.Cos(3 * Affinity(user, item));
    }

    private sealed class CountingModel(ModelState state) : UnitMfModelParameters(state)
    {
        public override string Method => "Counting";

        public int ScoreCount { get; private set; }

        internal override float Link(double affinity)
        {
            ScoreCount++;
            return (float)affinity;
        }
    }
}
