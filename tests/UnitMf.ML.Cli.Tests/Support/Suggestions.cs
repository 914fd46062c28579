using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Commands;

namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>Takes the flags out of a message as a person would, and has a real shell split them.</summary>
internal static partial class Suggestions
{
    private static readonly HashSet<string> Switches =
        [.. new DataFlags().Options.Where(flag => flag.Arity.Equals(ArgumentArity.Zero)).Select(flag => flag.Name)];

    /// <summary>The arguments of each run of flags. A flag that is named without its value cannot be pasted.</summary>
    public static IEnumerable<string[]> In(string message) =>
        from run in Run().Matches(message)
        let flags = run.Groups["flag"].Captures.Select(flag => flag.Value)
            .Where(flag => Switches.Contains(flag) || flag.AsSpan().ContainsAny(' ', '=')).ToArray()
        where flags.Length > 0
        select SplitInShell(string.Join(' ', flags));

    private static string[] SplitInShell(string flags)
    {
        var start = new ProcessStartInfo("sh", ["-c", $@"printf '%s\0' {flags}"])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
        using Process shell = Process.Start(start)!;
        return shell.StandardOutput.ReadToEnd().Split('\0')[..^1];
    }

    [GeneratedRegex(
        @"((?<=\s)(?<flag>--[a-z][a-z-]+" +
        @"([ =](""[^""]*""|('[^']*'|\\')+|[-0-9][-0-9.]*(?<=[0-9])|point|comma|[dmy]{3}\b))?) ?)+",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Run();
}
