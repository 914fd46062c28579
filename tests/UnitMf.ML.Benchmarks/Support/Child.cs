using System.Diagnostics;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>A whole process, measured from outside.</summary>
internal sealed record Child(double Seconds, long PeakBytes, string Output)
{
    public static string Self => PathOf(typeof(Child).Assembly.GetName().Name!);

    /// <summary>The program that was built from an assembly, and lies beside this one.</summary>
    public static string PathOf(string assembly) =>
        Path.Combine(AppContext.BaseDirectory, assembly + (OperatingSystem.IsWindows() ? ".exe" : ""));

    public static Child Run(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(milliseconds: 20))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        return process.ExitCode == 0
            ? new Child(Stopwatch.GetElapsedTime(start).TotalSeconds, peak, output.Result)
            : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }

    /// <summary>The highest working set so far; 0 once the process has ended.</summary>
    public static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
