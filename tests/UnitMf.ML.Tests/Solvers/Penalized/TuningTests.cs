using UnitMf.ML.Cells;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

public sealed class TuningTests
{
    [Theory]
    [InlineData(0.003)]
    [InlineData(0.8)]
    [InlineData(1.5)]
    [InlineData(200)]
    public void The_search_finds_the_least_error_on_either_side(double best)
    {
        (double scale, _) = PenaltySearch.Minimize(scale => 1 + Math.Pow(Math.Log(scale / best), 2));

        Assert.Equal(1, scale / best, tolerance: 1e-9);
    }

    [Theory]
    [InlineData("MF")]
    [InlineData("NMF")]
    [InlineData("SMF")]
    public void The_chosen_penalty_is_nearly_the_best_for_unseen_cells(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Planted.Disturb(Planted.From(name, 80, 50), noise: 0.2);

        double best = new[] { 1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1e-2 }
            .Min(penalty => TestError(new PenalizedSettings { UserPenalty = penalty, ItemPenalty = penalty }));

        Assert.InRange(TestError(new PenalizedSettings()) / best, 0, 1.05);

        double TestError(PenalizedSettings settings) => method.Rmse(method.Fit(cells[..2000], settings), cells[2000..]);
    }

    [Theory]
    [InlineData(50, 40, 2000)]
    [InlineData(5000, 40, 100_000)]
    [InlineData(40, 5000, 100_000)]
    public void The_hold_out_spares_a_fifth_and_samples_a_large_matrix(int users, int items, int expectedCells)
    {
        // Each cell has a value of its own, to know it by.
        int count = users * items;
        var cells = Enumerable.Range(0, count).Select(n => new Rate(n / items, n % items, (float)n / count));

        HoldOut parts = HoldOut.Split(Planted.ToMatrix(cells), seed: 1)!;

        float[] used = [.. parts.Training.ByUser.Values, .. parts.Validation.Values];
        Assert.Equal(used.Length, used.Distinct().Count());
        Assert.Equal(1, (double)used.Length / expectedCells, tolerance: 0.05);
        Assert.Equal(0.2, (double)parts.Validation.CellCount / used.Length, tolerance: 0.03);
        Assert.Distinct(parts.Training.ByUser.Starts);
        Assert.Distinct(parts.Training.ByItem.Starts);
    }

    [Fact]
    public void The_hold_out_keeps_a_pairs_repeats_together()
    {
        Rate[] cells = Planted.From("PMF", 20, 12);

        HoldOut parts = HoldOut.Split(Planted.ToMatrix([.. cells, .. cells]), seed: 1)!;

        Assert.Empty(parts.Training.ByUser.Values.Intersect(parts.Validation.Values));
    }

    [Theory]
    [InlineData(new[] { 4, 2, 2.001, 1, 0.5 }, 1e-3, 3, true)]
    [InlineData(new[] { 4, 2, 1.999, 1, 0.5 }, 1e-3, 3, true)]
    [InlineData(new[] { 4, 2, 3, 1, 0.5 }, 1e-3, 5, false)]
    [InlineData(new[] { 1.0, 1, 1 }, 0, 3, false)]
    [InlineData(new[] { 0.0, 0, 0 }, 1e-6, 2, true)]
    public void Training_stops_on_a_small_change_of_either_sign(double[] losses, double tolerance, int epochs, bool met)
    {
        var settings = new PenalizedSettings { Iterations = losses.Length, Tolerance = tolerance };
        var problem = new FitProblem(Planted.ToMatrix([new Rate(0, 0, 1)]), Rank: 1, default, settings);

        var history = problem.Iterate(done => losses[done], new SolverContext(1, 1));

        Assert.Equal(losses[..epochs], history.Losses);
        Assert.Equal(met, history.Converged);
    }

    [Fact]
    public void Trials_and_example_weights_multiply()
    {
        var cells = new CellBuffer(hasTrials: true, hasWeights: true);
        cells.Add(0, 0, value: 0, trials: 1, weight: 3);
        cells.Add(0, 1, value: 1, trials: 16, weight: 1);

        SparseMatrix weighted = TrialWeights.Apply(cells.ToMatrix(1, 2));

        // The geometric mean is 4, so the weights are 3 × 1/5 and 16/20.
        Assert.Equal(4 / 7.0, weighted.Mean, tolerance: 1e-6);
        Assert.Equal(1, weighted.ByUser.Weights!.Average(), tolerance: 1e-6);
    }
}
