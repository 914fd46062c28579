using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Contract.Views;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

public class FoldInTests
{
    private static readonly UnitMfObservation[] s_cells = [new("3", 0.9), new("7", 0, 12), new("3", 1), new("11", 0.4)];

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Newcomers_score_about_as_well_as_after_a_full_refit(string method, bool isUser)
    {
        var data = Synthetic.Plant(method, users: 150, items: 120, density: 0.3, trials: [5, 50]);
        ILookup<bool, Row> isNew = data.Train.ToLookup(IsNew);
        UnitMfModelParameters before = Fit(method, isNew[false], UseTrials);

        UnitMfModelParameters after = isUser ? before.FoldInUsers(isNew[true]) : before.FoldInItems(isNew[true]);

        Row[] test = [.. data.Test.Where(IsNew)];
        Assert.InRange(after.Rmse(test), 0, 1.1 * Fit(method, data.Train, UseTrials).Rmse(test));
        Assert.InRange(after.Rmse(test), 0, 0.5 * before.Rmse(test));

        bool IsNew(Row cell) => (isUser ? cell.User : cell.Item).EndsWith('7');
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Every_other_score_keeps_its_bits_and_the_old_model_is_unchanged(string method, bool isUser)
    {
        UnitMfModelParameters before = Fitted(method);
        float[] scores = before.AllScores();

        UnitMfModelParameters after = FoldIn(before, isUser, "new", s_cells);

        Assert.IsType(before.GetType(), after);
        Assert.Equal(isUser ? [.. before.Users, "new"] : before.Users, after.Users);
        Assert.Equal(isUser ? before.Items : [.. before.Items, "new"], after.Items);
        Assert.Equal(scores, before.AllScores());
        Assert.All([after, after.SaveAndLoad()], model => Assert.Equal(
            scores,
            from user in before.Users.Append("?")
            from item in before.Items.Append("?")
            select model.Predict(user, item)));
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Saving_before_or_after_makes_no_difference(string method, bool isUser)
    {
        UnitMfModelParameters after = FoldIn(Fitted(method), isUser, "new", s_cells);

        Assert.Equal(after.AllScores(), after.SaveAndLoad().AllScores());
        Assert.Equal(after.AllScores(), FoldIn(Fitted(method).SaveAndLoad(), isUser, "new", s_cells).AllScores());
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void The_new_cells_count_as_seen_even_between_two_newcomers(string method)
    {
        UnitMfModelParameters after = Fitted(method)
            .FoldInUser("ana", s_cells).FoldInItem("fx", [new("ana", 0.5), new("2", 0.5)]).SaveAndLoad();

        IEnumerable<(string, string)> seen =
            from user in after.Users
            from item in after.Items
            from pair in Enumerable.Repeat((user, item), after.Explain(user, item).PairCellCount)
            select pair;
        (string, string)[] added = [.. s_cells.Select(cell => ("ana", cell.Id)), ("ana", "fx"), ("2", "fx")];
        Assert.Equal(Planted.Train.Select(cell => (cell.User, cell.Item)).Concat(added).Order(), seen.Order());
        Assert.Equal(
            after.Items.Except(["3", "7", "11", "fx"]).Order(),
            after.RecommendItems("ana", 99, new() { ExcludeSeen = true }).Select(item => item.Id).Order());
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void More_trials_pull_harder_if_the_model_was_trained_with_them(string method, bool isUser)
    {
        Row[] cells = Synthetic.Plant(method, users: 80, items: 40, trials: [2, 50]).Train;
        UnitMfModelParameters with = Fit(method, cells, UseTrials), without = Fit(method, cells);

        Assert.InRange(Score(with, trials: null), Score(with, trials: 1) + 0.01, Score(with, trials: 50) - 0.01);
        Assert.Equal(Score(without, trials: 1), Score(without, trials: 50));

        float Score(UnitMfModelParameters model, double? trials)
        {
            UnitMfModelParameters after = FoldIn(model, isUser, "new", [new("3", 0.9, trials)]);
            return isUser ? after.Predict("new", "3") : after.Predict("3", "new");
        }
    }

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Bad_input_is_refused_with_its_cause_and_cure(string method, bool isUser)
    {
        (string role, string other) = isUser ? ("user", "item") : ("item", "user");
        UnitMfModelParameters model = Fitted(method);

        AssertRefused(() => FoldIn(model, isUser, "3", s_cells), $"already has the {role} '3'", "Update");
        AssertRefused(() => FoldIn(model, isUser, "", s_cells), $"'{role}'");
        AssertRefused(() => FoldIn(model, isUser, null!, s_cells), $"'{role}'");
        AssertRefused(() => FoldIn(null!, isUser, "new", s_cells), "'model'");
        AssertRefused(() => FoldIn(model, isUser, "new", null!), "'cells'");
        AssertRefused(() => FoldIn(model, isUser, "new", []), "no cells", "at least one");
        AssertCellRefused(new("stranger", 0.5), $"{other} 'stranger'", "Fold that in first");
        AssertCellRefused(default, $"{other} ''");
        AssertCellRefused(new("3", 1.5), "value 1.5", "[0,1]");
        AssertCellRefused(new("3", -0.25), "value -0.25", "[0,1]");
        AssertCellRefused(new("3", double.NaN), "value NaN", "[0,1]");
        AssertCellRefused(new("3", 0.5, 0.5), "0.5 trials", "at least 1");
        AssertCellRefused(new("3", 0.5, double.NaN), "NaN trials", "finite");
        AssertCellRefused(new("3", 0.5, double.PositiveInfinity), "Infinity trials", "finite");

        void AssertCellRefused(UnitMfObservation cell, params string[] fragments) =>
            AssertRefused(() => FoldIn(model, isUser, "new", [s_cells[0], cell]), ["Cell 1 ", .. fragments]);
    }

    [Theory, InlineData("Smf.Paper", true), InlineData("Emf.Paper", false), InlineData("Biases", true)]
    public void A_model_without_learned_priors_is_refused(string method, bool isUser)
    {
        var error = Assert.Throws<NotSupportedException>(() => FoldIn(Fitted(method), isUser, "new", s_cells));

        Assert.Matches("^Fold-in needs .* Smf\\(\\) or Emf\\(\\) with the default solver", error.Message);
    }

    private static UnitMfModelParameters Fitted(string method) => Method.Named(method).Fitted.Model;

    private static UnitMfModelParameters FoldIn(
        UnitMfModelParameters model, bool isUser, string id, UnitMfObservation[] cells) =>
        isUser ? model.FoldInUser(id, cells) : model.FoldInItem(id, cells);
}
