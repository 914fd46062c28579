using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.ML.Data;

namespace UnitMf.ML.Cluster.Tests;

/// <summary>A coordinator in this process and three workers in their own, with no server.</summary>
[SuppressMessage("Design", "CA1001", Justification = "xUnit disposes it, through IAsyncLifetime.")]
public sealed class EmbeddedCluster : IAsyncLifetime
{
    private WorkerGroup? _workers;

    public ClusterCoordinator Coordinator { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Coordinator = await ClusterCoordinator.StartAsync();
        _workers = new WorkerGroup(3, "--coordinator", $"{Coordinator.EndPoint}");
    }

    public async Task DisposeAsync()
    {
        await Coordinator.DisposeAsync();
        await _workers!.DisposeAsync();
    }
}

public sealed class EmbeddedClusterTests(EmbeddedCluster cluster) : ClusterTest, IClassFixture<EmbeddedCluster>
{
    private const string Header = "User,Item,Label,Trials\n";

    [Theory, InlineData("SMF"), InlineData("EMF")]
    public async Task Three_workers_give_the_bits_of_one_process_with_trials_patterns_and_attributes(string method)
    {
        string file = Cells();
        Trainer trainer = Create(method, (_, options) =>
            (options.UserAttributes, options.ItemAttributes) = (Attributes("u", 620), Attributes("i", 42)));

        UnitMfModelParameters model = await trainer.FitOn(cluster.Coordinator, Job(file));

        Assert.Equal((620, 42, true), (model.Users.Count, model.Items.Count, model.HasRecords));
        Assert.Equal(Bits(trainer.FitHere(file)), Bits(model));
        Assert.Contains("Reading the files on 3 workers.", Log);

        // Every seventh id has no attributes, and the last few have no cell.
        IDataView Attributes(string prefix, int count)
        {
            var columns = SchemaDefinition.Create(typeof(Described));
            columns[nameof(Described.Id)].ColumnName = prefix == "u" ? "User" : "Item";
            return Ml.Data.LoadFromEnumerable(
                from id in Enumerable.Range(0, count)
                where id % 7 != 0 || id > count * 0.95
                select new Described($"{prefix}{id}", id % 31, $"team{id % 4}"),
                columns);
        }
    }

    [Theory]
    [InlineData(40_000, 5, 40, 2)] // Starts on a sample.
    [InlineData(3000, 30, 40_000, 2)] // Calls and answers take several chunks, and the items several rounds.
    [InlineData(4, 3, 5, 64)] // Most partitions are empty, and so is some worker's share.
    public async Task So_do_matrices_of_other_shapes(int users, int cellsPerUser, int items, int partitions)
    {
        string file = Cells(users, cellsPerUser, items);
        Trainer trainer = Create("SMF", (common, options) =>
            (((FactorizationOptions)common).MaximumNumberOfIterations, options.NumberOfPartitions) = (12, partitions));

        Assert.Equal(Bits(trainer.FitHere(file)), Bits(await trainer.FitOn(cluster.Coordinator, Job(file))));
    }

    [Fact]
    public async Task So_do_separate_groups()
    {
        string file = Save("groups.csv", Header + string.Concat(
            from user in Enumerable.Range(0, 80)
            from item in Enumerable.Range(0, 8)
            select $"u{user},i{item}-{user % 2},0.{5 + (((user % 3) - 1) * (item - 4))},50\n"));
        Trainer trainer = Create("SMF");

        UnitMfModelParameters model = await trainer.FitOn(cluster.Coordinator, Job(file));

        Assert.Contains(model.Cautions, caution => caution.Kind == CautionKind.SeparateGroups);
        Assert.Equal(Bits(trainer.FitHere(file)), Bits(model));
    }

