using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace UnitMf.ML.Cluster;

/// <summary>Holds this worker's shares of jobs, and runs the calls to them.</summary>
internal sealed class WorkerService(GrainId id, Silo silo, ILoggerFactory loggers, IClusterMembershipService membership)
    : GrainService(id, silo, loggers), IWorkerService
{
    private readonly ConcurrentDictionary<Guid, Session> _sessions = [];

    public override Task Start()
    {
        _ = Task.Run(CloseOrphansAsync);
        return base.Start();
    }

    public override async Task Stop()
    {
        await Task.WhenAll(_sessions.Keys.Select(Close));
        await base.Stop();
    }

    public Task<Greeting> Greet() => Task.FromResult(Greeting.Own);

    public Task Open(Guid share, SiloAddress coordinator) => Task.FromResult(_sessions.TryAdd(share, new(coordinator)));

    public Task Put(Guid share, ReadOnlyMemory<byte> chunk) => _sessions[share].Request.WriteAsync(chunk).AsTask();

    public async Task<Answer> Run(Guid share, long turn, ReadOnlyMemory<byte> chunk)
    {
        // A share that is gone, or has missed a call or heard one twice, is as good as a lost worker.
        Session session = _sessions[share];
        ArgumentOutOfRangeException.ThrowIfNotEqual(turn, session.Turns++);
        await Put(share, chunk);

        // On a thread of its own, or the silo could not answer probes meanwhile.
        return await Task.Factory.StartNew(
            session.Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Task<Immutable<ReadOnlyMemory<byte>>> Get(Guid share, int offset) =>
        Task.FromResult(_sessions[share].ChunkAt(offset).AsImmutable());

    public Task Close(Guid share)
    {
        if (_sessions.TryRemove(share, out Session? session))
        {
            session.Dispose();
        }

        return Task.CompletedTask;
    }

    private async Task CloseOrphansAsync()
    {
        await foreach (ClusterMembershipSnapshot members in membership.MembershipUpdates)
        {
            await Task.WhenAll(
                from each in _sessions
                where members.GetSiloStatus(each.Value.Coordinator) == SiloStatus.Dead
                select Close(each.Key));
        }
    }

    /// <summary>A share, with the bytes of its current call.</summary>
    private sealed class Session(SiloAddress coordinator) : IDisposable
    {
        private readonly Share _share = new();
        private MemoryStream _reply = new();

        public SiloAddress Coordinator => coordinator;

        public MemoryStream Request { get; private set; } = new();

        public long Turns { get; set; }

        public Answer Run()
        {
            try
            {
                Call call = Wire.Read<Call>(Bytes(Request).Span);
                (Request, _reply) = (Empty(Request), Empty(_reply));
                call.Answer(_share, _reply);
                return new Answer((int)_reply.Length, ChunkAt(0));
            }
            catch (ArgumentException badInput)
            {
                return new Answer(0, default, badInput.Message, IsBadInput: true);
            }
            catch (OutOfMemoryException)
            {
                return new Answer(0, default, "It has too little memory for its share. Add workers.");
            }
            catch (Exception bug) when (bug is not OperationCanceledException)
            {
                return new Answer(0, default, bug.ToString());
            }
        }

        public ReadOnlyMemory<byte> ChunkAt(int offset) =>
            Bytes(_reply).Slice(offset, (int)Math.Min(IWorkerService.ChunkSize, _reply.Length - offset));

        public void Dispose() => _share.Dispose();

        private static ReadOnlyMemory<byte> Bytes(MemoryStream stream) => stream.GetBuffer().AsMemory(0, (int)stream.Length);

        /// <summary>Keeps the memory for a sweep's messages, but not for the rare large one.</summary>
        private static MemoryStream Empty(MemoryStream used)
        {
            used.SetLength(0);
            return used.Capacity <= 4 * IWorkerService.ChunkSize ? used : new();
        }
    }
}
