using UnitMf.ML.Data;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Cluster.Tests;

public sealed class RecoveryTests : ClusterTest
{
    [RedisFact]
    public async Task Workers_that_are_killed_in_mid_sweep_cost_nothing_but_time()
    {
        string file = Cells();
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new() { Redis = RedisFactAttribute.Address, Name = ClusterName }, Deadline);
        await using var workers = new WorkerGroup(3, InRedis);
        List<int> sweeps = [];
        int killed = 0;
        coordinator.Traffic.Answered += call =>
        {
            // The items have moved, and some users; the last partitions have not been asked yet.
            if (call is Calls.Step { Partition: 0 } && (sweeps.Count, killed) is (4, 0) or (11, 1))
            {
                workers.Each[killed].Process.Kill();
                workers.Each[killed++].Process.WaitForExit();
            }
        };

        UnitMfModelParameters model = await Twelve(sweeps).FitOn(
            coordinator, new() { Files = [file], Workers = 3, CheckpointInterval = TimeSpan.Zero });

        Assert.Equal(Bits(Twelve([]).FitHere(file)), Bits(model));
        Assert.Equal(Enumerable.Range(1, model.LossPerIteration.Count), sweeps);
        string[] story =
        [
            "Reading the files on 3 workers.", "Reading the files on 2 workers.", "Resuming after sweep 4.",
            "Reading the files on 1 worker.", "Resuming after sweep 11.",
        ];
        Assert.Equal(story, Log.Where(story.Contains).Distinct());

        Trainer Twelve(List<int> heard) => Create("EMF", (common, options) =>
            (common.Progress, options.NumberOfPartitions) = (new Listener(step => heard.Add(step.Iteration)), 12));
    }

    [RedisFact]
    public async Task A_job_whose_coordinator_is_killed_resumes_from_its_checkpoint()
    {
        string file = Cells(users: 3000), zip = Path.Combine(Folder.FullName, "model.zip");
        string[] train =
        [
            "train", file, "--trials", "Trials", "--emf", "--partitions", "5", "--workers", "2", "--model", zip,
            "--checkpoints", Path.Combine(Folder.FullName, "checkpoints"), "--every", "0", .. InRedis,
        ];
        await using var workers = new WorkerGroup(2, InRedis);

        await using (var killed = SampleProcess.Start(train))
        {
            await killed.WaitForLineAsync("Iteration 4:", Deadline);
        }

        Assert.False(File.Exists(zip));
        (_, string output, _) = await RunSampleAsync(train);

        Assert.Contains("Resuming after sweep", output);
        Assert.DoesNotContain("Iteration 3:", output);
        Assert.Equal(Bits(Create("EMF").FitHere(file)), Bits(Ml.Model.Load(zip, out _).GetUnitMfModel()));
    }

    [Theory]
    [InlineData("SMF", 300, 100, 80, 20), InlineData("EMF", 300, 100, 80, 20)] // These add factors, and drop some.
    [InlineData("SMF", 8000, 6, 10, 4), InlineData("EMF", 8000, 6, 10, 4)] // These start on a sample.
    public void A_fit_has_the_same_bits_from_whichever_sweep_it_resumes(
        string method, int users, int cellsPerUser, int items, int factors)
    {
        string file = Cells(users, cellsPerUser, items, factors), folder = Path.Combine(Folder.FullName, "checkpoints");
        UnitMfModelParameters undisturbed = Create(method).FitHere(file);
        IDataView cells = Ml.Data.LoadFromEnumerable(File.ReadLines(file).Skip(1).Select(Row.Parse).ToArray());

        UnitMfModelParameters? model = null;
        int crashes = 0;
        while (model is null)
        {
            using var checkpoints = new CheckpointFile(folder, interval: TimeSpan.Zero);
            try
            {
                model = method == "SMF"
                    ? Fit(Ml.Regression.Trainers.Smf(trialsColumnName: "Trials"), checkpoints)
                    : Fit(Ml.Regression.Trainers.Emf(trialsColumnName: "Trials"), checkpoints);
            }
            catch (OperationCanceledException)
            {
                crashes++;
            }
        }

        Assert.Equal(factors > 16, model.Rank > 16);
        Assert.InRange(crashes, undisturbed.LossPerIteration.Count - 10, undisturbed.LossPerIteration.Count);
        Assert.Equal(Bits(undisturbed), Bits(model));

        UnitMfModelParameters Fit<TModel>(UnitMfTrainer<TModel> trainer, CheckpointFile checkpoints)
            where TModel : UnitMfModelParameters
        {
            using TrainingRun<TModel> run = trainer.StartRun();
            VariationalFit fit = trainer.DefaultFit! with
            {
                OpenCheckpoints = identity => new Crashing(checkpoints.Open(identity, run.Context.Width)),
            };
            PartitionedSet data = run.Read((names, threads) => TrainingSetReader.Read(cells, names, threads), 5);
            return run.Assemble(run.Solve(data, fit)).Model;
        }
    }

    [Fact]
    public void A_damaged_checkpoint_and_a_folder_in_use_are_refused()
    {
        using var checkpoints = new CheckpointFile(Folder.FullName, TimeSpan.Zero);
        checkpoints.Open("job", VectorWidth.Scalar).Save(null!, [new SideState(0, new RowTable(999, 16), [])]);
        string path = Path.Combine(Folder.FullName, "checkpoint.zip");
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] = (byte)'B';
        File.WriteAllBytes(path, bytes);

        Assert.Contains("is damaged", Assert.Throws<ArgumentException>(() => checkpoints.ReadUsers(0)).Message);
        Assert.Contains(
            "of its own", Assert.Throws<IOException>(() => new CheckpointFile(Folder.FullName, default)).Message);
    }

    /// <summary>Ends the fit after each checkpoint.</summary>
    private sealed class Crashing(ICheckpoints file) : ICheckpoints
    {
        public Checkpoint? Latest => file.Latest;

        public bool IsDue => true;

        public SideState ReadUsers(int partition) => file.ReadUsers(partition);

        public void Save(Checkpoint checkpoint, IEnumerable<SideState> users)
        {
            file.Save(checkpoint, users);
            throw new OperationCanceledException();
        }
    }
}
