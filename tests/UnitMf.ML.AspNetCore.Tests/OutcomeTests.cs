using Microsoft.Extensions.DependencyInjection;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>Each row of a source counts exactly once.</summary>
public sealed class OutcomeTests
{
    private const string Score = "/score?user=u1&item=i1";

    [Fact]
    public async Task The_first_answer_has_every_row_after_the_zips_position()
    {
        var ledger = new Ledger(3333);

        await using RunningService service = await Follow(ledger);

        ledger.AssertCountedOnce(service.Current);
        Assert.Equal(3333 - Ledger.Trained, service.Current.OutcomesSinceFit);
        Assert.Equal($"{Ledger.DatedZip.Version}@6666", (await service.Get<ScoreResponse>(Score)).Model);
        Assert.Equal(new(6666, RefitDue: true, Failure: null), (await service.Get<HealthResponse>("/health")).Source);
    }

    [Fact]
    public async Task Replicas_agree_to_the_bit_however_the_rows_reached_them()
    {
        var ledger = new Ledger(Ledger.Trained);
        await using RunningService early = await Follow(ledger);
        foreach (UnitMfOutcomeRow[] rows in Ledger.Rows[Ledger.Trained..3700].Chunk(317))
        {
            ledger.Put(rows);
            await early.UntilAt(ledger.Last);
            ledger.AssertCountedOnce(early.Current);
        }

        await using RunningService late = await Follow(ledger);

        Assert.Equal(Scores(late.Current), Scores(early.Current));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task A_few_rows_give_what_one_update_gives(bool usePatterns)
    {
        IEnumerable<UnitMfOutcome> outcomes = Ledger.Rows[Ledger.Trained..1800].Select(row => row.Outcome);

        await using RunningService service = await new RunningService
        {
            Source = new Ledger(1800),
            Options = options => options.UsePatterns = usePatterns,
        }.Run(Ledger.DatedZip.Bytes);

        Assert.Equal(Scores(Updated(usePatterns)), Scores(service.Current));
        Assert.NotEqual(Scores(Updated(!usePatterns)), Scores(service.Current));

        UnitMfModelParameters Updated(bool patterns) =>
            Ledger.DatedZip.Model.Update(outcomes, new() { UsePatterns = patterns });
    }

    [Theory, InlineData(1000), InlineData(2400), InlineData(2600)]
    public async Task A_new_zip_goes_on_from_its_own_position(int trained)
    {
        var ledger = new Ledger(2600);
        await using RunningService service = await Follow(ledger);
        Zip next = Ledger.Train(trained);

        service.RenameIntoPlace(next.Bytes);
        HealthResponse first = await service.Until(health => health.Model.StartsWith(next.Version, default));

        Assert.Equal(ledger.Last, first.Source!.Position);
        Assert.Equal(2600 - trained, service.Current.OutcomesSinceFit);
        ledger.AssertCountedOnce(service.Current);
    }

    [Fact]
    public async Task A_recent_row_may_commit_late_or_be_corrected_or_deleted()
    {
        // The 1,000th row after the zip has just settled a block, so exactly one block is recent.
        var ledger = new Ledger(Ledger.Trained + 1000);
        await using RunningService service = await Follow(ledger);
        UnitMfOutcomeRow oldest = Ledger.Rows[Ledger.Trained + 500];

        ledger.Put(new UnitMfOutcomeRow(oldest.Position - 1, oldest.Outcome with { User = "late" }));
        ledger.Put(oldest with { Outcome = oldest.Outcome with { Value = 1, Trials = 77 } });
        ledger.Delete(ledger.Last);
        await service.UntilAt(ledger.Last);

        ledger.AssertCountedOnce(service.Current);
        Assert.Equal(1000, service.Current.OutcomesSinceFit);
    }

    [Fact]
    public async Task A_source_with_small_pages_of_its_own_is_read_to_the_end()
    {
        var ledger = new Ledger(3000) { Query = rows => rows.Take(100) };

        await using RunningService service = await Follow(ledger);

        ledger.AssertCountedOnce(service.Current);
    }

    [Fact]
    public async Task Without_new_rows_the_model_stays_the_same_object()
    {
        await using RunningService service = await Follow(new Ledger(1700));
        UnitMfModelParameters before = service.Current;
        using var reads = service.Collect<long>("unitmf.source.reads");

        await reads.WaitForMeasurementsAsync(3, TimeSpan.FromMinutes(1));

        Assert.Same(before, service.Current);
    }

    [Fact]
    public async Task Each_read_has_a_scope_of_its_own_which_is_disposed()
    {
        var connections = new Connections(new Ledger(1700));
        await using RunningService service = await new RunningService
        {
            Setup = builder => builder.Services.AddSingleton(connections).AddScoped<Connection>()
                .AddUnitMf(options => options.PollInterval = TimeSpan.FromDays(1)).AddOutcomeSource<ScopedSource>(),
        }.Run(Ledger.DatedZip.Bytes);

        // One page of rows, and an empty one.
        Assert.Equal((2, 2), (connections.Opened, connections.Closed));
        connections.Ledger.AssertCountedOnce(service.Current);
    }

    [Fact]
    public void A_model_takes_only_one_source()
    {
        var services = new ServiceCollection();
        services.AddUnitMf(_ => { }).AddOutcomeSource<ScopedSource>();
        services.AddUnitMf("other", _ => { }).AddOutcomeSource<ScopedSource>();

        var error = Assert.Throws<InvalidOperationException>(() =>
            services.AddUnitMf("other", _ => { }).AddOutcomeSource<ScopedSource>());

        Assert.Contains("one table", error.Message);
    }

    private static Task<RunningService> Follow(Ledger ledger) =>
        new RunningService { Source = ledger }.Run(Ledger.DatedZip.Bytes);

    private static ScoreInterval[] Scores(UnitMfModelParameters model) =>
        [.. model.Users.SelectMany(_ => model.Items, (user, item) => model.PredictInterval(user, item))];

    private sealed record Connections(Ledger Ledger)
    {
        public int Opened { get; set; }

        public int Closed { get; set; }
    }

    private sealed class Connection(Connections all) : IDisposable
    {
        public Ledger Open()
        {
            all.Opened++;
            return all.Ledger;
        }

        public void Dispose() => all.Closed++;
    }

    private sealed class ScopedSource(Connection connection) : IUnitMfOutcomeSource
    {
        public IAsyncEnumerable<UnitMfOutcomeRow> ReadAsync(
            long after, int count, CancellationToken cancellationToken) =>
            connection.Open().ReadAsync(after, count, cancellationToken);
    }
}