    [Fact]
    public async Task One_partition_gives_the_ordinary_fit_from_any_number_of_files()
    {
        string file = Cells();
        string[] lines = File.ReadAllLines(file);
        string first = Save("1.csv", string.Join('\n', lines[..1000]));
        string second = Save("2.csv", string.Join("\r\n", lines[1000..].Prepend(lines[0]).Select(Reversed)));

        UnitMfModelParameters model = await Create("SMF", (_, options) => options.NumberOfPartitions = 1)
            .FitOn(cluster.Coordinator, Job(first, second));

        Assert.Equal(Bits(Create("SMF", (_, options) => options.NumberOfPartitions = null).FitHere(file)), Bits(model));

        static string Reversed(string line) =>
            string.Join(", ", line.Split(',').Reverse().Select(field => $"\"{field}\""));
    }

    [Theory]
    [InlineData("b,x,1.5,3", "line 3", "'Label' holds '1.5'", "[0,1]")]
    [InlineData("b,x,\"0,5\",3", "line 3", "'Label' holds '0,5'", "decimal point")]
    [InlineData("\nb,x,0.5,0", "line 4", "'Trials' holds '0'", "at least 1")]
    [InlineData("b,x,0.5,", "line 3", "'Trials' holds ''", "at least 1")]
    [InlineData("b,x,0,5,3", "line 3", "5 fields", "header has 4")]
    [InlineData("\"b,x,0.5,3\nc\",x,0.5,3", "line 3", "quote", "one line")]
    [InlineData("zoë,x,0.5,3", "line 3", "'User'", "UTF-8")]
    [InlineData(Header, "line 3", "'Label' holds 'Label'", "not a number")]
    public async Task A_bad_line_reaches_the_caller_with_its_file_and_cause(string line, params string[] parts)
    {
        string good = Save("good.csv", Header + "a,x,0.5,3\n"), bad = Path.Combine(Folder.FullName, "bad.csv");
        File.WriteAllText(bad, $"{Header}a,y,0.5,3\n{line}\n", Encoding.Latin1);

        await AssertRefused(Create("SMF"), Job(good, bad), [$"{bad}, {parts[0]}:", .. parts[1..]]);
    }

    [Theory]
    [InlineData("User;Item;Label;Trials\na;x;1;1", "no column 'User'", "Separator")]
    [InlineData("User,Item,Label,Trials,Item\na,x,1,1,y", "several columns are called 'Item'")]
    [InlineData("PAR1", "Parquet")]
    [InlineData("", "no column 'User'")]
    [InlineData(Header + "a,x,,1\n,x,1,1", "no cell", "1 with a NaN label, 1 with a missing")]
    [InlineData(null, "cannot be read", "same path")]
    public Task So_does_a_bad_file(string? text, params string[] parts) => AssertRefused(
        Create("SMF"), Job(text is null ? Path.Combine(Folder.FullName, "absent.csv") : Save("bad.csv", text)), parts);

