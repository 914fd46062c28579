namespace UnitMf.ML.Tests.Evaluation;

public sealed class ReadyMethodTests
{
    private readonly IDataView _data = CellViews.Additive(40, 15, 0.7)
        .Select(cell => new Rate(cell.User, cell.Item, cell.Label, Claims: 50))
        .View();

    [Fact]
    public void One_call_runs_every_method_on_the_callers_columns_and_all_beat_the_mean()
    {
        UnitMfComparison comparison = new MLContext().Regression.CompareUnitMf(_data, Options());

        Assert.Equal(
            ["Mean", "Biases", "MF", "NMF", "BMF", "PMF", "LMF", "EMF-paper", "SMF-paper", "EMF", "SMF"],
            comparison.Methods.Select(method => method.Name));
        Assert.All(comparison.Methods, method => Assert.Null(method.Error));
        Assert.All(comparison.Methods.Skip(1), method => Assert.InRange(Rmse(method), 0, Rmse(comparison["Mean"]) / 2));
        Assert.Distinct(comparison.Methods.Select(Rmse));
    }

    [Fact]
    public void A_verdict_sets_a_method_against_the_biases_and_needs_them()
    {
        var ml = new MLContext();
        UnitMfComparisonOptions options = Options();
        options.Protocol = SplitProtocol.KFold(4);
        UnitMfComparison Compare(params string[] names) => ml.Regression.CompareUnitMf(
            _data, ml.Regression.UnitMfMethods(options).Where(method => names.Contains(method.Name)), options);
        UnitMfComparison comparison = Compare("Mean", "Biases");

        ComparisonVerdict best = comparison.GetVerdict(), mean = comparison.GetVerdict(comparison["Mean"]);

        Assert.Equal(("Biases", "Mean", false), (best.Best, best.RunnerUp!.Name, best.IsLevelWithRunnerUp));
        Assert.Equal((Rmse(comparison["Biases"]) - Rmse(comparison["Mean"]), false), (mean.Gain, mean.BeatsBiases));
        Assert.Contains(
            "'Biases'", Assert.Throws<InvalidOperationException>(() => Compare("Mean").GetVerdict()).Message);
    }

    [Fact]
    public void The_seed_of_the_options_decides_every_figure()
    {
        static IEnumerable<double> Errors(MLContext ml, IDataView data) =>
            ml.Regression.CompareUnitMf(data, Options()).Methods.Select(Rmse);

        Assert.Equal(Errors(new MLContext(seed: 1), _data), Errors(new MLContext(seed: 2), _data));
    }

    [Fact]
    public void Ranks_are_searched_by_the_methods_that_have_one()
    {
        // An additive matrix has rank 2, and NMF has no biases to make up for a rank of 1.
        var ml = new MLContext();
        UnitMfComparisonOptions options = Options();
        options.Ranks = [1, 2];
        var methods = ml.Regression.UnitMfMethods(options).Where(method => method.Name is "Biases" or "NMF");

        UnitMfComparison comparison = ml.Regression.CompareUnitMf(_data, methods, options);

        Assert.Equal([null, "2"], comparison.Methods.Select(method => Assert.Single(method.Folds).Setting));
    }

    [Fact]
    public void The_token_reaches_the_trainers()
    {
        var ml = new MLContext();
        UnitMfComparisonOptions cancelled = Options();
        cancelled.CancellationToken = new CancellationToken(canceled: true);

        var comparison = ml.Regression.CompareUnitMf(_data, ml.Regression.UnitMfMethods(cancelled), Options());

        Assert.All(comparison.Methods, method => Assert.IsType<OperationCanceledException>(method.Error));
    }

    private static UnitMfComparisonOptions Options() => new()
    {
        LabelColumnName = "Efficiency",
        UserColumnName = "Artist",
        ItemColumnName = "Department",
        TrialsColumnName = "Claims",
        Protocol = SplitProtocol.MonteCarlo(1),
    };

    private static double Rmse(MethodResult method) => method.Test(metrics => metrics.RootMeanSquaredError).Mean;

    private sealed record Rate(string Artist, string Department, float Efficiency, int Claims);
}
