using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Numerics;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Numerics.Dense;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Updating;

/// <summary>Each test has synthetic data on which one part of an update makes the difference.</summary>
public class UpdateMechanismTests
{
    private readonly Random _random = new(1);

    [Theory, InlineData(3), InlineData(21)]
    public void Measurements_one_by_one_give_the_posterior_of_linear_regression(int size)
    {
        (Matrix<double> prior, Matrix<double> design) = (_random.NextCovariance(size), _random.NextMatrix(30, size));
        Vector<double> values = _random.NextVector(30);
        var filter = new NormalVector(size);
        filter.SetCovariance(Symmetric.ToLower(prior));

        foreach ((Vector<double> row, double value) in design.EnumerateRows().Zip(values))
        {
            float[] direction = [.. row.Select(entry => (float)entry)];
            double variance = filter.Project(direction) + 0.5;
            filter.Absorb((value - PortableDot.Of(direction, filter.Mean)) / variance, 1 / variance);
        }

        Matrix<double> posterior = (prior.Inverse() + (design.Transpose() * design / 0.5)).Inverse();
        AssertClose(posterior, Symmetric.FromLower(size, [.. filter.GetCovariance()]), 1e-3);
        Assert.All(
            (posterior * design.Transpose() * values / 0.5).Zip(filter.Mean),
            pair => Assert.Equal(pair.First, pair.Second, tolerance: 1e-3));
    }

    [Theory, InlineData(1.4f, 0.5f), InlineData(1.2f, -0.3f), InlineData(1.5f, 1.1f), InlineData(0.2f, 0.7f)]
    public void A_mean_moves_to_the_likeliest_point_of_the_unit_box(float x, float y)
    {
        var filter = new NormalVector(2);
        filter.SetCovariance([1, 0.6f, 1]);
        (filter.Mean[0], filter.Mean[1]) = (x, y);

        filter.MoveIntoUnitBox(mostPasses: 30);

        (double X, double Y) best = (
            from across in Enumerable.Range(0, 201)
            from up in Enumerable.Range(0, 201)
            select (X: across / 200.0, Y: up / 200.0))
            .MinBy(at => Math.Pow(at.X - x, 2) + Math.Pow(at.Y - y, 2) - (1.2 * (at.X - x) * (at.Y - y)));
        Assert.Equal(best.X, filter.Mean[0], tolerance: 0.006);
        Assert.Equal(best.Y, filter.Mean[1], tolerance: 0.006);
    }

