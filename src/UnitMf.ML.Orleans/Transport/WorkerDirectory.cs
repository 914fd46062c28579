using Orleans.Runtime.Services;

namespace UnitMf.ML.Cluster;

/// <summary>The other silos, as far as they are workers.</summary>
internal sealed class WorkerDirectory(
    IServiceProvider services, IClusterMembershipService membership, ILocalSiloDetails self)
    : GrainServiceClient<IWorkerService>(services)
{
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(10);

    public SiloAddress Self => self.SiloAddress;

    public IWorkerService this[SiloAddress worker] => GetGrainService(worker);

    /// <summary>Whether a silo that was a member has been declared dead, or is no longer listed at all.</summary>
    public bool IsDead(SiloAddress silo) =>
        membership.CurrentSnapshot.GetSiloStatus(silo) is SiloStatus.Dead or SiloStatus.None;

    /// <summary>Those that answer now. One that has just died stays a member for some seconds.</summary>
    public async Task<(SiloAddress Address, Greeting Greeting)[]> FindAsync(CancellationToken cancellation)
    {
        (SiloAddress Address, Task<Greeting> Greeting)[] asked =
        [
            .. from member in membership.CurrentSnapshot.Members.Values
               where member.Status == SiloStatus.Active && !member.SiloAddress.Equals(Self)
               orderby member.SiloAddress
               select (member.SiloAddress, this[member.SiloAddress].Greet().WaitAsync(s_patience, cancellation)),
        ];
        await Task.WhenAll(asked.Select(each => (Task)each.Greeting))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return
        [
            .. from each in asked
               where each.Greeting.IsCompletedSuccessfully
               select (each.Address, each.Greeting.Result),
        ];
    }
}
