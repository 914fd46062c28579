using System.Diagnostics;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace UnitMf.ML.Cluster;

/// <summary>
/// Checks that Redis still keeps the list of members. Orleans would go on without it for ever, though nobody could then
/// find this silo, or declare another dead.
/// </summary>
internal sealed class RedisWatch(IMembershipTable list, IClusterMembershipService membership, ILocalSiloDetails self)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(30);

    /// <summary>Ends, with the reason, once the list is lost or Redis has failed for the given time.</summary>
    public async Task<ClusterException> WaitForFailureAsync(TimeSpan timeout, CancellationToken cancellation)
    {
        long? failingSince = null;
        while (true)
        {
            await Task.Delay(Interval, cancellation).ConfigureAwait(false);
            try
            {
                if (!await IsListKeptAsync(cancellation).WaitAsync(s_patience, cancellation).ConfigureAwait(false))
                {
                    return new ListLostException();
                }

                failingSince = null;
            }
            catch (Exception failure) when (!cancellation.IsCancellationRequested)
            {
                if (Stopwatch.GetElapsedTime(failingSince ??= Stopwatch.GetTimestamp()) >= timeout)
                {
                    return Explain(failure, timeout);
                }
            }
        }
    }

    private static ClusterException Explain(Exception failure, TimeSpan timeout) => new(
        (failure is RedisServerException
            ? $"Redis has refused to keep the list of members for {timeout} ({failure.Message})"
            : $"Redis has not answered for {timeout}") +
        ", so this process has left the cluster. Restore Redis and start the process again, or raise RedisTimeout.",
        failure);

    private async Task<bool> IsListKeptAsync(CancellationToken cancellation)
    {
        long known = membership.CurrentSnapshot.Version.Value;
        MembershipTableData kept;
        try
        {
            kept = await list.ReadRowAsync(self.SiloAddress, cancellation).ConfigureAwait(false);
        }
        catch (RedisClusteringException)
        {
            // There is no list at all, and a silo cannot stop in good order without one to sign off from.
            await list.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation).ConfigureAwait(false);
            return false;
        }

        // Newcomers have started another list, or Redis has come back with an old copy.
        if (kept.Members.Count == 0 || kept.Version.Version < known)
        {
            return false;
        }

        // A Redis that is out of memory or disk can still be read, but would record no death.
        var alive = new MembershipEntry { SiloAddress = self.SiloAddress, IAmAliveTime = DateTime.UtcNow };
        await list.UpdateIAmAliveAsync(alive, cancellation).ConfigureAwait(false);
        return true;
    }
}