    [Fact]
    public async Task Skipped_lines_are_counted_once()
    {
        await Create("SMF").FitOn(
            cluster.Coordinator, Job(Save("gaps.csv", Header + "a,x,0.5,3\nb,x,,3\nc,x,NaN,3\n,x,0.5,3\nd,,0.5,3\n")));

        Assert.Contains(Log, line =>
            line.StartsWith("Skipped 4 rows: 2 with a NaN label, 2 with a missing", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_model_that_could_not_be_saved_is_refused_before_the_first_sweep_and_the_cure_works()
    {
        string file = Cells(users: 100, cellsPerUser: 400);
        int sweeps = 0;
        Trainer Keeping(bool pairs) => Create("SMF", (options, _) =>
            (options.SizeLimit, options.KeepSeenPairs, options.Progress) =
                (new(30_000), pairs, new Listener(_ => sweeps++)));

        await AssertRefused(Keeping(pairs: true), Job(file), "could not be saved", "KeepSeenPairs = false");
        Assert.Equal(0, sweeps);
        UnitMfModelParameters lean = await Keeping(pairs: false).FitOn(cluster.Coordinator, Job(file));

        Assert.Equal(400, lean.Explain("u7", "i3").UserCellCount);
        Assert.InRange(Bits(lean).Length, 1, 30_000);
    }

    [Fact]
    public async Task A_cancelled_job_keeps_its_checkpoint_which_no_other_job_takes()
    {
        string file = Cells(), folder = Path.Combine(Folder.FullName, "checkpoints");
        var job =
            new ClusterJob { Files = [file], Workers = 3, CheckpointFolder = folder, CheckpointInterval = default };
        using var stop = new CancellationTokenSource();
        List<int> sweeps = [];
        var listener = new Listener(step =>
        {
            sweeps.Add(step.Iteration);
            (sweeps.Count == 5 ? stop : null)?.Cancel();
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            Create("SMF", (options, _) => (options.Progress, options.CancellationToken) = (listener, stop.Token))
                .FitOn(cluster.Coordinator, job));
        await AssertRefused(Create("SMF", (options, _) => options.Seed = 2), job, "another job's checkpoint");
        string text = File.ReadAllText(file);
        File.AppendAllText(file, "u1,i1,0.5,3\n");
        await AssertRefused(Create("SMF"), job, "another job's checkpoint");
        File.WriteAllText(file, text);
        UnitMfModelParameters model =
            await Create("SMF", (options, _) => options.Progress = listener).FitOn(cluster.Coordinator, job);

        Assert.Equal([1, 2, 3, 4, 5, .. Enumerable.Range(5, model.LossPerIteration.Count - 4)], sweeps);
        Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(model));
        Assert.Empty(Directory.GetFiles(folder));
    }

    [Fact]
    public async Task A_failed_save_keeps_even_a_temporary_checkpoint_and_says_how_to_resume()
    {
        string file = Cells(), zip = In("models/model.zip");
        var blocking = new Listener(_ => Directory.CreateDirectory(zip));

        var failure = await Assert.ThrowsAsync<IOException>(() =>
            Create("SMF", (options, _) => (options.Progress, options.Seed) = (blocking, 7)).FitOn(
                cluster.Coordinator, new() { Files = [file], ModelPath = zip, CheckpointInterval = default }));
        Directory.Delete(zip);
        Directory.Move(failure.Message.Split("the seed 7 and the CheckpointFolder ")[1], In("job"));
        UnitMfModelParameters model = await Create("SMF", (options, _) => options.Seed = 7).FitOn(
            cluster.Coordinator, new() { Files = [file], ModelPath = zip, CheckpointFolder = In("job") });

        Assert.Contains($"Resuming after sweep {model.LossPerIteration.Count - 1}.", Log);
        Assert.Equal(Bits(model), Bits(Ml.Model.Load(zip, out _).GetUnitMfModel()));
    }

    [Fact]
    public async Task What_a_cluster_cannot_do_is_refused_at_once()
    {
        var few = new ClusterJob { Files = [Cells()], Workers = 9, WorkerTimeout = default };

        Assert.Contains("of 9 workers", (await Assert.ThrowsAsync<TimeoutException>(() =>
            Create("SMF").FitOn(cluster.Coordinator, few))).Message);
        await Assert.ThrowsAsync<NotSupportedException>(
            () => cluster.Coordinator.FitAsync(Ml.Regression.Trainers.Mf(), few));
        await Assert.ThrowsAsync<NotSupportedException>(() =>
            Create("SMF", (options, _) => options.ExampleWeightColumnName = "W").FitOn(cluster.Coordinator, few));
        var dated = await Assert.ThrowsAsync<NotSupportedException>(() =>
            Create("SMF", (_, options) => options.TimeColumnName = "Date").FitOn(cluster.Coordinator, few));
        Assert.Contains("cannot use dates", dated.Message);
        await AssertRefused(Create("SMF"), Job("a.csv", "a.csv"), "twice");
    }

    private static ClusterJob Job(params string[] files) => new() { Files = files, Workers = 3 };

    private async Task AssertRefused(Trainer trainer, ClusterJob job, params string[] parts)
    {
        var refusal = await Assert.ThrowsAsync<ArgumentException>(() => trainer.FitOn(cluster.Coordinator, job));
        Assert.All(parts, part => Assert.Contains(part, refusal.Message));
    }

    private sealed record Described(string Id, int Age, string Team);
}
