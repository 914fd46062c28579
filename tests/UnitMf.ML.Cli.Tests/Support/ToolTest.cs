using System.Text;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>What a run of the tool left behind.</summary>
public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The fields of each line of output below the header, for CSV without quotes.</summary>
    public string[][] Records => [.. Output.TrimEnd('\n').Split('\n').Skip(1).Select(line => line.Split(','))];
}

/// <summary>Gives each test a folder of its own, and runs the tool in this process.</summary>
public abstract class ToolTest : IDisposable
{
    protected static string Claims { get; } = Path.Combine(Repository.Root, "samples", "data", "claims.csv");

    protected static string Weekly { get; } = Path.Combine(Repository.Root, "samples", "data", "claims-weekly.csv");

    protected string Folder { get; } = Directory.CreateTempSubdirectory("unitmf-").FullName;

    protected string Model => In("model.zip");

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Outcome Run(string[] args, byte[]? input = null, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(new MemoryStream(input ?? []), output, error);
        int exitCode = Tool.RunAsync(args, terminal, cancellation).GetAwaiter().GetResult();
        return new Outcome(exitCode, output.ToString().ReplaceLineEndings("\n"), error.ToString().TrimEnd());
    }

    protected static Outcome Succeed(params string[] args)
    {
        Outcome outcome = Run(args);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }

    /// <summary>Runs a user's mistake, checks that it gets a message and no result, and returns the message.</summary>
    protected static string Refuse(params string[] args)
    {
        Outcome outcome = Run(args);
        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Empty(outcome.Output);
        Assert.Contains("Error: ", outcome.Error);
        Assert.DoesNotContain("Exception", outcome.Error);
        return outcome.Error;
    }

    protected static string[] Split(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    protected string In(string name) => Path.Combine(Folder, name);

    protected string Save(string text, string name = "data.csv") => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] bytes, string name = "data.csv")
    {
        File.WriteAllBytes(In(name), bytes);
        return In(name);
    }
}
