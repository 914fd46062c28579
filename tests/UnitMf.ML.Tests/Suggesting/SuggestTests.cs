using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Answers;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Time;
using UnitMf.ML.Tests.Variational;

namespace UnitMf.ML.Tests.Suggesting;

public class SuggestTests
{
    private static readonly UnitMfUpdateOptions s_assigned = new() { UsePatterns = false };

    /// <summary>Items are named for the skill that they need: ten need a, six b and three c. Three need none.</summary>
    private static readonly string[] s_items =
        [.. "aaaaaaaaaabbbbbbcccxxx".Select((skill, index) => $"{skill}{index}")];

    private static readonly Row[][] s_rows = Plant(users: 260);

    private static readonly Lazy<UnitMfModelParameters> s_smf = new(() => Fit(Fitting.Smf, transposed: false));

    [Theory, MemberData(nameof(Fitting.BothWays), MemberType = typeof(Fitting))]
    public void Each_skill_is_probed_once_in_the_order_of_how_much_of_the_row_it_decides(string method, bool transposed)
    {
        UnitMfModelParameters model = Fit(method, transposed);

        IReadOnlyList<Suggestion> chosen = transposed ? model.SuggestUsers("new", 3) : model.Suggest("new", 3);

        Assert.Equal("abc", Skills(chosen));
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void The_error_falls_as_far_as_promised_and_further_than_from_random_cells(string method)
    {
        UnitMfModelParameters model = Fit(method, transposed: false);
        var random = new Random(1);
        double Error(Func<string, IEnumerable<string>> choose) => Math.Sqrt(s_rows[200..].Average(row =>
        {
            string[] items = [.. choose(row[0].User)];
            ILookup<bool, Row> measured = row.ToLookup(cell => items.Contains(cell.Item));
            return Math.Pow(model.Update(measured[true].AsOutcomes(), s_assigned).Rmse(measured[false]), 2)
                * measured[false].Count() / row.Length;
        }));

        IReadOnlyList<Suggestion> chosen = model.Suggest("new", 3);

        double reached = Error(_ => chosen.Select(each => each.Id));
        Assert.InRange(chosen[0].ErrorBefore / Error(_ => []), 0.85, 1.2);
        Assert.InRange(chosen[^1].ErrorAfter / reached, 0.8, 1.3);
        Assert.InRange(reached / Error(_ => s_items.OrderBy(_ => random.Next()).Take(3)), 0, 0.7);
        Assert.Equal(chosen[0].ErrorBefore - chosen[^1].ErrorAfter, chosen.Sum(each => each.Gain), 1e-12);
    }

    [Fact]
    public void What_is_known_of_a_user_is_not_asked_again()
    {
        Row[] known = [.. s_rows[250].Where(cell => cell.Item is "a0" or "a1" or "c16")];
        UnitMfModelParameters updated = s_smf.Value.Update(known.AsOutcomes(), s_assigned);
        UnitMfModelParameters trained = Fitting.Fit(Fitting.Smf, [.. s_rows[..200].SelectMany(row => row), .. known]);

        Assert.All([updated, updated.SaveAndLoad(), trained], model =>
        {
            IReadOnlyList<Suggestion> all = model.Suggest(known[0].User, int.MaxValue);
            Assert.Equal('b', all[0].Id[0]);
            Assert.Equal(s_items.Except(known.Select(cell => cell.Item)).Order(), all.Select(each => each.Id).Order());
            Assert.Equal(0, all[^1].ErrorAfter);
            Assert.Empty(model.Suggest(s_rows[0][0].User, 5));
        });
    }

    [Fact]
    public void Costs_candidates_and_targets_steer_the_choice()
    {
        string Choose(SuggestionOptions options) => Skills(s_smf.Value.Suggest("new", 2, options));
        Dictionary<string, double> Costs(double a, double b) => new() { ["a0"] = a, ["b10"] = b, ["x21"] = 1 };

        Assert.Equal("ab", Choose(new() { Costs = Costs(1.1, 1) }));
        Assert.Equal("ba", Choose(new() { Costs = Costs(3, 1) }));
        Assert.Equal("bx", Choose(new() { Costs = Costs(1e6, 1) }));
        Assert.Equal("ab", Choose(new() { Costs = Costs(0, 0) }));
        Assert.Equal("cx", Choose(new() { Candidates = ["x20", "c17", "x20"] }));
        Assert.Equal('c', Choose(new() { Candidates = ["a0", "b10", "c16"], Targets = ["c17", "c18"] })[0]);
    }

    [Fact]
    public void Where_cells_say_nothing_of_each_other_the_gain_elsewhere_is_next_to_nothing()
    {
        var random = new Random(1);
        UnitMfModelParameters noise = Fitting.Fit(
            Fitting.Smf, s_rows.SelectMany(row => row).Select(cell => cell with { Label = random.NextSingle() }));

        Assert.All(noise.Suggest("new", 3), each => Assert.InRange(each.GainElsewhere / each.Gain, 0, 0.1));
        Assert.All(s_smf.Value.Suggest("new", 2), each => Assert.InRange(each.GainElsewhere / each.Gain, 0.7, 1));
    }

    [Theory, MemberData(nameof(Fitting.Both), MemberType = typeof(Fitting))]
    public void Degenerate_and_dated_models_and_unknown_candidates_give_finite_gains(string method)
    {
        UnitMfModelParameters Flat(float value) =>
            Fitting.Fit(method, s_rows[..9].SelectMany(row => row).Select(cell => cell with { Label = value }));

        Assert.All([Flat(0), Flat(1), Flat(1e-7f), Fitting.Fit(method, [s_rows[0][0]]), Workshop.Model], model =>
        {
            IReadOnlyList<Suggestion> chosen =
                model.Suggest("new", 9, new() { Candidates = [model.Items[0], "?", "!"] });
            Assert.Equal(3, chosen.Count);
            Assert.All(chosen.Concat(model.SuggestUsers("new", 9)), each =>
            {
                Assert.InRange(each.ErrorBefore, each.ErrorAfter, 1);
                Assert.InRange(each.GainElsewhere, 0, each.Gain);
            });
        });
    }

    [Fact]
    public void A_newcomers_slope_is_the_mean_over_where_the_affinity_may_lie()
    {
        var model = (SmfModelParameters)s_smf.Value;
        var side = new SideView(model.State, model.Family!, IsUsers: true);
        MovingId newcomer = SideUpdate.Peek(side, IdMap.Unknown);

        OpenCell cell = OpenCell.Of(side, newcomer, partner: 0);

        // The mean of a squared normal density over a normal variable has a closed form.
        double square = model.Sigma * model.Sigma, wide = square + (2 * newcomer.Parameters!.Project(cell.Features));
        double mean = cell.Features.Zip(newcomer.Parameters.Mean, (z, w) => z * w).Sum() - model.GetThreshold("a0");
        double expected = Math.Exp(-mean * mean / wide) / (2 * Math.PI * Math.Sqrt(square * wide));
        Assert.Equal(expected, cell.SquaredSlope, tolerance: 0.01 * expected);
        Assert.InRange(wide / square, 1.2, 10);
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        UnitMfModelParameters model = s_smf.Value;
        var costs = new Dictionary<string, double> { ["a0"] = 1, ["a1"] = double.NaN };

        Views.AssertRefused(() => model.Suggest("new", -1), "count");
        Views.AssertRefused(() => model.Suggest("new", 1, new() { Targets = [null!] }), "Targets holds a null id");
        Views.AssertRefused(() => model.Suggest("new", 1, new() { Costs = costs }), "'a1' costs NaN");
        Views.AssertRefused(() => model.Suggest("new", 1, new() { Costs = costs, Candidates = ["a2"] }), "has no cost");
        Assert.Throws<NotSupportedException>(() => RandomModels.Smf(2, 2, 1).Suggest("u0", 1));
        Assert.Throws<OperationCanceledException>(
            () => model.Suggest("new", 1, new() { CancellationToken = new(true) }));
    }

    private static string Skills(IEnumerable<Suggestion> chosen) => string.Concat(chosen.Select(each => each.Id[0]));

    private static UnitMfModelParameters Fit(string method, bool transposed) => Fitting.Fit(
        method,
        s_rows[..200].SelectMany(row => row)
            .Select(cell => transposed ? cell with { User = cell.Item, Item = cell.User } : cell));

    private static Row[][] Plant(int users)
    {
        var random = new Random(1);
        return
        [
            .. from user in Enumerable.Range(0, users)
               let skills = "abcx".ToDictionary(skill => skill, skill => skill == 'x' ? 0.5 : Near(0.5, reach: 0.35))
               select Array.ConvertAll(s_items, item => new Row($"u{user}", item, Near(skills[item[0]], reach: 0.06))),
        ];

        float Near(double centre, double reach) => (float)(centre + (reach * ((2 * random.NextDouble()) - 1)));
    }
}
