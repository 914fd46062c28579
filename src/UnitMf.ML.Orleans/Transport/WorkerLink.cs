namespace UnitMf.ML.Cluster;

/// <summary>The coordinator's line to one worker's share of a job. Calls take turns, and block.</summary>
internal sealed class WorkerLink(Node node, SiloAddress address, Traffic traffic, CancellationToken cancellation)
    : IDisposable
{
    private static readonly TimeSpan s_lookAtMembers = TimeSpan.FromSeconds(1), s_closing = TimeSpan.FromSeconds(2);

    private readonly IWorkerService _worker = node.Workers[address];
    private readonly Guid _share = Guid.NewGuid();
    private readonly Lock _turn = new();
    private readonly Chunks _request = new();
    private long _turns;

    public string Name => address.Endpoint.ToString();

    public T Ask<T>(Call<T> call) => Wire.Read<T>(Exchange(call).Span);

    /// <exception cref="WorkerLostException">The worker or its share is gone.</exception>
    /// <exception cref="ArgumentException">The worker has found bad input.</exception>
    public ReadOnlyMemory<byte> Exchange(Call call)
    {
        lock (_turn)
        {
            // Another job may have replaced the node since the last call.
            if (node.Failure.IsCompleted)
            {
                throw node.Failure.Result;
            }

            if (_turns == 0)
            {
                Await(_worker.Open(_share, node.Workers.Self));
            }

            _request.Clear();
            Wire.Write(call, _request);
            Answer? answer = null;
            for (int chunk = 0; answer is null; chunk++)
            {
                answer = Await(_worker.Put(_share, _turns++, _request.Length, _request[chunk])).Result;
            }

            traffic.Add(call, _request.Length + (long)answer.Length);
            return answer switch
            {
                { Fault: null } => Collect(answer),
                { IsBadInput: true } => throw new ArgumentException(answer.Fault),
                _ => throw new InvalidOperationException($"The worker at {Name} failed: {answer.Fault}"),
            };
        }
    }

    /// <summary>Has the worker free its share, if it can still hear that.</summary>
    public void Dispose()
    {
        if (!node.Failure.IsCompleted)
        {
            Task.WaitAny([_worker.Close(_share)], s_closing);
        }
    }

    private ReadOnlyMemory<byte> Collect(Answer answer)
    {
        var inbox = new Inbox();
        ReadOnlyMemory<byte>? whole = inbox.Add(answer.Chunk, answer.Length);
        for (int chunk = 1; whole is null; chunk++)
        {
            whole = inbox.Add(Await(_worker.Get(_share, chunk)).Result.Chunk, answer.Length);
        }

        return whole.Value;
    }

    private TTask Await<TTask>(TTask task)
        where TTask : Task
    {
        while (Task.WaitAny([task, node.Failure], (int)s_lookAtMembers.TotalMilliseconds, cancellation) < 0
            && !node.Workers.IsDead(address))
        {
        }

        // A worker's own faults come as answers, so any exception is the transport's.
        return task.IsCompletedSuccessfully ? task
            : node.Failure.IsCompleted ? throw node.Failure.Result
            : throw new WorkerLostException($"The worker at {Name} is lost.", task.Exception?.InnerException);
    }
}

/// <summary>Counts the bytes of calls and answers.</summary>
internal sealed class Traffic
{
    private long _bytes;

    /// <summary>Is raised on the caller's thread, once a call has been answered.</summary>
    public event Action<Call>? Answered;

    public long Bytes => Interlocked.Read(ref _bytes);

    public void Add(Call call, long bytes)
    {
        Interlocked.Add(ref _bytes, bytes);
        Answered?.Invoke(call);
    }
}
