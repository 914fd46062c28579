using UnitMf.ML.Models;
using UnitMf.ML.Tests.Answers;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Planning.PlanCase;

namespace UnitMf.ML.Tests.Planning;

public class AssignTests
{
    [Fact]
    public void By_default_each_known_user_takes_one_item_and_the_star_is_not_given_to_all()
    {
        var scores = new Queue<float>([0.9f, 0.8f, 0.7f, 0.1f, 0.2f, 0.3f]);
        UnitMfModelParameters model = OfScores(3, 2, scores.Dequeue);

        AssignmentPlan plan = model.Assign(new Dictionary<string, int> { ["i0"] = 1, ["i1"] = 1 });

        Assert.Equal(
            "i0: u1, 0.7\ni1: u0, 0.8\nTotal score 1.5. Users without a place: 1. Open places: 0.", plan.ToString());
    }

    [Fact]
    public void Limits_may_be_huge_and_sides_empty()
    {
        UnitMfModelParameters model = Fitted;
        var places = model.Items.ToDictionary(item => item, _ => int.MaxValue);

        AssignmentPlan everything = model.Assign(places, new() { ItemsPerUser = int.MaxValue });

        Assert.Equal(model.Users.Count * model.Items.Count, everything.Placements.Count);
        Assert.Equal(places, model.Assign(places, new() { Users = [] }).OpenPlaces);
        Assert.Equal(model.Users, model.Assign(new Dictionary<string, int>()).UnplacedUsers);
    }

    [Fact]
    public void Demands_that_contradict_each_other_are_all_named() => Views.AssertRefused(
        () => RandomModels.Smf(5, 5, 2).Assign(
            new Dictionary<string, int> { ["i0"] = 1, ["i1"] = 2, ["i2"] = -1 },
            new()
            {
                Users = ["u0", "u1", "u2"],
                ItemsByUser = new Dictionary<string, int> { ["Anna"] = 2, ["u4"] = 2 },
                FixedPairs = [("u0", "i0"), ("u1", "i0"), ("u1", "i1"), ("u3", "i1"), ("u2", "i4")],
                ForbiddenPairs = [("u0", "i0"), ("u4", "i3"), ("u0", "lihgting")],
            }),
        "'u0' in 'i0' is both fixed and forbidden.",
        "'u3' in 'i1' is fixed, but that user is not available.",
        "'u2' in 'i4' is fixed, but that item is not among the places.",
        "The user 'u1' has a limit of 1, but is fixed with 'i0', 'i1'.",
        "The item 'i0' has a limit of 1, but is fixed with 'u0', 'u1'.",
        "The item 'i2' has a limit of -1",
        "the user 'Anna', which neither",
        "the item 'lihgting', which neither");

    [Fact]
    public void Null_ids_too_many_pairs_and_cancellation_stop_it()
    {
        UnitMfModelParameters model = RandomModels.Smf(16_000, 16_000, rank: 1);
        var one = new Dictionary<string, int> { ["i0"] = 1 };

        Views.AssertRefused(() => model.Assign(one, new() { Users = [null!] }), "null");
        Views.AssertRefused(() => model.Assign(one, new() { FixedPairs = [("u0", null!)] }), "null");
        Views.AssertRefused(() => model.Assign(one, new() { ItemsPerUser = -1 }), "ItemsPerUser");
        Views.AssertRefused(() => model.Assign(model.Items.ToDictionary(item => item, _ => 1)), "plan in parts");
        Assert.Throws<OperationCanceledException>(() => model.Assign(one, new() { CancellationToken = new(true) }));
    }

    [Theory, InlineData(0.05, "i0: u1, 0.6, moves|i1: u0, 0.7, moves"), InlineData(0.15, "i0: u0, 0.6|i1: u1, 0.5")]
    public void People_move_only_for_more_than_it_costs(double cost, string expected)
    {
        AssignmentPlan plan = Of(0.6f, 0.7f, 0.6f, 0.5f).Assign(
            Places(1, 1),
            new() { PreviousPlan = [("u0", "i0"), ("u1", "i1"), ("left", "i0"), ("u1", "closed")], MoveCost = cost });

        Assert.Equal(expected, string.Join('|', plan.Placements));
    }

    [Fact]
    public void A_minimum_or_a_priority_gives_the_hard_item_somebody()
    {
        UnitMfModelParameters model = Of(0.9f, 0.5f, 0.8f, 0.3f);
        string Plan(AssignmentOptions? options) => string.Join('|', model.Assign(Places(2, 2), options).Placements);

        Assert.Equal("i0: u0, 0.9|i0: u1, 0.8", Plan(null));
        Assert.Equal("i0: u1, 0.8|i1: u0, 0.5", Plan(new() { MinimumByItem = Places(0, 1) }));
        Assert.Equal(
            "i0: u1, 0.8|i1: u0, 0.5", Plan(new() { PriorityByItem = new Dictionary<string, double> { ["i1"] = 2 } }));
    }

