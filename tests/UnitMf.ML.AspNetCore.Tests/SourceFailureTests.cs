using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>Whatever goes wrong with a source, the last good model serves, and the cause shows.</summary>
public sealed class SourceFailureTests
{
    private static readonly Action s_down = () => throw new IOException("The database is down.");

    private static readonly Dictionary<string, Func<UnitMfOutcome, UnitMfOutcome>> s_faults = new()
    {
        ["has no user"] = outcome => outcome with { User = null! },
        ["has no item"] = outcome => outcome with { Item = "" },
        ["has the value 1.5"] = outcome => outcome with { Value = 1.5 },
        ["has the value NaN"] = outcome => outcome with { Value = double.NaN },
        ["has 0 trials"] = outcome => outcome with { Trials = 0 },
        ["has Infinity trials"] = outcome => outcome with { Trials = double.PositiveInfinity },
        ["has no Time"] = outcome => outcome with { Time = null },
        ["has no Time, which"] = outcome => outcome with { Time = default(DateTime) },
        ["is dated 2925-01-06"] = outcome => outcome with { Time = new DateTime(2925, 1, 6) },
    };

    public static TheoryData<string> Faults => [.. s_faults.Keys];

    [Theory, MemberData(nameof(Faults))]
    public async Task A_bad_row_holds_up_those_after_it_until_it_is_mended(string fault)
    {
        var ledger = new Ledger(3000);
        UnitMfOutcomeRow good = Ledger.Rows[2700];
        ledger.Put(good with { Outcome = s_faults[fault](good.Outcome) });
        await using RunningService service = await Follow(ledger);
        using MetricCollector<long> reads = service.Collect<long>("unitmf.source.reads");

        await reads.WaitForMeasurementsAsync(1, TimeSpan.FromMinutes(1));
        HealthResponse health = await service.Get<HealthResponse>("/health");

        Assert.Equal(("stale", good.Position - 2), (health.Status, health.Source!.Position));
        Assert.Contains($"position {good.Position} {fault}", health.Source.Failure);
        Assert.Equal("bad_row", reads.LastMeasurement!.Tags["outcome"]);
        ledger.AssertCountedOnce(service.Current, upTo: good.Position - 1);

        ledger.Put(good);
        Assert.Equal("ok", (await service.UntilAt(ledger.Last)).Status);
        ledger.AssertCountedOnce(service.Current);
    }

    [Fact]
    public async Task A_source_that_fails_shows_in_health_metrics_and_once_in_the_log()
    {
        var ledger = new Ledger(1700);
        await using RunningService service = await Follow(ledger);
        UnitMfModelParameters before = service.Current;
        using MetricCollector<double> age = service.Collect<double>("unitmf.source.age");
        using MetricCollector<double> growth = service.Collect<double>("unitmf.model.growth");
        using MetricCollector<long> position = service.Collect<long>("unitmf.source.position");

        ledger.OnRead = s_down;
        await service.Until(health => health is { Status: "stale", Source.Failure: "The database is down." });
        DateTime failed = DateTime.UtcNow;
        ledger.Put(Ledger.Rows[1700..1800]);
        using MetricCollector<long> reads = service.Collect<long>("unitmf.source.reads");
        await reads.WaitForMeasurementsAsync(3, TimeSpan.FromMinutes(1));
        double down = (DateTime.UtcNow - failed).TotalSeconds;
        age.RecordObservableInstruments();
        growth.RecordObservableInstruments();
        position.RecordObservableInstruments();

        HealthReport report = await service.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync();
        Assert.Same(before, service.Current);
        Assert.Equal(HealthStatus.Degraded, report.Status);
        Assert.EndsWith("@3400. The database is down.", report.Entries["unitmf"].Description);
        Assert.Equal("failed", reads.LastMeasurement!.Tags["outcome"]);
        Assert.Equal((3400, before.GrowthSinceFit), (position.LastMeasurement!.Value, growth.LastMeasurement!.Value));
        Assert.True(age.LastMeasurement!.Value >= down);
        Assert.Single(
            service.Services.GetFakeLogCollector().GetSnapshot(),
            entry => entry is { Level: LogLevel.Warning, Exception: IOException });

        ledger.OnRead = null;
        await service.UntilAt(ledger.Last);
        ledger.AssertCountedOnce(service.Current);
    }

    [Fact]
    public async Task The_rows_before_a_failure_count_once_but_never_set_the_model_back()
    {
        var ledger = new Ledger(2300) { Query = FailAt(4000) };
        await using RunningService service = await Follow(ledger);
        ledger.AssertCountedOnce(service.Current, upTo: 3999);

        ledger.Query = FailAt(3500);
        HealthResponse earlier = await service.Until(health => health.Source!.Failure == "Null at 3500.");
        ledger.Query = rows => rows;
        await service.UntilAt(ledger.Last);

        Assert.Equal(3998, earlier.Source!.Position);
        ledger.AssertCountedOnce(service.Current);

        static Func<IEnumerable<UnitMfOutcomeRow>, IEnumerable<UnitMfOutcomeRow>> FailAt(long position) => rows =>
            rows.Select(row => row.Position == position ? throw new InvalidCastException($"Null at {position}.") : row);
    }

