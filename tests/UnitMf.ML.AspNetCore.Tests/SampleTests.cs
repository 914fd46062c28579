using System.Globalization;
using Microsoft.Data.Sqlite;
using Xunit.Abstractions;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>samples/Service, run from its command line.</summary>
public sealed class SampleTests(ITestOutputHelper output) : IDisposable
{
    private const string Header = "artist,department,week,approved,claims";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("unitmf-sample-");

    private string Model => Path.Combine(_folder.FullName, "model.zip");

    private string Database => Path.Combine(_folder.FullName, "claims.db");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task Each_claim_counts_once_under_load_across_a_new_zip_a_restart_and_two_replicas()
    {
        string csv = Save([Header, .. Ledger.Rows[..Ledger.Trained].Select(row => ToLine(row.Outcome))]);
        await SampleProcess.Succeed("--sqlite", Database, "--add", csv, "--train", Model);
        using var stop = new CancellationTokenSource();
        Task<int> writer = Task.Run(() => InsertUntil(stop.Token));
        using SampleProcess steady = await Serve();
        Task<int> steadyLoad = AskUntil(steady, stop.Token);
        HealthResponse before;
        using (SampleProcess doomed = await Serve())
        {
            // As a load balancer would, the clients leave this replica just before it is killed.
            using var drain = new CancellationTokenSource();
            Task<int> load = AskUntil(doomed, drain.Token);
            before = await doomed.Until(health => health.Source!.Position > Ledger.Trained + 1200);
            await SampleProcess.Succeed("--sqlite", Database, "--train", Model);
            before = await doomed.Until(health => health.Model[..12] != before.Model[..12]);
            await drain.CancelAsync();
            Assert.True(await load > 0);
        }

        using SampleProcess restarted = await Serve();
        Task<int> restartedLoad = AskUntil(restarted, stop.Token);
        Assert.True((await restarted.Get<HealthResponse>("/health")).Source!.Position >= before.Source!.Position);
        await restarted.Until(health => health.Source!.Position > before.Source.Position + 1200);
        await stop.CancelAsync();
        int[] counts = await Task.WhenAll(writer, steadyLoad, restartedLoad);

        output.WriteLine($"{counts[0]} rows were inserted amid {counts[1] + counts[2]} requests to two replicas.");
        await Task.WhenAll(steady.UntilAt(Ledger.Trained + counts[0]), restarted.UntilAt(Ledger.Trained + counts[0]));
        (string User, string Item, double Approved, double Claims)[] totals = Totals();
        Assert.Contains(totals, pair => pair is { User: "u22", Item: "i12" });
        foreach ((string user, string item, double approved, double claims) in totals)
        {
            string url = $"/explain?user={user}&item={item}";
            ExplainResponse why = await steady.Get<ExplainResponse>(url);
            Assert.Equal((approved, claims), (why.Record!.Successes, why.Record.Trials));
            Assert.Equal(why, await restarted.Get<ExplainResponse>(url));
        }
    }

