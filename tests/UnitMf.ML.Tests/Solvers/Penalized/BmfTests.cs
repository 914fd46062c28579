using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

public sealed class BmfTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 100)]
    [InlineData(17, 300)]
    public void The_factors_bound_every_cell_known_or_not(int rank, int iterations)
    {
        // Sparse zeros and ones with no penalty press hardest on the bounds.
        var random = new Random(rank);
        Rate[] cells =
            [.. Enumerable.Range(0, 200).Select(n => new Rate(n % 40, n < 30 ? n : random.Next(30), random.Next(2)))];
        Method bmf = Method.Named("BMF");

        Solution fit = bmf.Fit(cells, new() { Rank = rank, Iterations = iterations, UserPenalty = 0, ItemPenalty = 0 });

        double[] scores = [.. Enumerable.Range(0, 40 * 30).Select(n => bmf.Score(fit, n / 30, n % 30))];
        Assert.All(scores, score => Assert.InRange(score, 0, 1));
        Assert.True(iterations == 1 || (scores.Min() < 0.01 && scores.Max() > 0.99), "The bounds were never tested.");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Values_on_a_bound_do_not_jam_the_descent(float value)
    {
        Rate[] cells = [.. Planted.From("BMF", 40, 15).Select(cell => cell with { Label = value })];
        Method bmf = Method.Named("BMF");

        Solution fit = bmf.Fit(cells[..400], new PenalizedSettings());

        Assert.All(cells, cell => Assert.Equal(value, bmf.Score(fit, cell.User, cell.Item), tolerance: 0.05));
    }

    [Fact]
    public void The_room_ends_at_the_bounds_and_the_barrier_matches_finite_differences()
    {
        const double Step = 1e-4;
        float[] predictions = [0.2f, 0.9f, 0.5f, 0.3f, 0.6f, 0, 0, 0], direction = [1, 0.4f, -0.8f, 0, -3, 0, 0, 0];

        var room = BoundedRoom.Along<Lanes128>(predictions, direction);

        // The fifth prediction is the first to reach a bound in either direction.
        Assert.Equal(0.6 / 3, room.Greatest, tolerance: 1e-4);
        Assert.Equal(-0.4 / 3, room.Least, tolerance: 1e-4);
        Assert.Equal((Barrier(Step) - Barrier(-Step)) / (2 * Step), room.BarrierSlope, tolerance: 0.01);
        Assert.Equal((Barrier(Step) + Barrier(-Step) - (2 * Barrier(0))) / Step / Step, room.BarrierCurvature, 0.05);

        double Barrier(double move) =>
            Enumerable.Range(0, 5).Select(n => predictions[n] + (move * direction[n])).Sum(p => -Math.Log(p * (1 - p)));
    }

    [Fact]
    public void A_matrix_too_large_to_bound_is_refused_before_any_epoch()
    {
        var context = new SolverContext(1, 1) { OnIteration = (_, _) => Assert.Fail("An epoch ran.") };
        IEnumerable<Rate> diagonal = Enumerable.Range(0, 20_000).Select(n => new Rate(n, n, 0.5f));

        var error =
            Assert.Throws<ArgumentException>(() => Method.Named("BMF").Fit(diagonal, new PenalizedSettings(), context));

        Assert.Contains("20,000 × 20,000 × 15", error.Message, StringComparison.Ordinal);
        Assert.Contains("Smf", error.Message, StringComparison.Ordinal);
    }
}