    [Theory, InlineData("descending"), InlineData("a position twice"), InlineData("from the zip's own row")]
    public async Task A_query_in_the_wrong_order_gives_the_model_nothing(string mistake)
    {
        var ledger = new Ledger(1700)
        {
            Query = rows => mistake switch
            {
                "descending" => rows.Reverse(),
                "a position twice" => rows.Append(Ledger.Rows[1699]),
                _ => rows.Prepend(Ledger.Rows[Ledger.Trained - 1]),
            },
        };

        await using RunningService service = await Follow(ledger);

        Assert.Contains("order them by it", (await service.Get<HealthResponse>("/health")).Source!.Failure);
        Assert.Equal(0, service.Current.OutcomesSinceFit);
    }

    [Fact]
    public async Task A_source_that_blocks_and_ignores_its_token_times_out()
    {
        var release = new TaskCompletionSource();
        var ledger = new Ledger(1700) { OnRead = () => release.Task.Wait(TimeSpan.FromMinutes(1)) };
        await using RunningService service = await new RunningService
        {
            Source = ledger,
            Options = options => options.SourceTimeout = TimeSpan.FromSeconds(0.5),
        }.Run(Ledger.DatedZip.Bytes);

        HealthResponse health = await service.Get<HealthResponse>("/health");
        release.SetResult();

        Assert.Contains("no answer within 0.5 s", health.Source!.Failure);
        await service.UntilAt(ledger.Last);
    }

    [Fact]
    public async Task A_query_that_takes_its_token_from_the_enumerator_is_cancelled()
    {
        var source = new EndlessQuery();

        await using RunningService service = await new RunningService
        {
            Source = source,
            Options = options => options.SourceTimeout = TimeSpan.FromSeconds(0.1),
        }.Run(Ledger.DatedZip.Bytes);

        Assert.True((await source.Token.Task.WaitAsync(TimeSpan.FromMinutes(1))).IsCancellationRequested);
    }

    [Fact]
    public async Task While_the_source_is_down_a_new_zip_serves_only_if_it_loses_no_outcome()
    {
        var ledger = new Ledger(2000);
        await using RunningService service = await Follow(ledger);
        (Zip behind, Zip level) = (Ledger.Train(1999), Ledger.Train(2000));
        using MetricCollector<long> reloads = service.Collect<long>("unitmf.model.reloads");
        ledger.OnRead = s_down;
        await service.Until(health => health.Status == "stale");

        service.RenameIntoPlace(behind.Bytes);
        await reloads.WaitForMeasurementsAsync(1, TimeSpan.FromMinutes(1));
        using MetricCollector<long> reads = service.Collect<long>("unitmf.source.reads");
        await reads.WaitForMeasurementsAsync(2, TimeSpan.FromMinutes(1));
        ledger.AssertCountedOnce(service.Current);

        service.RenameIntoPlace(level.Bytes);
        await service.Until(health => health.Model == level.Version);
    }

    [Fact]
    public async Task A_zip_that_cannot_follow_is_refused_while_the_last_good_one_goes_on_learning()
    {
        var ledger = new Ledger(1700);
        await using RunningService service = await Follow(ledger);
        (Zip Zip, string Cause)[] unfit =
        [
            (Zip.Smf, "WithOutcomePosition"),
            (Zip.Of(Zip.Biases.Model.WithOutcomePosition(0)), "An update needs"),
            (Zip.Of(Ledger.DatedZip.Model.Update([Ledger.Rows[Ledger.Trained].Outcome])), "--outcome-position"),
        ];

        foreach ((int n, (Zip zip, string cause)) in unfit.Index())
        {
            await using RunningService starting = new() { Source = ledger };
            Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => starting.Create(zip.Bytes)).Message);

            service.RenameIntoPlace(zip.Bytes);
            await service.Until(health => health.Refusal?.Contains(cause, StringComparison.Ordinal) is true);
            ledger.Put(Ledger.Rows[1700 + n]);
            await service.UntilAt(ledger.Last);
            ledger.AssertCountedOnce(service.Current);
        }
    }

    private static Task<RunningService> Follow(Ledger ledger) =>
        new RunningService { Source = ledger }.Run(Ledger.DatedZip.Bytes);

    /// <summary>Like a query of Entity Framework, it sees a token only once it is enumerated.</summary>
    private sealed class EndlessQuery : IUnitMfOutcomeSource
    {
        public TaskCompletionSource<CancellationToken> Token { get; } = new();

        public IAsyncEnumerable<UnitMfOutcomeRow> ReadAsync(
            long after, int count, CancellationToken cancellationToken) =>
            Ledger.Rows.ToAsyncEnumerable().Where(async (_, token) =>
            {
                await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return Token.TrySetResult(token);
            });
    }
}