    [Theory, InlineData(Smf, 0.8), InlineData(Emf, 0.55)]
    public void Updates_gain_most_of_what_training_again_would(string method, double least)
    {
        var recipe = new PlantedRates(400, 60, 15, [20, 100]) { IsLinear = method == Emf };
        (PlantedCell[] known, PlantedCell[] untried) = recipe.Draw(seed: 1);
        (Row[] cells, Row[] rates) = (known.AsRows(), untried.AsRates());
        UnitMfModelParameters before = Fit(method, cells[..4000], UseTrials);

        UnitMfModelParameters after =
            cells[4000..].Chunk(400).Aggregate(before, (model, more) => model.Update(more.AsOutcomes()));

        double most = before.Rmse(rates) - Fit(method, cells, UseTrials).Rmse(rates);
        Assert.InRange((before.Rmse(rates) - after.Rmse(rates)) / most, least, 1.1);
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void A_newcomers_intervals_hold_after_three_cells_and_narrow_with_more(string method, bool isFoldIn)
    {
        var recipe = new PlantedRates(400, 60, 40, [2000]) { Factors = 10, IsLinear = method == Emf };
        ILookup<bool, PlantedCell> isNew = recipe.Draw(seed: 1).Known.ToLookup(cell => cell.User.EndsWith('7'));
        PlantedCell[][] users = [.. isNew[true].GroupBy(cell => cell.User).Select(user => user.ToArray())];
        UnitMfModelParameters model = Fit(method, isNew[false].AsRows(), UseTrials);

        UnitMfOutcome[] first = users.SelectMany(user => user[..3]).AsRows().AsOutcomes();
        UnitMfModelParameters few = isFoldIn ? model.FoldIn(first) : model.Update(first);
        UnitMfModelParameters more = few.Update(users.SelectMany(user => user[3..20]).AsRows().AsOutcomes());

        PlantedCell[] rest = [.. users.SelectMany(user => user[20..])];
        Assert.All([few, more], each => Assert.InRange(rest.Average(cell => cell.ValueIsHeld(each, 0.9)), 0.83, 0.98));
        Assert.InRange(more.Rmse(rest.AsRates()), 0, 0.6 * few.Rmse(rest.AsRates()));
    }

    /// <summary>A user with fewer exact cells than factors has room to fit a new one and keep the old.</summary>
    [Fact]
    public void An_id_moves_where_its_old_cells_leave_it_free()
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(300, 40, 25, [100_000]) { Factors = 6 }.Draw(1);
        ILookup<bool, PlantedCell> isSparse = known.ToLookup(cell => cell.User.EndsWith('7'));
        PlantedCell[] old = [.. isSparse[true].GroupBy(cell => cell.User).SelectMany(user => user.Take(4))];
        UnitMfModelParameters before = Fit(Smf, isSparse[false].Concat(old).AsRows(), UsePureScore);
        Row[] more = untried.Where(cell => cell.User.EndsWith('7')).DistinctBy(cell => cell.User).AsRows();

        UnitMfModelParameters after = before.Update(more.AsOutcomes());

        Assert.InRange(after.Rmse(more), 0, 0.2 * before.Rmse(more));
        Assert.InRange(after.Rmse(old.AsRows()), 0, 0.1 * before.Rmse(more));
    }

    [Fact]
    public void Without_old_cells_a_covariance_is_estimated_from_the_spread()
    {
        Row[] cells = new PlantedRates(300, 60, 9, [50]).Draw(seed: 1).Known.AsRows();
        UnitMfModelParameters whole = Fit(Smf, cells, UsePureScore);
        UnitMfModelParameters lean = whole.With(whole.State with { Tried = whole.State.Tried with { Listed = null } });
        UnitMfOutcome[] outcomes = [.. whole.Users.Select(user => new UnitMfOutcome(user, "0", 0.5, Trials: 1))];

        Assert.InRange(MeanLogSpread(lean) - MeanLogSpread(whole), -0.2, 0.2);

        double MeanLogSpread(UnitMfModelParameters model)
        {
            Population users = model.Update(outcomes).State.Beliefs!.Users;
            return Enumerable.Range(0, model.Users.Count).Average(user => Math.Log(users[user].Spread));
        }
    }

    /// <summary>The user and the item are each uncertain, but their old cell pins their sum down.</summary>
    [Fact]
    public void Ids_that_both_move_keep_the_old_cell_between_them()
    {
        Row[] cells = [.. Planted.Train.Select(cell => cell with { Trials = 50 }), new("ana", "fx", 0.5f, 50)];
        UnitMfModelParameters before = Fit(Smf, cells, UsePureScore);
        UnitMfOutcome[] ofUser = [new("ana", "1", 0.9, 50)], ofItem = [new("2", "fx", 0.9, 50)];

        float together = before.Update([.. ofUser, .. ofItem]).Predict("ana", "fx");
        float apart = before.Update(ofUser).Update(ofItem).Predict("ana", "fx");

        Assert.InRange(Math.Abs(together - 0.5), 0, 0.8 * Math.Abs(apart - 0.5));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void One_busy_pair_does_not_bend_its_ids_however_its_trials_arrive(string method)
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(150, 40, 20, [10, 50]) { Quirk = 0.3 }.Draw(1);
        UnitMfModelParameters before = Fit(method, known.AsRows(), UseTrials);
        (string user, string item, _, _, _) = untried.First(cell => cell.Rate is > 0.6 and < 0.7);

        UnitMfModelParameters atOnce = before.Update([new(user, item, 0.2, Trials: 2000)]);
        UnitMfModelParameters weekly =
            Enumerable.Range(0, 200).Aggregate(before, (model, _) => model.Update([new(user, item, 0.2, Trials: 10)]));

        Assert.Equal(0.2, weekly.Predict(user, item), tolerance: 0.01);
        Assert.Equal(atOnce.Explain(user, item).PureScore, weekly.Explain(user, item).PureScore, tolerance: 0.03);
        Assert.InRange(weekly.Explain(user, item).PureScore, 0.3, 0.65);
    }

