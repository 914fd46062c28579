using System.Net;

namespace UnitMf.ML.Cluster;

/// <summary>
/// This process's place in a cluster. A silo can join only once, so when Redis loses the list of members, a new
/// <see cref="Node"/> takes the place of the old.
/// </summary>
internal sealed class Seat : IAsyncDisposable
{
    private readonly ClusterOptions _options;
    private readonly bool _isWorker;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly CancellationTokenSource _leaving = new();
    private Node _node;

    private Seat(ClusterOptions options, bool isWorker, Node node) =>
        (_options, _isWorker, _node) = (options, isWorker, node);

    public IPEndPoint EndPoint => _node.EndPoint;

    public Traffic Traffic { get; } = new();

    public static async Task<Seat> TakeAsync(ClusterOptions options, bool isWorker, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate(isWorker);
        Node node = await Node.StartAsync(options, options.Port, isWorker, cancellation).ConfigureAwait(false);
        return new(options, isWorker, node);
    }

    /// <summary>A node that takes part, which joins first if the last one's list is lost.</summary>
    /// <exception cref="IOException">This process is out of the cluster.</exception>
    public async Task<Node> GetNodeAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            while (_node.Failure.IsCompleted)
            {
                if (_node.Failure.Result is not ListLostException || _leaving.IsCancellationRequested)
                {
                    throw _node.Failure.Result;
                }

                using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _leaving.Token);
                await _node.DisposeAsync().ConfigureAwait(false);

                // By the same port, Orleans knows that the old silo is dead, should an old copy of the list name it.
                _node = await Node.StartAsync(_options, EndPoint.Port, _isWorker, either.Token).ConfigureAwait(false);
            }

            return _node;
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _leaving.CancelAsync().ConfigureAwait(false);
        await _turn.WaitAsync().ConfigureAwait(false);
        await _node.DisposeAsync().ConfigureAwait(false);
        _turn.Release();
    }
}
