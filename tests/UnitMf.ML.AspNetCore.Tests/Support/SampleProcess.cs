using System.Collections.Concurrent;
using System.Diagnostics;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>samples/Service as a process of its own.</summary>
internal sealed class SampleProcess : ServiceClient, IDisposable
{
    private const string Listening = "Now listening on: ";

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly TaskCompletionSource<Uri> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private SampleProcess(string[] args)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "Service.dll");
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(dotnet, [program, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Hear;
        _process.ErrorDataReceived += Hear;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>Where it listens; null if it has ended.</summary>
    public Uri? Address => _address.Task.IsCompleted ? _address.Task.Result : null;

    public string Output => string.Join('\n', _lines);

    public int ExitCode => _process.ExitCode;

    /// <summary>Runs the sample until it listens or ends.</summary>
    public static async Task<SampleProcess> Start(params string[] args)
    {
        var sample = new SampleProcess(args);
        await Task.WhenAny(sample._address.Task, sample._process.WaitForExitAsync());
        if (sample.Address is { } address)
        {
            sample.Client.BaseAddress = new Uri($"http://127.0.0.1:{address.Port}");
        }

        return sample;
    }

    public static async Task Succeed(params string[] args)
    {
        using SampleProcess job = await Start(args);
        Assert.True(job.ExitCode == 0, job.Output);
    }

    /// <summary>Kills it, so that it has no chance to save anything.</summary>
    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        Client.Dispose();
    }

    private void Hear(object sender, DataReceivedEventArgs line)
    {
        _lines.Enqueue(line.Data ?? "");
        if (line.Data?.Split(Listening) is [_, string address])
        {
            _address.TrySetResult(new Uri(address));
        }
    }
}
