using System.Diagnostics;

namespace UnitMf.ML.Cluster.Tests;

/// <summary>The sample in a process of its own, with its output at hand.</summary>
internal sealed class SampleProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly Task<string> _error;

    private SampleProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _error = _process.StandardError.ReadToEndAsync();
    }

    public static SampleProcess Start(params string[] arguments) => new(new(LocalWorker.Program, arguments));

    /// <summary>Starts a copy of the sample that lies in another folder.</summary>
    public static SampleProcess StartFrom(string folder, params string[] arguments) =>
        new(new(Path.Combine(folder, Path.GetFileName(LocalWorker.Program)), arguments));

    /// <summary>As on a disk that is nearly full, a write that takes a file past the limit fails.</summary>
    public static SampleProcess StartWithFileLimit(int bytes, params string[] arguments)
    {
        string script = $"trap '' XFSZ; ulimit -f {bytes / 512}; exec \"$0\" \"$@\"";
        var start = new ProcessStartInfo("sh", ["-c", script, LocalWorker.Program, .. arguments]);

        // Or else the runtime maps its code through a file, which the limit would hit too.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        return new(start);
    }

    public async Task WaitForLineAsync(string start, CancellationToken cancellation)
    {
        while (await _process.StandardOutput.ReadLineAsync(cancellation) is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
            {
                return;
            }
        }

        Assert.Fail($"It ended without saying '{start}'. {await _error}");
    }

    public async Task<(int ExitCode, string Output, string Error)> WaitForExitAsync(CancellationToken cancellation)
    {
        string output = await _process.StandardOutput.ReadToEndAsync(cancellation);
        await _process.WaitForExitAsync(cancellation);
        return (_process.ExitCode, output, await _error);
    }

    public async ValueTask DisposeAsync()
    {
        using (_process)
        {
            _process.Kill();
            await _process.WaitForExitAsync();
        }
    }
}
