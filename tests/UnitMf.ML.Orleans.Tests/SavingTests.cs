namespace UnitMf.ML.Cluster.Tests;

public sealed class SavingTests : ClusterTest
{
    [UnixFact]
    public async Task A_full_disk_costs_neither_the_old_model_nor_the_checkpoint()
    {
        // The model lists the pairs and the checkpoint does not, so only the checkpoint fits under the limit.
        string file = Cells(users: 200, cellsPerUser: 300, items: 200), zip = Save("model.zip", "old");
        string[] train =
        [
            "train", file, "--trials", "Trials", "--partitions", "5", "--local", "1", "--model", zip,
            "--checkpoints", In("job"), "--every", "0",
        ];

        await using var cramped = SampleProcess.StartWithFileLimit(100_000, train);
        (int exitCode, _, string error) = await cramped.WaitForExitAsync(Deadline);

        Assert.Equal((1, "old"), (exitCode, File.ReadAllText(zip)));
        Assert.Contains($"could not be saved, so {zip} is as it was", error);
        Assert.Contains("To resume", error);
        Assert.Equal([file, zip], Directory.GetFiles(Folder.FullName).Order());

        (exitCode, string output, _) = await RunSampleAsync(train);

        Assert.Equal(0, exitCode);
        Assert.Contains("Resuming after sweep", output);
        Assert.DoesNotContain("Iteration 3:", output);
        Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(Ml.Model.Load(zip, out _).GetUnitMfModel()));
        Assert.Empty(Directory.GetFiles(In("job")));
    }

    [UnixFact]
    public async Task A_disk_too_full_for_a_checkpoint_is_named()
    {
        await using var cramped = SampleProcess.StartWithFileLimit(
            1024, "train", Cells(), "--local", "1", "--model", In("m.zip"), "--checkpoints", In("job"), "--every", "0");
        (int exitCode, _, string error) = await cramped.WaitForExitAsync(Deadline);

        Assert.Equal(1, exitCode);
        Assert.Contains($"Make room in {In("job")}", error);
        Assert.Empty(Directory.GetFiles(In("job")));
    }

    [Fact]
    public async Task The_sample_refuses_a_folder_for_its_model_before_it_trains()
    {
        (int exitCode, string output, string error) =
            await RunSampleAsync("train", Cells(), "--local", "1", "--model", Folder.FullName);

        Assert.Equal(1, exitCode);
        Assert.StartsWith($"Error: \"{Folder.FullName}\" is not a file name.", error);
        Assert.DoesNotContain("Reading", output);
    }

    [Fact]
    public async Task A_path_that_cannot_take_the_model_is_refused_before_any_worker_is_sought()
    {
        string file = Cells();
        await using ClusterCoordinator alone = await ClusterCoordinator.StartAsync(cancellationToken: Deadline);

        Assert.Contains("not a file name", await RefusalAsync<IOException>(In("new/")));
        Assert.Contains("not a file name", await RefusalAsync<IOException>(In("job")));
        Assert.Contains("also an input", await RefusalAsync<IOException>(file));
        Assert.Contains("folder cannot be made", await RefusalAsync<IOException>(Path.Combine(file, "model.zip")));
        Assert.Contains("the job's checkpoint", await RefusalAsync<ArgumentException>(In("job/checkpoint.zip")));
        Assert.Contains("blank", await RefusalAsync<ArgumentException>(" "));

        async Task<string> RefusalAsync<T>(string path)
            where T : Exception => (await Assert.ThrowsAsync<T>(() => Create("SMF").FitOn(
                alone,
                new() { Files = [file], ModelPath = path, CheckpointFolder = In("job"), WorkerTimeout = default })))
                .Message;
    }
}
