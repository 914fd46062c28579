namespace UnitMf.ML.Tests.Contract;

/// <summary>How training runs: progress, stopping, cancellation and threads.</summary>
public class TrainingContract
{
    /// <summary>Enough cells that a solver divides them among threads.</summary>
    private static readonly Row[] s_large = Planted.Cells(users: 1200, items: 70, density: 0.6);

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Progress_reports_the_losses_that_the_model_keeps(string method)
    {
        List<UnitMfProgress> reports = [];

        UnitMfModelParameters model = Method.Named(method)
            .Fit(Planted.Train.AsView(), options => options.Progress = new Listener(reports.Add)).Model;

        Assert.Equal(model.LossPerIteration.Select((loss, n) => new UnitMfProgress(n + 1, loss)), reports);
        Assert.All(model.LossPerIteration, loss => Assert.True(double.IsFinite(loss)));
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void It_stops_at_the_limit_and_says_that_it_did_not_converge(string method)
    {
        UnitMfModelParameters model = Fit(method, limit: 6, tolerance: 0);

        Assert.Equal(6, model.LossPerIteration.Count);
        Assert.False(model.Converged);
        Assert.True(model.LossPerIteration[^1] < model.LossPerIteration[0]);
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void It_stops_early_at_a_loose_tolerance_and_says_that_it_converged(string method)
    {
        UnitMfModelParameters model = Fit(method, limit: 500, tolerance: 0.05);

        Assert.True(model.Converged);
        Assert.InRange(model.LossPerIteration.Count, 1, 499);
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void A_given_rank_is_honoured(string method) => Assert.All([1, 3, 17], rank =>
    {
        IDataView data = Planted.Train.AsView();
        var fitted = Method.Named(method).Fit(data, options => ((FactorizationOptions)options).Rank = rank);
        Assert.Equal(rank, fitted.Model.Rank);
    });

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_cancelled_token_stops_it_while_it_reads(string method)
    {
        using var source = new CancellationTokenSource();
        int read = 0;
        IDataView data = Views.Ml.Data.LoadFromEnumerable(Planted.Train.Select(row =>
        {
            source.Cancel();
            read++;
            return row;
        }));

        Assert.ThrowsAny<OperationCanceledException>(
            () => Method.Named(method).Fit(data, options => options.CancellationToken = source.Token));
        Assert.InRange(read, 1, Planted.Train.Length - 1);
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void A_cancelled_token_stops_it_before_the_next_iteration(string method)
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        var cancelAtOnce = new Listener(_ =>
        {
            reports++;
            source.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() => Method.Named(method).Fit(
            Planted.Train.AsView(),
            options => (options.Progress, options.CancellationToken) = (cancelAtOnce, source.Token)));
        Assert.Equal(1, reports);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void One_seed_gives_the_same_bits_at_any_thread_count(string method)
    {
        var (one, many) = (FitLarge(threads: 1), FitLarge(threads: 5));

        Assert.Equal(one.Model.LossPerIteration, many.Model.LossPerIteration);
        Assert.Equal(one.Scores(s_large), many.Scores(s_large));

        IPredictionTransformer<UnitMfModelParameters> FitLarge(int threads) =>
            Method.Named(method).Fit(s_large.AsView(), options =>
            {
                options.NumberOfThreads = threads;
                (options as FactorizationOptions)?.MaximumNumberOfIterations = 5;
            });
    }

    private static UnitMfModelParameters Fit(string method, int limit, double tolerance) =>
        Method.Named(method).Fit(Planted.Train.AsView(), options =>
        {
            var factorization = (FactorizationOptions)options;
            (factorization.MaximumNumberOfIterations, factorization.ConvergenceTolerance) = (limit, tolerance);
        }).Model;

    /// <summary>Unlike <see cref="Progress{T}"/>, it runs at once, on the reporting thread.</summary>
    private sealed class Listener(Action<UnitMfProgress> onReport) : IProgress<UnitMfProgress>
    {
        public void Report(UnitMfProgress value) => onReport(value);
    }
}
