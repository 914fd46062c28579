namespace UnitMf.ML.Cluster;

/// <summary>Tells a disk's refusal from other failures.</summary>
internal static class WriteFailure
{
    /// <summary>The refusal as a sentence, or null if the failure has another cause.</summary>
    public static string? Describe(Exception failure) => failure.GetBaseException() switch
    {
        // That is how .NET reports a file that outgrows what the file system or the process allows.
        ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" } =>
            "The file is larger than the system allows.",
        var cause and (IOException or UnauthorizedAccessException) => $"{cause.Message.TrimEnd('.')}.",
        _ => null,
    };
}
