using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

public sealed class BaselineTrainerTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly Rate[] _cells = Planted.From("PMF", 12, 9);

    private RegressionCatalog.RegressionTrainers Trainers => _ml.Regression.Trainers;

    private IDataView Data => _ml.Data.LoadFromEnumerable(_cells);

    [Fact]
    public void The_public_parameters_give_the_scores()
    {
        MfModelParameters mf = Trainers.Mf().Fit(Data).Model;
        NmfModelParameters nmf = Trainers.Nmf().Fit(Data).Model;
        BmfModelParameters bmf = Trainers.Bmf().Fit(Data).Model;
        PmfModelParameters pmf = Trainers.Pmf().Fit(Data).Model;
        LmfModelParameters lmf = Trainers.Lmf().Fit(Data).Model;
        BiasesModelParameters biases = Trainers.Biases().Fit(Data).Model;
        MeanModelParameters mean = Trainers.Mean().Fit(Data).Model;

        Assert.Equal(_cells.Average(cell => cell.Label), mean.Mean, tolerance: 1e-6);
        foreach ((string user, string item) in mf.Users.SelectMany(user => mf.Items.Select(item => (user, item))))
        {
            Check(mf, mf.GetUserFactors(user), mf.GetItemFactors(item), mf.GetUserBias(user), mf.GetItemBias(item));
            Check(nmf, nmf.GetUserFactors(user), nmf.GetItemFactors(item));
            Check(bmf, bmf.GetUserFactors(user), bmf.GetItemFactors(item));
            Check(pmf, pmf.GetUserFactors(user), pmf.GetItemFactors(item));
            (float beta, float gamma) = (lmf.GetUserBias(user), lmf.GetItemBias(item));
            Check(lmf, lmf.GetUserFactors(user), lmf.GetItemFactors(item), beta, gamma);
            Check(biases, [], [], biases.GetUserBias(user), biases.GetItemBias(item));
            Assert.Equal((float)mean.Mean, mean.Predict(user, item));
            Assert.All(nmf.GetUserFactors(user).Concat(nmf.GetItemFactors(item)), factor => Assert.True(factor >= 0));

            void Check(
                UnitMfModelParameters model, IEnumerable<float> w, IEnumerable<float> z, float a = 0, float b = 0)
            {
                double expected = Method.Named(model.Method).Formula(w.Zip(z, (x, y) => x * y).Sum(), a, b, mean.Mean);
                Assert.Equal(expected, model.Predict(user, item), tolerance: 1e-5);
            }
        }
    }

    [Fact]
    public void Every_option_reaches_the_solver()
    {
        Rate[] ordered = [.. _cells.OrderBy(cell => (cell.User, cell.Item))];
        var options = new MfTrainer.Options
        {
            Rank = 2,
            MaximumNumberOfIterations = 40,
            ConvergenceTolerance = 0.01,
            UserRegularization = 1e-3,
            ItemRegularization = 2e-3,
            LearningRate = 0.2,
            BatchSize = 5,
        };
        var settings = new PenalizedSettings
        {
            Rank = 2,
            Iterations = 40,
            Tolerance = 0.01,
            UserPenalty = 1e-3,
            ItemPenalty = 2e-3,
            LearningRate = 0.2,
            BatchSize = 5,
        };

        MfModelParameters model = Trainers.Mf(options).Fit(_ml.Data.LoadFromEnumerable(ordered)).Model;

        Solution direct = Method.Named("MF").Fit(ordered, settings);
        Assert.Equal(direct.History.Losses, model.LossPerIteration);
        Assert.True(model.Converged);
    }

    [Fact]
    public void Step_options_are_refused_out_of_range_or_under_the_variational_solver()
    {
        Assert.Throws<ArgumentOutOfRangeException>("LearningRate", () => Trainers.Pmf(new() { LearningRate = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(
            "LearningRate", () => Trainers.Mf(new() { LearningRate = double.NaN }));
        Assert.Throws<ArgumentOutOfRangeException>("LearningRate", () => Trainers.Mf(new() { LearningRate = 3 }));
        Assert.Throws<ArgumentOutOfRangeException>("BatchSize", () => Trainers.Lmf(new() { BatchSize = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>("LearningRate", () => Trainers.Smf(new() { LearningRate = 0.1 }));
        Assert.Throws<ArgumentOutOfRangeException>("BatchSize", () => Trainers.Smf(new() { BatchSize = 8 }));
    }

    [Theory]
    [InlineData("MF", new double[0])]
    [InlineData("Mean", new[] { double.NaN })]
    [InlineData("Biases", new[] { 1.5 })]
    [InlineData("Biases", new[] { 0.5, 0.5 })]
    [InlineData("NMF", new[] { 0.5 })]
    [InlineData("BMF", new[] { 0.5 })]
    [InlineData("PMF", new[] { 0.5 })]
    [InlineData("LMF", new[] { 0.5 })]
    public void Constants_that_do_not_fit_the_method_are_refused(string method, double[] constants)
    {
        ModelState state = Trainers.Mean().Fit(Data).Model.State with { Constants = constants };

        Assert.Throws<InvalidDataException>(() => ModelKinds.Create(method, state));
    }
}
