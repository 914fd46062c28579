using System.Diagnostics;

namespace UnitMf.ML.ClusterSample;

/// <summary>
/// A worker in a process of its own on this machine, which ends when its parent does, however that ends.
/// </summary>
internal sealed class LocalWorker(params string[] flags) : IAsyncDisposable
{
    public const string FollowsParent = "--follow-parent";

    /// <summary>The path of this program.</summary>
    public static string Program { get; } =
        Path.ChangeExtension(typeof(LocalWorker).Assembly.Location, OperatingSystem.IsWindows() ? ".exe" : null);

    public Process Process { get; } = Process.Start(
        new ProcessStartInfo(Program, ["worker", FollowsParent, .. flags]) { RedirectStandardInput = true })!;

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
