namespace UnitMf.ML.Tests.Support;

/// <summary>Finds the real data sets, for tests and benchmarks alike. They are not in the repository.</summary>
internal static class RealData
{
    /// <summary>The folder that <c>UNITMF_DATA</c> names, or null if it names none.</summary>
    private static string? Named => Environment.GetEnvironmentVariable("UNITMF_DATA") is { Length: > 0 } named
        ? named
        : null;

    /// <summary>Whether there is no data, and none was asked for. A wrong <c>UNITMF_DATA</c> is an error.</summary>
    public static bool IsAbsent(string checkout) => Named is null && !Directory.Exists(PathIn(checkout));

    /// <summary>The folder of the data sets. A relative <c>UNITMF_DATA</c> starts at the checkout's root.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    public static string Folder(string checkout)
    {
        string path = PathIn(checkout);
        return Directory.Exists(path)
            ? path
            : throw new DirectoryNotFoundException(
                $"{path} {(File.Exists(path) ? "is a file" : "does not exist")}. "
                + "Set UNITMF_DATA to the folder of the real data sets, or unset it to use ../shared/data.");
    }

    private static string PathIn(string checkout) => Path.GetFullPath(Named ?? "../shared/data", checkout);
}
