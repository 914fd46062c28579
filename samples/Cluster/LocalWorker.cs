using System.Diagnostics;

namespace UnitMf.ML.ClusterSample;

/// <summary>
/// A worker in a process of its own on this machine, which ends when its parent does, however that ends.
/// </summary>
internal sealed class LocalWorker(params string[] flags) : IAsyncDisposable
{
    public const string FollowsParent = "--follow-parent";

    public Process Process { get; } = Start(["worker", FollowsParent, .. flags]);

    /// <summary>Starts this program again.</summary>
    public static Process Start(string[] arguments, bool readsOutput = false) => Process.Start(
        new ProcessStartInfo(
            Path.ChangeExtension(typeof(LocalWorker).Assembly.Location, OperatingSystem.IsWindows() ? ".exe" : null),
            arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = readsOutput,
        })!;

    /// <summary>In the worker: its standard input closes when the parent lets go of it, or dies.</summary>
    public static void CancelWithParent(CancellationTokenSource stop) => new Thread(() =>
    {
        Console.In.ReadToEnd();
        stop.Cancel();
    })
    { IsBackground = true }.Start();

    public async ValueTask DisposeAsync()
    {
        using (Process)
        {
            Process.StandardInput.Close();
            await Process.WaitForExitAsync();
        }
    }
}
