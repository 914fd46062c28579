using System.Diagnostics;

namespace UnitMf.ML.Cluster.Tests;

public sealed class RedisLossTests : ClusterTest
{
    [OwnRedisFact]
    public async Task Workers_rejoin_a_Redis_that_restarts_empty_and_a_new_coordinator_finds_them()
    {
        string file = Cells();
        await using OwnRedis redis = await OwnRedis.StartAsync(Folder, Deadline);
        await using var workers = new WorkerGroup(2, "--redis", redis.Address);
        await FitWithNewCoordinatorAsync();

        await redis.RestartAsync(Deadline);

        Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(await FitWithNewCoordinatorAsync()));

        async Task<UnitMfModelParameters> FitWithNewCoordinatorAsync()
        {
            await using ClusterCoordinator coordinator =
                await ClusterCoordinator.StartAsync(new() { Redis = redis.Address }, Deadline);
            return await Create("SMF").FitOn(coordinator, new() { Files = [file], Workers = 2 });
        }
    }

    [OwnRedisFact]
    public async Task A_job_resumes_when_Redis_restarts_empty_and_a_worker_is_then_killed()
    {
        string file = Cells();
        await using OwnRedis redis = await OwnRedis.StartAsync(Folder, Deadline);
        await using ClusterCoordinator coordinator =
            await ClusterCoordinator.StartAsync(new() { Redis = redis.Address }, Deadline);
        await using var workers = new WorkerGroup(2, "--redis", redis.Address);
        Task<WorkerGroup>? replacement = null;
        try
        {
            UnitMfModelParameters model = await FitAsync(coordinator, file, workers: 2, async () =>
            {
                // Frozen first, it dies with a call unanswered, which only the list of members could end.
                using var freeze = Process.Start("sh", ["-c", $"kill -STOP {workers.Each[0].Process.Id}"]);
                await freeze.WaitForExitAsync(Deadline);
                replacement = RestartRedisAndReplaceAsync(workers.Each[0]);
            });

            Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(model));
            Assert.Contains("Resuming after sweep 3.", Log);
        }
        finally
        {
            await (replacement is null ? default : (await replacement).DisposeAsync());
        }

        async Task<WorkerGroup> RestartRedisAndReplaceAsync(LocalWorker worker)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), Deadline);
            await redis.RestartAsync(Deadline);
            worker.Process.Kill();
            return new WorkerGroup(1, "--redis", redis.Address);
        }
    }

    [OwnRedisFact]
    public async Task A_member_rejoins_a_Redis_that_restarts_with_an_old_copy_though_that_lists_it()
    {
        await using OwnRedis redis = await OwnRedis.StartAsync(Folder, Deadline);
        var options = new ClusterOptions { Redis = redis.Address };
        await using Seat seat = await Seat.TakeAsync(options, isWorker: true, Deadline);
        Node old = await seat.GetNodeAsync(Deadline);
        await redis.RunAsync("SAVE");
        await (await ClusterCoordinator.StartAsync(options, Deadline)).DisposeAsync();

        await redis.RestartAsync(Deadline);

        Assert.IsType<ListLostException>(await old.Failure.WaitAsync(Deadline));
        Assert.NotEqual(old.Workers.Self, (await seat.GetNodeAsync(Deadline)).Workers.Self);
    }

    [OwnRedisFact]
    public Task When_Redis_stays_down_the_job_and_the_workers_end_with_the_cause() =>
        AssertAllEndAsync(redis => redis.KillAsync(), "Redis has not answered");

    [OwnRedisFact]
    public Task So_they_do_when_it_takes_no_writes() =>
        AssertAllEndAsync(redis => redis.RunAsync("CONFIG", "SET", "maxmemory", "1"), "OOM");

    private async Task AssertAllEndAsync(Func<OwnRedis, Task> spoil, string cause)
    {
        await using OwnRedis redis = await OwnRedis.StartAsync(Folder, Deadline);
        string connection = $"{redis.Address},asyncTimeout=2000";
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new() { Redis = connection, RedisTimeout = TimeSpan.FromSeconds(3) }, Deadline);
        await using var doomed = new WorkerGroup(1, "--redis", redis.Address);
        await using var survivor = SampleProcess.Start("worker", "--redis", connection, "--redis-timeout", "3");

        var failure = await Assert.ThrowsAsync<IOException>(() => FitAsync(coordinator, Cells(), workers: 2, async () =>
        {
            await spoil(redis);
            doomed.Each[0].Process.Kill();
            await survivor.WaitForExitAsync(Deadline);
        }));
        (int exitCode, _, string error) = await survivor.WaitForExitAsync(Deadline);

        Assert.Equal(1, exitCode);
        Assert.All([failure.Message, error], message => Assert.Contains(cause, message));
        Assert.All([failure.Message, error], message => Assert.Contains("Restore Redis", message));
        Assert.True(File.Exists(In("job/checkpoint.zip")));
    }

    /// <summary>Fits, and waits for a mishap after the fourth sweep, before that sweep's checkpoint.</summary>
    private Task<UnitMfModelParameters> FitAsync(
        ClusterCoordinator coordinator, string file, int workers, Func<Task> mishap)
    {
        var listener = new Listener(step => (step.Iteration == 4 ? mishap() : Task.CompletedTask).Wait(Deadline));
        return Create("SMF", (options, _) => options.Progress = listener).FitOn(
            coordinator,
            new() { Files = [file], Workers = workers, CheckpointFolder = In("job"), CheckpointInterval = default });
    }
}
