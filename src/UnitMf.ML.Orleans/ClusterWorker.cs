using UnitMf.ML.Cluster;

namespace UnitMf.ML;

/// <summary>A process that lends its memory and cores to the jobs of a cluster.</summary>
public static class ClusterWorker
{
    /// <summary>Joins the cluster and works until the token is cancelled, then leaves it and returns.</summary>
    /// <param name="options">Where the cluster is.</param>
    /// <param name="cancellationToken">Stops the worker. Its jobs go on without it.</param>
    /// <exception cref="ArgumentException">The options are not valid.</exception>
    /// <exception cref="IOException">The worker could not join, or the others have declared it dead.</exception>
    public static async Task RunAsync(ClusterOptions options, CancellationToken cancellationToken = default)
    {
        try
        {
            await using Node node =
                await Node.StartAsync(options, isWorker: true, cancellationToken).ConfigureAwait(false);
            throw await node.Failure.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // That is how a worker is meant to end.
        }
    }
}
