using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Hard;

/// <summary>Few cells, single trials and no successes: the model learns no more than is there, and says so.</summary>
public class ScarceDataTests
{
    private const int Seeds = 8;

    public static IEnumerable<object[]> Constant =>
        from method in new[] { Smf, Emf }
        from value in new[] { 0f, 1f }
        from trials in new[] { 1, 5 }
        select new object[] { method, value, trials };

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Patterns_that_say_nothing_cost_under_half_a_percent(string method, bool hasLongTails)
    {
        double cost = Enumerable.Range(1, Seeds).Average(seed =>
        {
            (PlantedCell[] known, PlantedCell[] heldOut) =
                hasLongTails ? SparseShapes.LongTails(seed) : SparseShapes.OneCellEach(seed);
            UnitMfModelParameters without =
                Fit(method, known.AsRows(), options => ((IVariationalOptions)options).UsePatterns = false);
            UnitMfModelParameters biases = Method.Named("Biases").Fit(known.AsRows().AsView()).GetUnitMfModel();
            Assert.InRange(without.Rmse(heldOut.AsRows()), 0, 1.02 * biases.Rmse(heldOut.AsRows()));
            return Fit(method, known.AsRows()).Rmse(heldOut.AsRows()) / without.Rmse(heldOut.AsRows());
        });

        Assert.InRange(cost, 0, 1.005);
    }

    [Fact]
    public void Sparse_cells_that_lie_at_random_get_no_patterns()
    {
        Row[] cells = new PlantedRates(200, 100, 3, [10]).Draw(seed: 1).Known.AsRows();
        Row[] chosen = [.. Studio.Create(seed: 1).Tried.Select(cell => new Row(cell.User, cell.Item, cell.Label))];

        Assert.Equal(0, Fit(Smf, cells).State.Beliefs!.PatternVectors!.Width);
        Assert.Equal(4, Fit(Smf, chosen).State.Beliefs!.PatternVectors!.Width);
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Rate_intervals_hold_on_labels_of_one_trial(string method, bool isRare)
    {
        PlantedRates recipe = isRare ? new(600, 100, 25, [1]) { Level = -2.4, Factors = 2 } : new(500, 40, 4, [1]);

        double held = Enumerable.Range(1, Seeds).Average(seed =>
        {
            (PlantedCell[] known, PlantedCell[] untried) = recipe.Draw(seed);
            UnitMfModelParameters model = Fit(method, known.AsRows());
            return untried.Take(500).Average(cell => cell.RateIsHeld(model, 0.9));
        });

        Assert.InRange(held, 0.85, 0.96);
    }

    [Theory, MemberData(nameof(Constant))]
    public void Sixty_trials_that_all_end_alike_leave_the_room_of_an_exact_binomial_interval(
        string method, float value, int trials)
    {
        Row[] cells = [.. Enumerable.Range(0, 60 / trials).Select(n => new Row($"{n / 3}", $"{n % 3}", value, trials))];
        double exact = 1 - Math.Pow(0.05, 1.0 / 60);

        UnitMfModelParameters model = Fit(method, cells, trials > 1 ? UseTrials : null).SaveAndLoad();

        Assert.All([("0", "0"), ("new", "0"), ("0", "new"), ("new", "new")], ((string User, string Item) pair) =>
        {
            ScoreInterval range = model.PredictRateInterval(pair.User, pair.Item);
            Assert.Equal(exact, range.Upper - range.Lower, tolerance: 0.005);
            Assert.Equal(value, range.Score, tolerance: 1e-3);
        });
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void One_success_is_not_taken_for_a_law_without_noise(string method)
    {
        Row[] cells = [.. Enumerable.Range(0, 60).Select(n => new Row($"{n / 6}", $"{n % 6}", n == 8 ? 1 : 0))];

        UnitMfModelParameters model = Fit(method, cells);

        Assert.InRange(model.PredictRateInterval("1", "2").Lower, 0, 0.5);
        Assert.InRange(model.PredictRateInterval("0", "0").Upper, 0.03, 0.2);
    }

    [Theory, InlineData(Smf), InlineData("Biases")]
    public void Ids_with_one_or_two_cells_are_named(string method)
    {
        Row[] cells = [.. Planted.Train, new("ana", "0", 1), new("ana", "rig", 1), new("bo", "1", 0)];

        UnitMfModelParameters model = Method.Named(method).Fit(cells.AsView()).GetUnitMfModel();

        Assert.Empty(Method.Named(method).Fitted.Model.Cautions);
        Assert.Equal(CautionKind.FewCells, Assert.Single(model.Cautions).Kind);
        Assert.Contains("2 users ('ana', 'bo'), and 1 item ('rig')", model.Cautions[0].Message);
    }
}
