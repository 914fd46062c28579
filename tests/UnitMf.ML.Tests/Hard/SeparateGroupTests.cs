using Microsoft.ML.Runtime;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Hard;

/// <summary>Groups that share few or no cells: scores across them claim only what the data can show.</summary>
public class SeparateGroupTests
{
    private const int Seeds = 8;

    private static readonly Dictionary<string, PlantedGroups> s_recipes = new()
    {
        ["no shared cell"] = PlantedGroups.Two,
        ["one cell in 200"] = PlantedGroups.Two with { Crossing = 0.005 },
        ["one common item"] = PlantedGroups.Two with { CommonItems = 1 },
        ["three of unequal size"] = new((150, 20), (60, 12), (40, 10)),
    };

    public static IEnumerable<object[]> Cases =>
        from method in new[] { Smf, Emf } from name in s_recipes.Keys select new object[] { method, name };

    [Theory, MemberData(nameof(Cases))]
    public void Scores_across_them_are_as_good_as_biases_and_their_intervals_hold(string method, string recipe)
    {
        (double Ratio, double Held)[] worlds =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let cells = s_recipes[recipe].Draw(seed)
               let model = Fit(method, cells.Known.AsRows(), UseTrials)
               select (
                   RatioToBiases(model, cells.Known, cells.Across),
                   cells.Across.Take(500).Average(cell => cell.RateIsHeld(model, 0.9))),
        ];

        Assert.InRange(worlds.Average(world => world.Ratio), 0, 1.02);
        Assert.InRange(worlds.Average(world => world.Held), 0.85, 0.95);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Separating_them_leaves_the_scores_within_a_group(string method)
    {
        // A fit at the rank that was found has no room for a second block, and so is not separated.
        (PlantedCell[] known, _, PlantedCell[] within) = PlantedGroups.Two.Draw(seed: 1);

        UnitMfModelParameters separated = Fit(method, known.AsRows());
        UnitMfModelParameters shared = Fit(method, known.AsRows(), options => options.Rank = separated.Rank / 2);

        Assert.Equal(1, separated.Rmse(within.AsRates()) / shared.Rmse(within.AsRates()), tolerance: 0.04);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Shared_cells_teach_the_scores_across_even_where_the_fit_has_mirrored_a_group(string method)
    {
        var recipe = new PlantedGroups((300, 30), (300, 30)) { CellsPerUser = 15, Crossing = 0.008 };

        Assert.All(Enumerable.Range(1, 4).Select(recipe.Draw), cells => Assert.InRange(
            RatioToBiases(Fit(method, cells.Known.AsRows(), UseTrials), cells.Known, cells.Across), 0, 0.75));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Camps_that_share_enough_cells_are_not_called_separate(string method)
    {
        var recipe = new PlantedGroups((500, 30), (500, 30)) { CellsPerUser = 15, Crossing = 0.07 };

        UnitMfModelParameters model = Fit(method, recipe.Draw(seed: 1).Known.AsRows(), UseTrials);

        Assert.Empty(model.Cautions);
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Training_names_them_with_patterns_or_without(string method, bool usePatterns)
    {
        Row[] cells =
        [
            .. from studio in new[] { "north", "south" }
               from user in Enumerable.Range(0, studio == "north" ? 8 : 6)
               from item in Enumerable.Range(0, 3)
               select new Row($"{studio} {user}", $"{studio} craft {item}", ((user * item) + 1) / 16f),
        ];
        var ml = new MLContext();
        List<string> warnings = [];
        ml.Log += (_, entry) => warnings.AddRange(entry.Kind == ChannelMessageKind.Warning ? [entry.RawMessage] : []);

        UnitMfModelParameters model =
            Fit(method, cells, options => ((IVariationalOptions)options).UsePatterns = usePatterns, ml: ml);

        UnitMfCaution caution = Assert.Single(model.Cautions, each => each.Kind == CautionKind.SeparateGroups);
        Assert.Contains(caution.Message, warnings);
        Assert.Matches(
            @"2 separate groups that share no cell: 8 users \('north 0'.* 3 items \('north.*; 6 users \('south 0'",
            caution.Message);
    }

    [Theory, InlineData(Smf, 4), InlineData(Smf, 16), InlineData(Emf, 5)]
    public void A_given_rank_is_kept_and_intervals_hold_even_if_it_leaves_no_room(string method, int rank)
    {
        (UnitMfModelParameters Model, PlantedCell[] Across)[] worlds =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let cells = PlantedGroups.Two.Draw(seed)
               select (Fit(method, cells.Known.AsRows(), options => options.Rank = rank), cells.Across[..500]),
        ];

        Assert.All(worlds, world => Assert.Equal(rank, world.Model.Rank));
        Assert.InRange(
            worlds.Average(world => world.Across.Average(cell => cell.RateIsHeld(world.Model, 0.9))), 0.8, 0.95);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Such_a_model_can_be_saved_updated_folded_into_and_warm_started_from(string method)
    {
        (PlantedCell[] known, PlantedCell[] across, PlantedCell[] within) = PlantedGroups.Two.Draw(seed: 1);
        UnitMfModelParameters fitted = Fit(method, known.AsRows(), UseTrials), model = fitted.SaveAndLoad();
        (Row[] tried, Row[] untried) = (across[..1000].AsRows(), across[1000..].AsRates());

        UnitMfModelParameters updated = model.Update(tried.AsOutcomes());
        UnitMfModelParameters folded = model.FoldInUsers(known.AsRows().Select(Twin));
        UnitMfModelParameters warm = Fit(method, [.. known.AsRows(), .. tried[..100]], UseTrials, model);

        Assert.Equal(fitted.Cautions, model.Cautions);
        Assert.Equal(fitted.PredictRateInterval("0", "29"), model.PredictRateInterval("0", "29"));
        Assert.InRange(updated.Rmse(untried), 0, 0.9 * model.Rmse(untried));
        Assert.InRange(updated.Rmse(within.AsRates()), 0, 1.05 * model.Rmse(within.AsRates()));
        Assert.InRange(folded.Rmse(within.AsRates().Select(Twin)), 0, 1.1 * model.Rmse(within.AsRates()));
        Assert.InRange(folded.Rmse(untried.Select(Twin)), 0, 1.05 * model.Rmse(untried));
        Assert.Equal(Fit(method, [.. known.AsRows(), .. tried[..100]], UseTrials).AllScores(), warm.AllScores());

        static Row Twin(Row cell) => cell with { User = $"twin of {cell.User}" };
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Partitions_and_attributes_change_nothing_of_that(string method)
    {
        (PlantedCell[] known, PlantedCell[] across, _) = PlantedGroups.Two.Draw(seed: 1);

        UnitMfModelParameters model = Fit(method, known.AsRows(), options =>
        {
            ((IVariationalOptions)options).NumberOfPartitions = 3;
            ((IVariationalOptions)options).UserAttributes =
                Enumerable.Range(0, 210).Select(user => new { User = $"{user}", Desk = $"{user % 4}" }).AsView();
        });

        Assert.InRange(RatioToBiases(model.SaveAndLoad(), known, across), 0, 1.05);
        Assert.InRange(model.Predict("205", "3") - model.Predict("?", "3"), -0.1, 0.1);
    }

    private static double RatioToBiases(UnitMfModelParameters model, PlantedCell[] known, PlantedCell[] untried) =>
        model.Rmse(untried.AsRates())
            / Views.Ml.Regression.Trainers.Biases().Fit(known.AsRows().AsView()).Model.Rmse(untried.AsRates());
}
