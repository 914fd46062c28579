namespace UnitMf.ML.Tests.Answers;

public sealed class RecommendTests
{
    private const int Users = 600, Items = 90, Threads = 6;

    private readonly UnitMfModelParameters _model = RandomModels.Smf(Users, Items, rank: 6);

    private ITransformer Transformer => BruteForce.Wrap(_model);

    [Fact]
    public void Exclusions_and_seen_pairs_are_replaced_by_the_next_best()
    {
        string[] best = [.. _model.RecommendItems("u4", 3).Select(entry => entry.Id), "stranger"];
        var seen = RandomModels.SeenPairs(Users, Items).Where(p => p.User == 4).Select(p => $"i{p.Item}");

        Assert.Equal(
            BruteForce.Items(Transformer, "u4", _model.Items.Except(best).Except(seen)).Take(10),
            _model.RecommendItems("u4", 10, new() { Exclusions = best, ExcludeSeen = true }));
    }

    [Fact]
    public void Users_seen_with_an_item_can_be_left_out()
    {
        var seen = RandomModels.SeenPairs(Users, Items).Where(p => p.Item == 7).Select(p => $"u{p.User}");

        Assert.Equal(
            BruteForce.Users(Transformer, "i7", _model.Users.Except(seen)).Take(25),
            _model.RecommendUsers("i7", 25, new() { ExcludeSeen = true }));
    }

    [Theory]
    [InlineData("i1")]
    [InlineData("stranger")]
    public void Candidates_count_once_and_unknown_ones_get_the_fallback(string item)
    {
        var options = new RecommendationOptions
        {
            Candidates = ["new b", "u9", "u3", "u9", "new a", "u6", "new c"],
            Exclusions = ["u6", "new c"],
            ExcludeSeen = true,
        };

        Assert.Equal(
            BruteForce.Users(Transformer, item, ["u3", "u9", "new a", "new b"]),
            _model.RecommendUsers(item, 10, options));
    }

    [Fact]
    public void Tied_candidates_do_not_depend_on_the_order_given()
    {
        IReadOnlyList<ScoredId> top = RandomModels.Emf(2, 12, rank: 1)
            .RecommendItems("u0", 4, new() { Candidates = ["z", "i10", "a", "i2", "i5"] });

        Assert.Equal(["i2", "i5", "i10", "a"], top.Select(entry => entry.Id));
    }

    [Fact]
    public void No_candidates_give_no_results() =>
        Assert.Empty(_model.RecommendItems("u0", 5, new() { Candidates = [] }));

    [Fact]
    public void A_batch_equals_the_single_calls_in_the_models_order()
    {
        var options = new RecommendationOptions { Exclusions = ["i3", "u3"], ExcludeSeen = true };

        var forUsers = _model.RecommendItemsForAllUsers(4, options).ToList();
        var forItems = _model.RecommendUsersForAllItems(4, options).ToList();

        Assert.Equal(_model.Users, forUsers.Select(list => list.Key));
        Assert.Equal(_model.Items, forItems.Select(list => list.Key));
        Assert.All(forUsers, list => Assert.Equal(_model.RecommendItems(list.Key, 4, options), list.Value));
        Assert.All(forItems, list => Assert.Equal(_model.RecommendUsers(list.Key, 4, options), list.Value));
    }

    [Fact]
    public async Task Threads_that_race_on_a_fresh_model_get_the_same_answers()
    {
        object[] expected = Ask(RandomModels.Smf(Users, Items, rank: 6));
        using var start = new Barrier(Threads);

        object[][] answers = await Task.WhenAll(Enumerable.Range(0, Threads).Select(_ => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return Ask(_model);
            },
            TaskCreationOptions.LongRunning)));

        Assert.All(answers, answer => Assert.Equal(expected, answer));

        static object[] Ask(UnitMfModelParameters model) =>
        [
            .. model.Items.Take(20).Append("stranger").SelectMany(item => model.RecommendUsers(item, 5)),
            .. model.Users.Take(20).Append("stranger").SelectMany(user => model.RecommendItems(user, 5)),
            .. model.FindSimilarUsers("u1", 5),
            model.Explain("u1", "i1").ToString(),
        ];
    }

    [Fact]
    public void Bad_arguments_are_named_at_the_call()
    {
        Assert.Throws<ArgumentNullException>("user", () => _model.RecommendItems(null!, 1));
        Assert.Throws<ArgumentNullException>("item", () => _model.RecommendUsers(null!, 1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => _model.RecommendItems("u0", -1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => _model.RecommendItemsForAllUsers(-1));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => _model.FindSimilarItems("i0", -1));
        Assert.Throws<ArgumentException>(
            "options", () => _model.RecommendItems("u0", 1, new() { Candidates = [null!] }));
    }
}