    [Theory]
    [InlineData("Name a model")]
    [InlineData("--poll is '0'", "--model", "model.zip", "--poll", "0")]
    [InlineData("missing.zip", "--model", "missing.zip")]
    [InlineData("need --sqlite", "--train", "model.zip")]
    public async Task A_bad_command_line_gets_one_line_with_the_cause(string cause, params string[] args)
    {
        using SampleProcess sample = await SampleProcess.Start(args);

        Assert.Equal(1, sample.ExitCode);
        Assert.Contains(cause, Assert.Single(sample.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Theory, InlineData("u,i,2026-01-05,5,4"), InlineData("u,i,1/5/2026,3,4"), InlineData("u,i,2026-01-05,3")]
    public async Task A_bad_line_adds_nothing(string line)
    {
        using SampleProcess job =
            await SampleProcess.Start("--sqlite", Database, "--add", Save([Header, "u,i,2026-01-05,3,4", line]));

        Assert.Contains("Line 3", job.Output);
        Assert.Empty(Totals());
    }

    [Fact]
    public async Task The_default_address_is_loopback()
    {
        File.WriteAllBytes(Model, Zip.Biases.Bytes);

        using SampleProcess sample = await SampleProcess.Start("--model", Model);

        // If the port is taken, the refusal names it too.
        Assert.Contains("http://127.0.0.1:5080", sample.Output);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_the_only_failure_that_is_reported()
    {
        File.WriteAllBytes(Model, Zip.Biases.Bytes);
        using SampleProcess first = await SampleProcess.Start("--model", Model, "--urls", "http://127.0.0.1:0");

        using SampleProcess second = await SampleProcess.Start("--model", Model, "--urls", $"{first.Address}");

        Assert.Equal(1, second.ExitCode);
        Assert.Contains("The service cannot start. Failed to bind", second.Output);
        Assert.DoesNotContain("BackgroundService", second.Output);
    }

    /// <summary>ASP.NET Core reads ASPNETCORE_HTTP_PORTS into this setting.</summary>
    [Fact]
    public async Task The_ports_of_a_container_are_listened_on_beyond_its_loopback()
    {
        File.WriteAllBytes(Model, Zip.Biases.Bytes);

        using SampleProcess sample = await SampleProcess.Start("--model", Model, "--http_ports", "0");

        Assert.False(sample.Address!.IsLoopback);
        Assert.Equal(Zip.Biases.Version, (await sample.Get<HealthResponse>("/health")).Model);
        Assert.Contains("UnitMf.ML service", await sample.Client.GetStringAsync("/openapi/v1.json"));
    }

    /// <summary>Any status but 200 throws, and so does an answer from fewer outcomes than an earlier one had.</summary>
    private static async Task<int> AskUntil(SampleProcess service, CancellationToken stop)
    {
        int[] counts = await Task.WhenAll(Enumerable.Range(1, 3).Select(async client =>
        {
            (int requests, double trials) = (0, 0);
            for (; !stop.IsCancellationRequested; requests += 3)
            {
                OwnRecord? record = (await service.Get<ExplainResponse>($"/explain?user=u{client}&item=i1")).Record;
                Assert.InRange(record?.Trials ?? 0, trials, double.MaxValue);
                trials = record?.Trials ?? 0;
                Assert.NotEmpty((await service.Get<RecommendResponse>("/recommend?item=i1&rankBy=draw")).Results);
                Assert.Single((await service.Post<AssignResponse>("/assign", """{"places": {"i2": 1}}""")).Placements);
                await Task.Delay(5, CancellationToken.None);
            }

            return requests;
        }));
        return counts.Sum();
    }

    private static string ToLine(UnitMfOutcome each) => string.Create(
        CultureInfo.InvariantCulture,
        $"{each.User},{each.Item},{each.Time:yyyy-MM-dd},{each.Value * each.Trials:F0},{each.Trials}");

    private async Task<SampleProcess> Serve()
    {
        SampleProcess service = await SampleProcess.Start(
            "--model", Model, "--sqlite", Database, "--urls", "http://127.0.0.1:0", "--poll", "0.1");
        Assert.True(service.Address is not null, service.Output);
        return service;
    }

    /// <summary>Writes with SQL of its own, as the app that owns the database would.</summary>
    private async Task<int> InsertUntil(CancellationToken stop)
    {
        await using SqliteConnection database = Open();
        int inserted = 0;
        for (; !stop.IsCancellationRequested; inserted += 10)
        {
            IEnumerable<string> rows =
                from n in Enumerable.Range(inserted, 10)
                let outcome = Ledger.Rows[Ledger.Trained + (n % (Ledger.Rows.Length - Ledger.Trained))].Outcome
                select $"('{ToLine(outcome).Replace(",", "','")}')";
            await using var insert =
                new SqliteCommand($"INSERT INTO claims ({Header}) VALUES {string.Join(',', rows)}", database);
            insert.ExecuteNonQuery();
            await Task.Delay(10, CancellationToken.None);
        }

        return inserted;
    }

    private (string, string, double, double)[] Totals()
    {
        using SqliteConnection database = Open();
        using var query = new SqliteCommand(
            "SELECT artist, department, total(approved), total(claims) FROM claims GROUP BY 1, 2", database);
        using SqliteDataReader rows = query.ExecuteReader();
        return
        [
            .. from System.Data.IDataRecord row in rows
               select (row.GetString(0), row.GetString(1), row.GetDouble(2), row.GetDouble(3)),
        ];
    }

    private SqliteConnection Open()
    {
        var database = new SqliteConnection($"Data Source={Database};Pooling=false");
        database.Open();
        return database;
    }

    private string Save(string[] lines)
    {
        string path = Path.Combine(_folder.FullName, "claims.csv");
        File.WriteAllLines(path, lines);
        return path;
    }
}
