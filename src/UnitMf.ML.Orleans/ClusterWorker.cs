using UnitMf.ML.Cluster;

namespace UnitMf.ML;

/// <summary>A process that lends its memory and cores to the jobs of a cluster.</summary>
public static class ClusterWorker
{
    /// <summary>
    /// Joins the cluster and works until the token is cancelled, then leaves it and returns. If Redis loses its data,
    /// the worker joins again.
    /// </summary>
    /// <param name="options">Where the cluster is.</param>
    /// <param name="cancellationToken">Stops the worker. Its jobs go on without it.</param>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    /// <exception cref="IOException">
    /// The worker could not join, the others have declared it dead, or Redis has failed for
    /// <see cref="ClusterOptions.RedisTimeout"/>.
    /// </exception>
    public static async Task RunAsync(ClusterOptions options, CancellationToken cancellationToken = default)
    {
        try
        {
            await using Seat seat =
                await Seat.TakeAsync(options, isWorker: true, cancellationToken).ConfigureAwait(false);
            while (true)
            {
                Node node = await seat.GetNodeAsync(cancellationToken).ConfigureAwait(false);
                await node.Failure.WaitAsync(cancellationToken).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // That is how a worker is meant to end.
        }
    }
}
