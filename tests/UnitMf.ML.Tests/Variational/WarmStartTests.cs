using Microsoft.ML.Runtime;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Contract.Views;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

public class WarmStartTests
{
    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void It_learns_new_users_and_items_as_well_as_a_cold_fit(string method)
    {
        var data = Synthetic.Plant(method);
        UnitMfModelParameters earlier = Fit(method, data.Train.Where(cell => !IsNew(cell)));

        UnitMfModelParameters warm = Fit(method, data.Train, earlier: earlier), cold = Fit(method, data.Train);

        Assert.Equal(cold.Users, warm.Users);
        Assert.Equal(cold.Items, warm.Items);
        Assert.All(data.Test.GroupBy(IsNew), cells => Assert.InRange(warm.Rmse(cells), 0, 1.05 * cold.Rmse(cells)));

        static bool IsNew(Row cell) => cell.User.EndsWith('7') || cell.Item.EndsWith('7');
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void It_finds_the_factors_that_the_earlier_cells_were_too_few_to_show(string method)
    {
        var data = Synthetic.Plant(method, items: 100, rank: 10);
        var random = new Random(1);
        UnitMfModelParameters earlier = Fit(method, data.Train.Where(_ => random.Next(12) == 0));

        UnitMfModelParameters warm = Fit(method, data.Train, earlier: earlier);

        Assert.InRange(warm.Rmse(data.Test), 0, 1.1 * Fit(method, data.Train).Rmse(data.Test));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void One_sweep_keeps_what_was_learned_though_the_ids_come_in_another_order(string method)
    {
        var data = Synthetic.Plant(method);
        UnitMfModelParameters earlier = Fit(method, data.Train);

        UnitMfModelParameters warm =
            Fit(method, data.Train.Reverse(), options => options.MaximumNumberOfIterations = 1, earlier);

        Assert.Single(warm.LossPerIteration);
        Assert.InRange(warm.Rmse(data.Test), 0, 1.03 * earlier.Rmse(data.Test));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_loaded_model_gives_the_same_bits_and_the_earlier_one_is_unchanged(string method)
    {
        UnitMfModelParameters earlier = Method.Named(method).Fitted.Model.FoldInUser("new", [new("3", 0.9)]);
        Row[] cells = [.. Planted.Train, .. Planted.Test, new("new", "3", 0.9f)];
        float[] before = earlier.AllScores();

        UnitMfModelParameters warm = Fit(method, cells, earlier: earlier);

        Assert.Equal(before, earlier.AllScores());
        Assert.Equal(warm.AllScores(), Fit(method, cells, earlier: earlier.SaveAndLoad()).AllScores());
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void The_trials_column_may_come_or_go(string method, bool comes)
    {
        var data = Synthetic.Plant(method, trials: [5, 50]);
        Action<FactorizationOptions>? then = comes ? null : UseTrials, now = comes ? UseTrials : null;

        UnitMfModelParameters warm = Fit(method, data.Train, now, Fit(method, data.Train, then));

        Assert.InRange(warm.Rmse(data.Test), 0, 1.05 * Fit(method, data.Train, now).Rmse(data.Test));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Ids_that_the_data_lacks_are_forgotten_with_a_warning(string method)
    {
        var ml = new MLContext();
        List<LoggingEventArgs> log = [];
        ml.Log += (_, entry) => log.Add(entry);
        UnitMfModelParameters earlier = Method.Named(method).Fitted.Model;
        IEnumerable<Row> fewer = Planted.Train.Where(cell => cell.User is not ("1" or "2" or "3") && cell.Item != "4");

        Fit(method, Planted.Train, earlier: earlier, ml: ml);
        UnitMfModelParameters warm = Fit(method, fewer, earlier: earlier, ml: ml);

        Assert.Equal(["1", "2", "3"], earlier.Users.Except(warm.Users));
        Assert.Equal(["4"], earlier.Items.Except(warm.Items));
        Assert.Collection(
            log.Where(entry => entry.Kind == ChannelMessageKind.Warning),
            entry => Assert.Matches("^3 of the earlier model's users .* all cells", entry.RawMessage),
            entry => Assert.Matches("^1 of the earlier model's items .* all cells", entry.RawMessage));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_given_rank_must_be_the_earlier_models(string method)
    {
        UnitMfModelParameters earlier = Fit(method, Planted.Train, options => options.Rank = 20);

        Assert.Equal(20, Fit(method, Planted.Train, options => options.Rank = 20, earlier).Rank);
        AssertRefused(
            () => Fit(method, Planted.Train, options => options.Rank = 3, earlier),
            "Rank is 3", "has rank 20", "Leave Rank null");
    }

    [Theory, InlineData(Smf, Emf), InlineData(Emf, Smf), InlineData(Smf, "Mean")]
    public void A_model_of_another_method_is_refused(string method, string other)
    {
        UnitMfModelParameters earlier = Method.Named(other).Fitted.Model;

        AssertRefused(
            () => Fit(method, Planted.Train, earlier: earlier),
            $"earlier model is {earlier.Method}",
            "method's trainer");
    }

    [Theory, InlineData(Smf, "Smf.Paper"), InlineData(Emf, "Emf.Paper")]
    public void The_papers_solver_is_refused_at_either_end(string variational, string paper)
    {
        Assert.Matches("^A warm start needs .* default solver", Refusal(variational, earlier: paper));
        Assert.Matches("^The paper's solver .* Use the default one", Refusal(paper, earlier: variational));

        static string Refusal(string method, string earlier) => Assert.Throws<NotSupportedException>(
            () => Fit(method, Planted.Train, earlier: Method.Named(earlier).Fitted.Model)).Message;
    }

    [Fact]
    public void A_null_model_is_refused()
    {
        AssertRefused(() => Ml.Regression.Trainers.Smf().Fit(Planted.Train.AsView(), null!), "'earlier'");
        AssertRefused(() => Ml.Regression.Trainers.Emf().Fit(Planted.Train.AsView(), null!), "'earlier'");
    }
}
