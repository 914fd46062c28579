namespace UnitMf.ML.Tests.Support;

/// <summary>Finds the checkout, and the real data sets that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Fixtures { get; } = Path.Combine(Root, "tests", "UnitMf.ML.Tests", "Fixtures");

    public static string SharedData => RealData.Folder(Root);

    /// <summary>Why a test on real data cannot run here, or null if it can.</summary>
    public static string? SharedDataSkipReason =>
        RealData.IsAbsent(Root) ? "The real data sets are not in ../shared/data, and UNITMF_DATA is not set." : null;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "UnitMf.ML.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("Tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}

/// <summary>A fact that is skipped, visibly, where the real data sets are absent.</summary>
internal sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute() => Skip = Repository.SharedDataSkipReason;
}

/// <summary>A theory that is skipped, visibly, where the real data sets are absent.</summary>
internal sealed class SharedDataTheoryAttribute : TheoryAttribute
{
    public SharedDataTheoryAttribute() => Skip = Repository.SharedDataSkipReason;
}
