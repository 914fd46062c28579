using System.Diagnostics;

namespace UnitMf.ML.Cluster;

/// <summary>Waits for a job's workers, at its start and after each loss.</summary>
internal sealed class Recruiter(Seat seat, ClusterJob job)
{
    /// <summary>How long the workers get to join a new list. The first one back could not hold all cells.</summary>
    private static readonly TimeSpan s_rejoining = TimeSpan.FromSeconds(30);

    private Node? _lastNode;
    private int _mostFound;

    /// <summary>The workers that answer, and the node that reaches them.</summary>
    /// <exception cref="TimeoutException">Too few came.</exception>
    public (Node Node, (SiloAddress Address, Greeting Greeting)[] Workers) Recruit(CancellationToken cancellation)
    {
        int needed = _lastNode is null ? job.Workers : 1;
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            Node node = seat.GetNodeAsync(cancellation).GetAwaiter().GetResult();
            (SiloAddress Address, Greeting Greeting)[] found =
                node.Workers.FindAsync(cancellation).GetAwaiter().GetResult();
            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            bool moreMayRejoin = node != _lastNode && found.Length < _mostFound && waited < s_rejoining;
            if (found.Length >= needed && !moreMayRejoin)
            {
                Array.ForEach(found, worker => CheckVersion(worker.Address, worker.Greeting));
                (_lastNode, _mostFound) = (node, Math.Max(_mostFound, found.Length));
                return (node, found);
            }

            if (waited >= job.WorkerTimeout && !moreMayRejoin)
            {
                throw new TimeoutException(
                    $"{found.Length} of {needed} workers answered within {job.WorkerTimeout}. Start more, with this " +
                    "cluster's Name and certificates from its authority; or raise WorkerTimeout.");
            }

            cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(200));
        }
    }

    private static void CheckVersion(SiloAddress worker, Greeting greeting)
    {
        if (greeting.Version != Greeting.Own.Version)
        {
            throw new InvalidOperationException(
                $"The worker at {worker.Endpoint} has UnitMf.ML {greeting.Version}, and this process has " +
                $"{Greeting.Own.Version}. Install the same version on all members.");
        }
    }
}