    [Fact]
    public void Part_time_users_split_their_days_however_many_those_are()
    {
        UnitMfModelParameters model = Of(0.9f, 0.5f, 0.8f, 0.7f);
        var days = new Dictionary<string, int> { ["u1"] = 3 };

        AssignmentPlan plan = model.Assign(Places(6, 4), new() { UnitsPerUser = 5, UnitsByUser = days });
        AssignmentPlan huge = model.Assign(Places(int.MaxValue, int.MaxValue), new() { UnitsPerUser = int.MaxValue });

        Assert.Equal("i0: u0, 0.9, 5 units|i0: u1, 0.8|i1: u1, 0.7, 2 units", string.Join('|', plan.Placements));
        Assert.Equal(6.7, plan.TotalScore, 1e-6);
        Assert.Equal([int.MaxValue, int.MaxValue], huge.Placements.Select(each => each.Units));
    }

    [Fact]
    public void Minimums_that_compete_for_too_few_users_are_named_together_and_the_others_not_at_all()
    {
        var options = new AssignmentOptions
        {
            Users = ["u0", "u1", "u2", "u3"],
            MinimumByItem = Places(2, 3, 1, 1),
            ForbiddenPairs = [("u3", "i0"), ("u3", "i1"), ("u0", "i2"), ("u1", "i2"), ("u2", "i2")],
            UntriedByItem = new Dictionary<string, int> { ["i3"] = 0 },
        };
        Dictionary<string, int> places = Places(5, 5, 5, 5);

        Assert.Equal(
            "No plan can meet these demands, so change or drop them. " +
            "The minimums of 'i0', 'i1' add up to 5, but the users who may work there fill only 3: 2 short. " +
            "The minimum of 'i3' is 1, but the users who may work there fill only 0: 1 short.",
            Assert.Throws<ArgumentException>(() => RandomModels.Smf(4, 3, 2).Assign(places, options)).Message);
    }

    [Fact]
    public void Rules_that_are_out_of_range_or_name_strangers_are_all_named()
    {
        UnitMfModelParameters model = RandomModels.Smf(5, 5, 2);

        Views.AssertRefused(
            () => model.Assign(Places(2, 2), new()
            {
                MinimumByItem = new Dictionary<string, int> { ["i0"] = 3, ["i1"] = -1, ["i4"] = 1 },
                PriorityByItem = new Dictionary<string, double> { ["i0"] = double.NaN, ["fxx"] = 2 },
                UntriedByItem = Places(-1, 0),
                FixedPairs = [("u0", "i1")],
                MoveCost = -0.1,
            }),
            "'i0' has a minimum of 3, but its places are 2: 1 short.",
            "'i1' has a minimum of -1, which is negative.",
            "'i4' has a minimum of 1, but its places are 0",
            "'i0' has a priority of NaN",
            "the item 'fxx', which neither",
            "'i0' has a cap on untried users of -1",
            "'i1' has a cap on untried users of 0, but is fixed with 'u0'.",
            "A move has a cost of -0.1");
        Views.AssertRefused(() => model.Assign(Places(1), new() { UnitsPerUser = 5, ItemsPerUser = 2 }), "not both");
        Views.AssertRefused(
            () => model.Assign(Places(1), new() { UnitsByUser = new Dictionary<string, int> { ["u0"] = 3 } }),
            "'u1' is available, but has no number of units");
        Views.AssertRefused(() => model.Assign(Places(1), new() { PreviousPlan = [(null!, "i0")] }), "null");
        Views.AssertRefused(
            () => RandomModels.Smf(2, 16_000, 1)
                .Assign(Places([.. Enumerable.Repeat(1, 16_000)]), new() { MinimumByItem = Places(1) }),
            "each two items count as a pair");
    }

    [Fact]
    public void A_cap_on_untried_users_needs_the_seen_pairs()
    {
        ModelState state = Fitted.State;
        UnitMfModelParameters model = Fitted.With(state with { Tried = state.Tried with { Listed = null } });

        Assert.Contains(
            "KeepSeenPairs",
            Assert.Throws<NotSupportedException>(() => model.Assign(Places(1), new() { UntriedPerItem = 0 })).Message);
    }

    [Fact]
    public void A_toss_up_is_a_loss_that_is_small_beside_what_the_model_knows()
    {
        var options = new AssignmentOptions { FindAlternatives = true };
        PlacementAlternative Runner(float second) =>
            Of(0.8f, 0, second, 0).Assign(Places(1), options).Placements[0].Alternative!;
        IReadOnlyList<Placement> fitted =
            Fitted.Assign(Fitted.Items.ToDictionary(item => item, _ => 3), options).Placements;

        Assert.True(Runner(0.795f) is { IsTossUp: true, NextBestUser: "u1", OtherItem: null });
        Assert.False(Runner(0.79f).IsTossUp);
        Assert.All(fitted, each => Assert.Equal(
            each.Alternative!.Loss < (each.Interval!.Value.Upper - each.Interval.Value.Lower) / 10,
            each.Alternative.IsTossUp));
        Assert.Equal(2, fitted.DistinctBy(each => each.Alternative!.IsTossUp).Count());
    }

    /// <summary>Two users' scores in two items, user by user.</summary>
    private static NmfModelParameters Of(params float[] scores) => OfScores(2, 2, new Queue<float>(scores).Dequeue);

    private static Dictionary<string, int> Places(params int[] counts) =>
        counts.Index().ToDictionary(item => $"i{item.Index}", item => item.Item);
}
