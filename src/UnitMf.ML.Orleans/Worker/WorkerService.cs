using System.Collections.Concurrent;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace UnitMf.ML.Cluster;

/// <summary>Holds this worker's shares of jobs, and runs the calls to them.</summary>
internal sealed class WorkerService(
    GrainId id, Silo silo, ILoggerFactory loggers, IClusterMembershipService membership, IHostApplicationLifetime host)
    : GrainService(id, silo, loggers), IWorkerService
{
    private readonly ConcurrentDictionary<Guid, Session> _sessions = [];

    public override Task Start()
    {
        _ = Task.Run(CloseOrphansAsync);

        // Orleans does not stop the services of a silo that leaves in haste, and the process may go on.
        host.ApplicationStopping.Register(() => Task.WaitAll(_sessions.Keys.Select(Close)));
        return base.Start();
    }

    public Task<Greeting> Greet() => Task.FromResult(Greeting.Own);

    public Task Open(Guid share, SiloAddress coordinator) => Task.FromResult(_sessions.TryAdd(share, new(coordinator)));

    public Task<Answer?> Put(Guid share, long turn, int length, ReadOnlyMemory<byte> chunk)
    {
        // A share that is gone, or has missed a chunk or heard one twice, is as good as a lost worker.
        Session session = _sessions[share];
        ArgumentOutOfRangeException.ThrowIfNotEqual(turn, session.Turns++);

        // On a thread of its own, or the silo could not answer probes meanwhile.
        return session.Inbox.Add(chunk, length) is { } call
            ? Task.Factory.StartNew<Answer?>(
                () => session.Run(call), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : Task.FromResult<Answer?>(null);
    }

    public Task<Answer> Get(Guid share, int chunk) => Task.FromResult(_sessions[share].AnswerWith(chunk));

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
        private readonly Chunks _reply = new();

        public SiloAddress Coordinator => coordinator;

        public Inbox Inbox { get; } = new();

        public long Turns { get; set; }

        public Answer Run(ReadOnlyMemory<byte> call)
        {
            try
            {
                // A large call leaves several times its size behind, which the collector would let pile up.
                bool wasLarge = Math.Max(call.Length, _reply.Length) > 2 * Chunks.Size;
                _reply.Clear();
                if (wasLarge)
                {
                    GC.Collect();
                }

                Wire.Read<Call>(call.Span).Answer(_share, _reply);
                return AnswerWith(chunk: 0);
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

        public Answer AnswerWith(int chunk) => new(_reply.Length, _reply[chunk]);

        public void Dispose() => _share.Dispose();
    }
}
