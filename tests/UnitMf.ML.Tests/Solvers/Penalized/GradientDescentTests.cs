using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

public sealed class GradientDescentTests
{
    private static readonly PenalizedSettings Fixed =
        new() { Rank = Planted.Rank, UserPenalty = 1e-5, ItemPenalty = 1e-5 };

    [Fact]
    public void Smfs_derivatives_match_finite_differences() => CheckDerivatives<SmfLink>("SMF", learnsGlobal: true);

    [Fact]
    public void Mfs_derivatives_match_finite_differences() => CheckDerivatives<MfLink>("MF");

    [Fact]
    public void Pmfs_derivatives_match_finite_differences() => CheckDerivatives<PmfLink>("PMF");

    [Fact]
    public void Lmfs_derivatives_match_finite_differences() => CheckDerivatives<LmfLink>("LMF");

    [Fact]
    public void Smf_starts_from_the_papers_values()
    {
        Rate[] cells = Planted.From("SMF", 200, 100);

        Solution fit = Method.Named("SMF").Fit(cells, Fixed with { Iterations = 1, LearningRate = 1e-12 });

        float[] factors = [.. fit.Users.Factors, .. fit.Items.Factors];
        Assert.All(factors, factor => Assert.InRange(factor, 0, 1));
        Assert.Equal(0.5, factors.Average(), tolerance: 0.03);
        Assert.Equal(1 / 3.0, factors.Average(factor => factor * factor), tolerance: 0.03);
        Assert.All(fit.Items.Biases, bias => Assert.Equal(0, bias, tolerance: 1e-9));
        Assert.Equal([1.0], fit.Constants);
    }

    [Fact]
    public void Sigma_moves_against_the_objectives_gradient()
    {
        const double Rate = 1e-3, Step = 1e-4;
        Method smf = Method.Named("SMF");
        Rate[] cells = Planted.From("SMF", 20, 12);

        Solution fit = smf.Fit(cells, Fixed with { Iterations = 1, LearningRate = Rate });

        double byLogSigma = (ObjectiveAt(Step) - ObjectiveAt(-Step)) / (2 * Step);
        Assert.Equal(1, Math.Log(fit.Constants[0]) / (-Rate * byLogSigma), tolerance: 0.02);

        double ObjectiveAt(double logSigma) =>
            smf.Objective(fit with { Constants = [Math.Exp(logSigma)] }, cells, Fixed);
    }

    [Theory]
    [InlineData("SMF")]
    [InlineData("MF")]
    [InlineData("PMF")]
    [InlineData("LMF")]
    public void The_highest_learning_rate_and_any_batch_size_still_fit(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Planted.From(name, 40, 30);

        Assert.All([1, 8, int.MaxValue], size => Assert.InRange(
            method.Rmse(method.Fit(cells, Fixed with { LearningRate = 2, BatchSize = size }), cells), 0, 0.015));
    }

    [Fact]
    public void An_epoch_that_diverges_is_taken_back()
    {
        Method mf = Method.Named("MF");
        Rate[] cells = Planted.From("MF", 40, 30);

        Assert.InRange(mf.Rmse(mf.Fit(cells, Fixed with { LearningRate = 1e10 }), cells), 0, 0.015);
    }

    [Fact]
    public void A_learning_rate_beyond_recovery_is_named()
    {
        var error = Assert.Throws<InvalidOperationException>(
            () => Method.Named("MF").Fit(Planted.From("MF", 10, 10), Fixed with { LearningRate = 1e300 }));

        Assert.Contains("LearningRate", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SMF")]
    [InlineData("PMF")]
    [InlineData("LMF")]
    public void A_high_rank_escapes_the_flat_tail_that_it_starts_in(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Planted.From(name, 20, 12);

        Assert.InRange(method.Rmse(method.Fit(cells, Fixed with { Rank = 256 }), cells), 0, 0.05);
    }

    [Fact]
    public void The_grid_holds_every_cell_and_a_diagonal_shares_no_row()
    {
        Rate[] cells = Planted.From("MF", 400, 100)[..35_000];

        var grid = new CellGrid(Planted.ToMatrix(cells));

        Assert.Equal(4, grid.Size);
        var visited = new List<Rate>();
        for (int diagonal = 0; diagonal < grid.Size; diagonal++)
        {
            WeightedCell[][] blocks =
                [.. Enumerable.Range(0, grid.Size).Select(n => grid[grid.BlockOn(diagonal, n)].ToArray())];
            Assert.Distinct(blocks.SelectMany(block => block.Select(cell => cell.User).Distinct()));
            Assert.Distinct(blocks.SelectMany(block => block.Select(cell => cell.Item).Distinct()));
            visited.AddRange(
                blocks.SelectMany(block => block, (_, cell) => new Rate(cell.User, cell.Item, cell.Value)));
        }

        Assert.Equal(cells.Length, visited.Count);
        Assert.True(visited.ToHashSet().SetEquals(
            cells.Select(cell => new Rate(grid.Users.SlotOf(cell.User), grid.Items.SlotOf(cell.Item), cell.Label))));
    }

    private static void CheckDerivatives<TLink>(string name, bool learnsGlobal = false)
        where TLink : struct, ILink
    {
        const double Step = 1e-5, Tolerance = 2e-5;
        Formula formula = Method.Named(name).Formula;
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            float term = Draw(6), bias = Draw(3), global = Draw(0.7f);

            Prediction<OneLane> actual = TLink.Differentiate<OneLane>(term, bias, global);

            Assert.Equal(Score(0, 0, 0), actual.Value.Sum(), Tolerance);
            Assert.Equal(Score(0, 0, 0), TLink.Predict(term, bias, TLink.Constants(global)), Tolerance);
            Assert.Equal(Slope(step => Score(step, 0, 0)), actual.ByUserTerm.Sum(), Tolerance);
            Assert.Equal(Slope(step => Score(0, step, 0)), actual.ByItemBias.Sum(), Tolerance);
            Assert.Equal(learnsGlobal ? Slope(step => Score(0, 0, step)) : 0, actual.ByGlobal.Sum(), Tolerance);

            double Score(double byTerm, double byBias, double byGlobal) =>
                formula(term + byTerm, 0, bias + byBias, learnsGlobal ? Math.Exp(global + byGlobal) : global);
        }

        float Draw(float reach) => reach * ((2 * random.NextSingle()) - 1);

        static double Slope(Func<double, double> function) => (function(Step) - function(-Step)) / (2 * Step);
    }
}
