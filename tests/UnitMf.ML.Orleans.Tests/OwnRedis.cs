using System.Diagnostics;
using StackExchange.Redis;

namespace UnitMf.ML.Cluster.Tests;

/// <summary>A test that starts a Redis of its own.</summary>
public sealed class OwnRedisFactAttribute : FactAttribute
{
    public OwnRedisFactAttribute() => Skip = OwnRedis.Program is null ? "Put redis-server on the PATH." : null;
}

/// <summary>A Redis on loopback that a test may kill, and start again. It saves only when told to.</summary>
internal sealed class OwnRedis : IAsyncDisposable
{
    private readonly DirectoryInfo _folder;
    private int _port;
    private Process? _server;

    private OwnRedis(DirectoryInfo folder) => _folder = folder;

    public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "redis-server")).FirstOrDefault(File.Exists);

    public string Address => $"127.0.0.1:{_port}";

    public static async Task<OwnRedis> StartAsync(DirectoryInfo folder, CancellationToken cancellation)
    {
        // Below the ports that the system hands out, so that no connection takes this one while Redis is down.
        var redis = new OwnRedis(folder);
        do
        {
            redis._port = Random.Shared.Next(10_000, 20_000);
        }
        while (!await redis.TryStartAsync(cancellation));
        return redis;
    }

    public async Task RestartAsync(CancellationToken cancellation)
    {
        await KillAsync();
        Assert.True(await TryStartAsync(cancellation), $"Redis did not start again at {Address}.");
    }

    public async Task KillAsync()
    {
        using Process? server = Interlocked.Exchange(ref _server, null);
        server?.Kill();
        await (server?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async Task RunAsync(string command, params object[] arguments)
    {
        await using var client = await ConnectionMultiplexer.ConnectAsync($"{Address},allowAdmin=true");
        await client.GetDatabase().ExecuteAsync(command, arguments);
    }

    public async ValueTask DisposeAsync() => await KillAsync();

    /// <returns>False if the port is taken.</returns>
    private async Task<bool> TryStartAsync(CancellationToken cancellation)
    {
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{_port}", "--save", "", "--dir", _folder.FullName];
        _server = Process.Start(new ProcessStartInfo(Program!, arguments) { RedirectStandardOutput = true })!;
        List<string> log = [];
        while (await _server.StandardOutput.ReadLineAsync(cancellation) is { } line)
        {
            log.Add(line);
            if (line.Contains("Ready to accept connections", StringComparison.Ordinal))
            {
                return true;
            }
        }

        await KillAsync();
        Assert.Contains("already in use", string.Join('\n', log));
        return false;
    }
}
