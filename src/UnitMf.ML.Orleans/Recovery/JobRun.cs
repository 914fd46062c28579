using UnitMf.ML.Data;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// One job on the coordinator. There is one way to recover, whether a worker, the coordinator or the list in Redis
/// was lost: the workers that are there read the files, and the fit goes on from its last checkpoint.
/// </summary>
internal sealed class JobRun<TModel>
    where TModel : UnitMfModelParameters
{
    /// <summary>
    /// It shares out evenly over 2, 3, 4 or 6 workers. It must not follow their number, as the bits do.
    /// </summary>
    private const int DefaultPartitions = 12;

    /// <summary>So many attempts in a row that get no further have a cause that another will not mend.</summary>
    private const int MostVainAttempts = 5;

    private readonly Seat _seat;
    private readonly Recruiter _recruiter;
    private readonly UnitMfTrainer<TModel> _trainer;
    private readonly ClusterJob _job;
    private readonly VariationalFit _fit;
    private readonly ShareOfFiles _files;
    private int _reported, _vainAttempts;
    private VectorWidth? _width;
    private ulong? _checksum;

    public JobRun(Seat seat, UnitMfTrainer<TModel> trainer, ClusterJob job)
    {
        job.Validate();
        (_seat, _recruiter, _trainer, _job) = (seat, new(seat, job), trainer, job);
        VariationalFit fit = trainer.DefaultFit ?? throw new NotSupportedException(
            "A cluster trains SMF and EMF with their default solver. Use Smf() or Emf(), or this trainer's own Fit.");
        _fit = fit with { SizeLimit = fit.SizeLimit with { Refuses = true } };
        if (fit.Options.TimeColumnName is not null)
        {
            throw new NotSupportedException(
                "A cluster cannot use dates. Leave TimeColumnName null, or use this trainer's own Fit.");
        }

        int partitionCount = fit.Options.NumberOfPartitions ?? DefaultPartitions;
        _files = trainer.Settings.ExampleWeightColumnName is null
            ? new([.. job.Files], job.Separator, trainer.Settings.Columns, partitionCount, Partitions: [])
            : throw new NotSupportedException("A cluster takes no example weights. Give trials, or leave them out.");
    }

    public UnitMfTransformer<TModel> Fit()
    {
        using TrainingRun<TModel> run = _trainer.StartRun();
        using var checkpoints = new CheckpointFile(_job.CheckpointFolder, _job.CheckpointInterval);
        ModelFile? zip = _job.ModelPath is { } path ? ModelFile.Prepare(path, _job.Files) : null;
        try
        {
            UnitMfTransformer<TModel> fitted = Train(run, checkpoints);
            zip?.Save(fitted, run.Context.Cancellation);
            checkpoints.Delete();
            return fitted;
        }
        catch (IOException failure) when (checkpoints.Exists)
        {
            checkpoints.Keep();
            throw new IOException(
                $"{failure.Message} To resume, start the same job with the seed {run.Context.Seed} and the " +
                $"CheckpointFolder {checkpoints.Folder}",
                failure);
        }
    }

    private UnitMfTransformer<TModel> Train(TrainingRun<TModel> run, CheckpointFile checkpoints)
    {
        SolverContext caller = run.Context;
        _width = checkpoints.Width;
        SolverContext context = caller with { OnIteration = (sweep, loss) => Report(caller, sweep, loss) };
        while (true)
        {
            WorkerLink[] workers = Recruit(context.Cancellation);
            try
            {
                run.Context = context with { Width = _width!.Value };
                return Attempt(run, workers, checkpoints);
            }
            catch (WorkerLostException loss)
            {
                Count(
                    loss, context, "The others take over its share.",
                    "They may be short of memory: add workers, or look at their logs.");
            }
            catch (ListLostException loss)
            {
                Count(loss, context, "They join again.", "Let nothing flush or evict the cluster's key.");
            }
            finally
            {
                Parallel.ForEach(workers, worker => worker.Dispose());
            }
        }
    }

    /// <summary>Warns of a loss and of what comes next; or, after too many, ends the job with the cure.</summary>
    private void Count(ClusterException loss, SolverContext context, string next, string cure)
    {
        if (++_vainAttempts >= MostVainAttempts)
        {
            throw new IOException($"{loss.Message} That makes {_vainAttempts} with no sweep gained. {cure}", loss);
        }

        context.OnWarning?.Invoke($"{loss.Message} {next}");
    }

    /// <summary>Sweeps that are made again after a loss are not reported again.</summary>
    private void Report(SolverContext caller, int sweep, double loss)
    {
        if (sweep > _reported)
        {
            (_reported, _vainAttempts) = (sweep, 0);
            caller.OnIteration?.Invoke(sweep, loss);
        }
    }

    private WorkerLink[] Recruit(CancellationToken cancellation)
    {
        (Node node, (SiloAddress Address, Greeting Greeting)[] found) = _recruiter.Recruit(cancellation);

        // Each width rounds differently, so a job keeps the one that it started with.
        _width ??= (VectorWidth)found.Select(worker => worker.Greeting).Append(Greeting.Own).Min(each => each.Width);
        return
        [
            .. from worker in found.Take(_files.PartitionCount)
               select new WorkerLink(node, worker.Address, _seat.Traffic, cancellation),
        ];
    }

    private UnitMfTransformer<TModel> Attempt(TrainingRun<TModel> run, WorkerLink[] workers, CheckpointFile checkpoints)
    {
        SolverContext context = run.Context;
        context.OnInfo?.Invoke(
            $"Reading the files on {workers.Length} {(workers.Length == 1 ? "worker" : "workers")}.");
        (PartitionedSet data, ulong checksum) = FileLoader.Load(workers, _files, context);
        if ((_checksum ??= checksum) != checksum)
        {
            throw new ArgumentException("The files have changed during the job. Start it again once they stand still.");
        }

        return run.Assemble(run.Solve(data, _fit with { OpenCheckpoints = Open }));

        ICheckpoints Open(FitIdentity fit)
        {
            checkpoints.Open(
                new Identity(Greeting.Own.Version, checksum, _files with { Paths = [] }, fit), context.Width);
            if (checkpoints.Latest is { } latest)
            {
                context.OnInfo?.Invoke($"Resuming after sweep {latest.Schedule.Losses.Length}.");
            }

            return checkpoints;
        }
    }

    private sealed record Identity(string Version, ulong Checksum, ShareOfFiles Files, FitIdentity Fit);
}
