using MathNet.Numerics.Statistics;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

public sealed class SolverTests
{
    private static readonly PenalizedSettings Fixed =
        new() { Rank = Planted.Rank, UserPenalty = 2e-4, ItemPenalty = 5e-4 };

    public static TheoryData<string> Methods => ["SMF", "EMF", "MF", "NMF", "BMF", "PMF", "LMF", "Biases"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Recovers_the_unseen_cells_of_its_own_model_with_no_settings(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Planted.From(name, users: 60, items: 40);

        Solution fit = method.Fit(cells[..1800], new PenalizedSettings());

        double spread = cells.Select(cell => cell.Label).StandardDeviation();
        Assert.InRange(method.Rmse(fit, cells[1800..]) / spread, 0, 0.12);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_loss_is_the_papers_objective(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Noisy(name);

        Solution fit = method.Fit(cells, Fixed with { Iterations = 7 });

        Assert.Equal(1, fit.History.Losses[^1] / method.Objective(fit, cells, Fixed), tolerance: 1e-5);
    }

    [Theory]
    [InlineData("SMF", false, true)]
    [InlineData("MF", true, true)]
    [InlineData("PMF", false, false)]
    [InlineData("LMF", true, true)]
    [InlineData("Biases", true, true)]
    public void Finite_differences_of_the_objective_vanish_at_the_fit(string name, bool userBiases, bool itemBiases)
    {
        Method method = Method.Named(name);
        Rate[] cells = Noisy(name);

        Solution fit = method.Fit(cells, Fixed with { Iterations = 1500, Tolerance = 0 });

        // Against the penalty's own gradient, which a penalty that is shared out wrongly would leave standing.
        float[][] learned =
        [
            fit.Users.Factors, userBiases ? fit.Users.Biases : [],
            fit.Items.Factors, itemBiases ? fit.Items.Biases : [],
        ];
        double gradient = learned.SelectMany(Gradient).RootMeanSquare();
        double penalty = Fixed.UserPenalty!.Value * learned.SelectMany(values => values).RootMeanSquare();
        Assert.InRange(gradient / penalty, 0, 0.1);
        Assert.Equal(userBiases, fit.Users.Biases.Any(bias => bias != 0));
        Assert.Equal(itemBiases, fit.Items.Biases.Any(bias => bias != 0));

        IEnumerable<double> Gradient(float[] values) => values.Select((value, index) =>
        {
            double difference = At(value + 1e-3f) - At(value - 1e-3f);
            values[index] = value;
            return difference / 2e-3;

            double At(float moved)
            {
                values[index] = moved;
                return method.Objective(fit, cells, Fixed);
            }
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_vector_width_agrees_with_scalar_code(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Noisy(name);

        // One more factor than the widest vector holds.
        PenalizedSettings settings = Fixed with { Rank = name == "Biases" ? null : 17, Iterations = 3 };
        Solution scalar = FitAt(VectorWidth.Scalar);

        Assert.All([FitAt(VectorWidth.Bits128), FitAt(VectorWidth.Bits256), FitAt(VectorWidth.Bits512)], fit =>
            Assert.All(cells, cell => Assert.Equal(
                method.Score(scalar, cell.User, cell.Item), method.Score(fit, cell.User, cell.Item), tolerance: 1e-3)));

        Solution FitAt(VectorWidth width) => method.Fit(cells, settings, new SolverContext(1, 1) { Width = width });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_number_of_threads_changes_no_bit(string name)
    {
        // Enough cells for a grid of 4 × 4 blocks.
        Rate[] cells = Planted.From(name, users: 400, items: 90);
        var settings = new PenalizedSettings { Iterations = 2, Rank = name == "Biases" ? null : 5, ItemPenalty = 1e-5 };

        Solution one = Method.Named(name).Fit(cells, settings, new SolverContext(Seed: 3, Threads: 1));
        Solution many = Method.Named(name).Fit(cells, settings, new SolverContext(Seed: 3, Threads: 3));

        Assert.Equal(Numbers(one), Numbers(many));

        static double[] Numbers(Solution fit) =>
        [
            .. fit.Users.Factors, .. fit.Users.Biases, .. fit.Items.Factors, .. fit.Items.Biases,
            .. fit.Constants, .. fit.History.Losses,
        ];
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Constant_and_tiny_matrices_are_fitted(string name)
    {
        Method method = Method.Named(name);
        foreach (float value in new[] { 0, 0.7f, 1 })
        {
            foreach ((int users, int items) in new[] { (1, 1), (1, 9), (9, 1), (8, 8) })
            {
                Rate[] cells =
                    [.. Enumerable.Range(0, users * items).Select(n => new Rate(n / items, n % items, value))];

                double error = method.Rmse(method.Fit(cells, new PenalizedSettings()), cells);

                Assert.True(error < 0.1, $"{users} × {items} cells of {value} are missed by {error}.");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Extreme_penalties_give_finite_parameters(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Noisy(name);
        foreach ((double user, double item) in new[] { (0, 0), (double.MaxValue, 0), (0, double.MaxValue), (1e9, 1e9) })
        {
            Solution fit = method.Fit(cells, Fixed with { UserPenalty = user, ItemPenalty = item });

            Assert.InRange(method.Rmse(fit, cells), 0, 1);
            Assert.All(fit.History.Losses, loss => Assert.True(double.IsFinite(loss)));
        }
    }

    private static Rate[] Noisy(string name) => Planted.Disturb(Planted.From(name, 20, 12)[..170], noise: 0.1);
}
