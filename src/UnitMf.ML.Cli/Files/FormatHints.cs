namespace UnitMf.ML.Cli.Files;

/// <summary>What the user has said about a file's format. Whatever is null is found from the file.</summary>
internal sealed record FormatHints(string? Encoding = null, char? Separator = null, string? Sheet = null);
