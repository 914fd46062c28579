using UnitMf.ML.Tests.Contract;
using Xunit.Abstractions;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>With no tuning, the solver finds a planted model, and no setting makes it fit the noise.</summary>
public class RecoveryTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(Smf, 2, 300, 60)]
    [InlineData(Smf, 6, 300, 60)]
    [InlineData(Smf, 24, 500, 240)]
    [InlineData(Emf, 2, 300, 60)]
    [InlineData(Emf, 6, 300, 60)]
    [InlineData(Emf, 20, 500, 240)]
    public void It_recovers_a_planted_model_and_about_its_rank(string method, int rank, int users, int items)
    {
        var data = Synthetic.Plant(method, users, items, rank);

        UnitMfModelParameters model = Fit(method, data.Train);

        // Least squares that knows the true form has an error of σ √(p / (n − p)), for p parameters and n cells.
        double noise = Math.Sqrt(data.Test.Average(cell => cell.Label * (1 - cell.Label) / data.Train[0].Trials));
        double parameters = rank * (users + items);
        double ideal = noise * Math.Sqrt(parameters / (data.Train.Length - parameters));
        output.WriteLine($"{method} {rank}: rank {model.Rank}, RMSE {model.Rmse(data.Test):F4}, ideal {ideal:F4}");
        Assert.True(model.Converged);
        Assert.InRange(model.Rmse(data.Test), 0, 1.25 * ideal);

        // EMF takes spare skills, since a simplex needs more corners than the space in it has dimensions.
        Assert.InRange(model.Rank, rank, method == Smf ? rank + 2 : (1.5 * rank) + 4);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_given_rank_limits_what_is_learned(string method)
    {
        var data = Synthetic.Plant(method, rank: 6);

        UnitMfModelParameters[] models =
            [.. new[] { 1, 3, 8 }.Select(rank => Fit(method, data.Train, options => options.Rank = rank))];

        Assert.Equal([1, 3, 8], models.Select(model => model.Rank));
        Assert.InRange(models[1].Rmse(data.Test), 1.5 * models[2].Rmse(data.Test), 0.95 * models[0].Rmse(data.Test));
    }

    [Fact]
    public void A_given_rank_past_the_first_sixteen_factors_is_put_to_use()
    {
        var data = Synthetic.Plant(Smf, users: 400, items: 200, rank: 21);

        UnitMfModelParameters enough = Fit(Smf, data.Train, options => options.Rank = 21);
        UnitMfModelParameters tooFew = Fit(Smf, data.Train, options => options.Rank = 16);

        Assert.InRange(enough.Rmse(data.Test), 0, 0.5 * tooFew.Rmse(data.Test));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_rank_far_too_high_costs_under_one_percent(string method) =>
        AssertCostsUnderOnePercent(method, options => options.Rank = 100);

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Many_more_sweeps_cost_under_one_percent(string method) => AssertCostsUnderOnePercent(
        method, options => (options.ConvergenceTolerance, options.MaximumNumberOfIterations) = (0, 300));

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Trials_help_where_they_set_the_noise(string method)
    {
        var data = Synthetic.Plant(method, trials: [2, 3, 200]);

        double with = Fit(method, data.Train, UseTrials).Rmse(data.Test);
        double without = Fit(method, data.Train).Rmse(data.Test);

        output.WriteLine($"{method}: RMSE {with:F4} with trials, {without:F4} without");
        Assert.InRange(with, 0, 0.6 * without);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Trials_do_little_harm_where_they_say_nothing(string method)
    {
        var data = Synthetic.Plant(method);
        var random = new Random(1);
        Row[] mislabelled = [.. data.Train.Select(cell => cell with { Trials = random.GetItems([1, 10, 1000], 1)[0] })];

        double with = Fit(method, mislabelled, UseTrials).Rmse(data.Test);

        Assert.InRange(with, 0, 1.03 * Fit(method, data.Train).Rmse(data.Test));
    }

    /// <summary>The error is the one that a user would measure: on held-out values that have their noise.</summary>
    private void AssertCostsUnderOnePercent(string method, Action<FactorizationOptions> configure)
    {
        Row[] cells = Synthetic.Plant(method, density: 0.6, trials: [20]).Train;
        ILookup<bool, Row> heldOut = cells.Index().ToLookup(cell => cell.Index % 3 == 0, cell => cell.Item);

        double ratio = Fit(method, heldOut[false], configure).Rmse(heldOut[true])
            / Fit(method, heldOut[false]).Rmse(heldOut[true]);

        output.WriteLine($"{method}: RMSE ratio {ratio:F4}");
        Assert.InRange(ratio, 0, 1.01);
    }
}
