using System.Net;
using UnitMf.ML.Cluster;

namespace UnitMf.ML;

/// <summary>
/// The process that runs jobs on a cluster's workers. It holds the items, the ids and the finished model, but no cells.
/// </summary>
public sealed class ClusterCoordinator : IAsyncDisposable
{
    private readonly Seat _seat;

    private ClusterCoordinator(Seat seat) => _seat = seat;

    /// <summary>
    /// Where it listens. Without Redis, workers need this as their <see cref="ClusterOptions.Coordinator"/>.
    /// </summary>
    public IPEndPoint EndPoint => _seat.EndPoint;

    /// <summary>The bytes of all its calls to workers and of their answers, so far.</summary>
    public long BytesTransferred => Traffic.Bytes;

    internal Traffic Traffic => _seat.Traffic;

    /// <summary>Starts a cluster, or joins the one in Redis.</summary>
    /// <param name="options">Where the cluster is; by default on loopback, with no server.</param>
    /// <param name="cancellationToken">Gives up joining.</param>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    /// <exception cref="IOException">It could not listen, or could not join.</exception>
    public static async Task<ClusterCoordinator> StartAsync(
        ClusterOptions? options = null, CancellationToken cancellationToken = default) =>
        new(await Seat.TakeAsync(options ?? new(), isWorker: false, cancellationToken).ConfigureAwait(false));

    /// <summary>
    /// Trains on the job's files. For one seed and <c>NumberOfPartitions</c> the model has the same bits on any number
    /// of workers, whichever are lost on the way, and from the trainer's own <c>Fit</c>.
    /// </summary>
    /// <typeparam name="TModel">The method's fitted parameters.</typeparam>
    /// <param name="trainer">SMF or EMF with the default solver. Its progress and token work as in <c>Fit</c>.</param>
    /// <param name="job">The files, the checkpoints, and where to save the model.</param>
    /// <returns>A transformer that takes ids as text, and is saved like any other.</returns>
    /// <exception cref="ArgumentException">
    /// A file or a line is not valid, the model would be too large to save, or the checkpoint is another job's.
    /// </exception>
    /// <exception cref="NotSupportedException">The trainer has another solver, or example weights.</exception>
    /// <exception cref="InvalidOperationException">
    /// A worker has another version of the package, or reports a failure of its own.
    /// </exception>
    /// <exception cref="TimeoutException">Too few workers came.</exception>
    /// <exception cref="IOException">
    /// The model or a checkpoint cannot be written, workers were lost again and again, or this process is out of the
    /// cluster. Any checkpoint is kept, and the message says how to resume.
    /// </exception>
    /// <exception cref="OperationCanceledException">The trainer's token was cancelled.</exception>
    public Task<UnitMfTransformer<TModel>> FitAsync<TModel>(UnitMfTrainer<TModel> trainer, ClusterJob job)
        where TModel : UnitMfModelParameters
    {
        ArgumentNullException.ThrowIfNull(trainer);
        ArgumentNullException.ThrowIfNull(job);
        var run = new JobRun<TModel>(_seat, trainer, job);

        // The solver computes and waits in turn, for long, so it gets a thread of its own.
        return Task.Factory.StartNew(
            run.Fit, trainer.Settings.CancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Leaves the cluster.</summary>
    public ValueTask DisposeAsync() => _seat.DisposeAsync();
}