    /// <summary>Its weight has levelled off, so the ids learn of new trials only through its changed rate.</summary>
    [Fact]
    public void A_long_record_that_changes_its_rate_takes_its_ids_along()
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(150, 40, 20, [10, 50]) { Quirk = 0.3 }.Draw(1);
        UnitMfModelParameters before = Fit(Smf, known.AsRows(), UseTrials);
        (string user, string item, _, _, _) = untried.First(cell => cell.Rate is > 0.45 and < 0.55);

        UnitMfModelParameters inTurn = before.Update([new(user, item, 0.2, 5000)]).Update([new(user, item, 0.8, 5000)]);

        float atOnce = before.Update([new(user, item, 0.5, 10_000)]).Explain(user, item).PureScore;
        Assert.Equal(atOnce, inTurn.Explain(user, item).PureScore, tolerance: 0.02);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void What_a_known_user_chooses_says_what_they_are_like_unless_it_was_assigned(string method)
    {
        // Users of two camps mostly choose their own camp's items, and do better on those.
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 300)
               from item in Enumerable.Range(0, 60)
               let isOwn = (user + item) % 2 == 0
               where _random.NextDouble() < (isOwn ? 0.4 : 0.08)
               select new Row($"{user}", $"{item}", Bernoulli.Sample(_random, isOwn ? 0.7 : 0.3)),
            .. Enumerable.Range(0, 4).Select(item => new Row("ana", $"{item}", 0.5f)),
        ];
        UnitMfModelParameters model = Fit(method, cells);
        UnitMfOutcome[] even =
            [.. Enumerable.Range(2, 10).Select(item => new UnitMfOutcome("ana", $"{2 * item}", 0.5))];

        Assert.InRange(Preference(usePatterns: true) - Preference(usePatterns: false), 0.1, 0.5);
        Assert.InRange(Preference(usePatterns: false), -0.08, 0.08);

        // Nobody differs by more than 0.4 between the camps' items, and a newcomer must not come to.
        UnitMfModelParameters late = even.Aggregate(model, (each, next) => each.Update([next with { User = "kim" }]));
        Assert.InRange(Gap(late, "kim"), -0.1, 0.4);

        double Preference(bool usePatterns) => Gap(model.Update(even, new() { UsePatterns = usePatterns }), "ana");

        static double Gap(UnitMfModelParameters model, string user) =>
            Enumerable.Range(30, 30).Average(item => (item % 2 == 0 ? 2 : -2) * model.Predict(user, $"{item}"));
    }

    [Fact]
    public void Paged_arrays_share_pages_and_never_change()
    {
        List<(PagedArray<int> Array, int[] Expected)> versions = [(PagedArray<int>.Empty, new int[10_000])];
        for (int round = 1; round < 30; round++)
        {
            (PagedArray<int> from, int[] expected) = versions[_random.Next(versions.Count)];
            (int Index, int Value)[] changes =
                [.. Enumerable.Range(0, 40).Select(n => (_random.Next(10_000), round + n))];
            expected = [.. expected];
            Array.ForEach(changes, change => expected[change.Index] = change.Value);
            versions.Add((from.With(changes), expected));
        }

        Assert.All(versions, each => Assert.Equal(each.Expected, each.Expected.Select((_, at) => each.Array[at])));
    }
}
