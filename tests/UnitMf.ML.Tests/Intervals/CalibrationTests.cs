using MathNet.Numerics.Distributions;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Intervals;

/// <summary>Intervals hold as many of the planted values and rates as they promise.</summary>
public class CalibrationTests
{
    private static readonly Dictionary<string, PlantedRates> s_recipes = new()
    {
        ["5 to 60 trials"] = new(400, 60, 15, [.. Enumerable.Range(5, 56)]),
        ["20 trials each"] = new(400, 60, 15, [20]),
        ["high rates"] = new(400, 50, 15, [5, 8, 15, 40]) { Level = 0.7, Factors = 2 },
        ["quirks"] = new(300, 60, 24, [5, 20, 100]) { Quirk = 0.25 },
        ["quirks, 30 trials each"] = new(300, 60, 24, [30]) { Quirk = 0.25 },
    };

    public static IEnumerable<object[]> Cases =>
        from method in new[] { Fitting.Smf, Fitting.Emf }
        from recipe in s_recipes.Keys
        select new object[] { method, recipe };

    [Theory, MemberData(nameof(Cases))]
    public void Both_kinds_cover_within_five_points(string method, string recipe)
    {
        (UnitMfModelParameters Model, PlantedCell Cell)[] untried =
        [
            .. from seed in Enumerable.Range(1, 3)
               let cells = Plant(method, recipe, seed)
               let model = Fit(method, cells.Known)
               from cell in cells.Untried
               select (model, cell),
        ];

        Assert.All([0.5, 0.8, 0.95], level =>
        {
            Assert.Equal(level, untried.Average(each => each.Cell.ValueIsHeld(each.Model, level)), tolerance: 0.05);
            Assert.Equal(level, untried.Average(each => each.Cell.RateIsHeld(each.Model, level)), tolerance: 0.05);
        });
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void They_cover_at_each_number_of_trials_and_for_unknown_ids(string method)
    {
        (PlantedCell[] known, PlantedCell[] untried) = Plant(method, "quirks", seed: 1);
        UnitMfModelParameters model = Fit(method, known);

        IEnumerable<PlantedCell>[] groups =
        [
            .. untried.GroupBy(cell => cell.Trials),
            untried.Select(cell => cell with { User = "?" }),
            untried.Select(cell => cell with { Item = "?" }),
            untried.Select(cell => cell with { User = "?", Item = "?" }),
        ];

        Assert.All(groups, cells => Assert.InRange(cells.Average(cell => cell.ValueIsHeld(model, 0.8)), 0.75, 0.88));
        Assert.All(groups, cells => Assert.InRange(cells.Average(cell => cell.RateIsHeld(model, 0.8)), 0.72, 0.87));
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void The_chance_of_passing_a_mark_is_how_often_it_is_passed(string method)
    {
        (PlantedCell[] known, PlantedCell[] untried) = Plant(method, "5 to 60 trials", seed: 1);
        UnitMfModelParameters model = Fit(method, known);

        var fifths = untried
            .Select(cell => (Chance: model.PredictChanceAbove(cell.User, cell.Item, 0.6), Passes: cell.Rate > 0.6))
            .GroupBy(cell => (int)(4.999 * cell.Chance)).ToArray();

        Assert.Equal(5, fifths.Length);
        Assert.All(fifths, cells => Assert.Equal(
            cells.Average(cell => cell.Chance), cells.Average(cell => cell.Passes ? 1 : 0), tolerance: 0.1));
    }

    [Fact]
    public void Trials_that_proved_worthless_do_not_narrow_an_interval()
    {
        (PlantedCell[] known, PlantedCell[] untried) = s_recipes["20 trials each"].Draw(seed: 1);
        PlantedCell[] mislabelled = [.. known.Select((cell, n) => cell with { Trials = 2 + (n % 9) })];
        UnitMfModelParameters model = Fitting.Fit(Fitting.Smf, Rows(mislabelled), options =>
            (options.TrialsColumnName, options.ConvergenceTolerance, options.MaximumNumberOfIterations) =
                ("Trials", 0, 90));

        Assert.InRange(untried.Average(cell => (cell with { Trials = 1000 }).ValueIsHeld(model, 0.9)), 0.85, 0.95);
    }

    [Fact]
    public void They_follow_each_users_own_noise_and_each_items_leverage()
    {
        // Without trials to go by, only a user's reliability can tell that their values are shares of 4 and not of 100.
        var recipe = new PlantedRates(200, 100, 60, [100]);
        (PlantedCell[] known, PlantedCell[] untried) = recipe.Draw(seed: 1);
        var random = new Random(1);
        PlantedCell Coarsen(PlantedCell cell) => !cell.User.EndsWith('0') ? cell
            : cell with { Label = Binomial.Sample(random, cell.Rate, 4) / 4f };
        var model = (SmfModelParameters)Fitting.Fit(Fitting.Smf, Rows(known.Select(Coarsen)));
        string[] byLength = [.. model.Items.OrderBy(item => model.GetItemFactors(item).Sum(factor => factor * factor))];
        double ProbitWidth(string item) => model.Users.Select(user => model.PredictRateInterval(user, item, 0.5))
            .Where(range => range.Score is > 0.01f and < 0.99f)
            .Average(range => Normal.InvCDF(0, 1, range.Upper) - Normal.InvCDF(0, 1, range.Lower));
        ILookup<bool, ScoreInterval> ofErratic =
            untried.ToLookup(cell => cell.User.EndsWith('0'), cell => model.PredictInterval(cell.User, cell.Item));
        double Width(bool erratic) => ofErratic[erratic].Average(range => range.Upper - range.Lower);

        Assert.InRange(Width(erratic: true) / Width(erratic: false), 2, 5);
        Assert.InRange(ProbitWidth(byLength[^1]) / ProbitWidth(byLength[0]), 1.5, 5);
    }

    private static (PlantedCell[] Known, PlantedCell[] Untried) Plant(string method, string recipe, int seed) =>
        (s_recipes[recipe] with { IsLinear = method == Fitting.Emf }).Draw(seed);

    private static IEnumerable<Row> Rows(IEnumerable<PlantedCell> cells) =>
        cells.Select(cell => new Row(cell.User, cell.Item, cell.Label, cell.Trials));

    private static UnitMfModelParameters Fit(string method, PlantedCell[] cells) =>
        Fitting.Fit(method, Rows(cells), Fitting.UseTrials);
}
