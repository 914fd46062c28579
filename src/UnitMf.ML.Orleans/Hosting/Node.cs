using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using StackExchange.Redis;

namespace UnitMf.ML.Cluster;

/// <summary>
/// This process as an Orleans silo. The coordinator is one too: a client would stall behind a frozen gateway.
/// </summary>
internal sealed class Node : IAsyncDisposable
{
    private static readonly TimeSpan s_joining = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan s_leaving = TimeSpan.FromSeconds(10), s_haste = TimeSpan.FromSeconds(1);

    private readonly IHost _host;
    private readonly Lifetime _lifetime = new();

    private Node(ClusterOptions options, int port, MutualTls? tls, bool isWorker)
    {
        EndPoint = new IPEndPoint(options.Address, port == 0 ? FreePort(options.Address) : port);
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.UseOrleans(silo =>
        {
            // No gateway: only silos can connect.
            silo.ConfigureEndpoints(EndPoint.Address, EndPoint.Port, gatewayPort: 0);
            silo.Configure<Orleans.Configuration.ClusterOptions>(
                cluster => cluster.ClusterId = cluster.ServiceId = options.Name);
            silo.Configure<ClusterMembershipOptions>(membership => membership.MaxJoinAttemptTime = s_joining);
            _ = options.Redis is null
                ? silo.UseDevelopmentClustering(options.Coordinator ?? EndPoint)
                : silo.UseRedisClustering(redis => redis.ConfigurationOptions = ParseRedis(options.Redis));
            tls?.Configure(silo);
            if (isWorker)
            {
                silo.AddGrainService<WorkerService>();
            }
        });
        builder.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(Node).Assembly));
        builder.Services.AddSingleton<WorkerDirectory>().AddSingleton<RedisWatch>();
        builder.Services.AddSingleton<IHostLifetime>(_lifetime).AddSingleton<IFatalErrorHandler>(_lifetime);
        if (options.LoggerFactory is { } loggers)
        {
            builder.Services.AddSingleton(loggers);
        }

        _host = builder.Build();
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>Is set once the silo has joined, and outlives its services.</summary>
    public WorkerDirectory Workers { get; private set; } = null!;

    /// <summary>Ends, with the reason, once this silo can no longer take part.</summary>
    public Task<ClusterException> Failure => _lifetime.Failure.Task;

    public static async Task<Node> StartAsync(
        ClusterOptions options, int port, bool isWorker, CancellationToken cancellation)
    {
        Node? node = null;
        try
        {
            MutualTls? tls = await MutualTls.CreateAsync(options, cancellation).ConfigureAwait(false);
            node = new Node(options, port, tls, isWorker);
            await node._host.StartAsync(cancellation).WaitAsync(cancellation).ConfigureAwait(false);
            node.Workers = node._host.Services.GetRequiredService<WorkerDirectory>();
            if (options.Redis is not null)
            {
                _ = node.WatchRedisAsync(options.RedisTimeout);
            }

            return node;
        }
        catch (Exception failure) when (failure is not ArgumentException)
        {
            if (node is not null)
            {
                await node.DisposeAsync().ConfigureAwait(false);
            }

            cancellation.ThrowIfCancellationRequested();
            throw new IOException(
                $"Could not join the cluster '{options.Name}' from {options.Address}: " +
                $"{failure.GetBaseException().Message} Check the address and port, that " +
                $"{(options.Redis is null ? "the coordinator" : "Redis")} runs, and that all have certificates " +
                "from one authority or none has.",
                failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        bool tookPart = _lifetime.Failure.TrySetResult(new ClusterException("This process has left the cluster."));

        // Saying goodbye only spares the others a wait, and there may be nobody left to hear it. A silo that is out of
        // the cluster is hardly waited for, unless its successor needs the port.
        using var goodbye = new CancellationTokenSource(tookPart ? s_leaving : TimeSpan.Zero);
        TimeSpan patience = tookPart || Failure.Result is ListLostException ? s_leaving : s_haste;
        await _host.StopAsync(goodbye.Token).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(_host.Dispose).WaitAsync(s_leaving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static ConfigurationOptions ParseRedis(string connection)
    {
        // With no back-off, all members learn at about the same time what has become of the list.
        var redis = ConfigurationOptions.Parse(connection);
        redis.ReconnectRetryPolicy = new LinearRetry((int)RedisWatch.Interval.TotalMilliseconds);
        return redis;
    }

    private static int FreePort(IPAddress address)
    {
        using var listener = new TcpListener(address, port: 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task WatchRedisAsync(TimeSpan timeout)
    {
        CancellationToken stopping = _host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        RedisWatch watch = _host.Services.GetRequiredService<RedisWatch>();
        _lifetime.Failure.TrySetResult(await watch.WaitForFailureAsync(timeout, stopping).ConfigureAwait(false));
    }

    /// <summary>
    /// The process is the caller's: by default the host would take over Ctrl-C, and Orleans would abort it.
    /// </summary>
    private sealed class Lifetime : IHostLifetime, IFatalErrorHandler
    {
        public TaskCompletionSource<ClusterException> Failure { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            Failure.TrySetResult(new ClusterException(
                $"This process is out of the cluster, perhaps after a long pause. Start it again. {context}",
                exception));
    }
}
