using System.Text;

namespace UnitMf.ML.Cluster.Tests;

public sealed class VersionTests : ClusterTest
{
    [RedisFact]
    public async Task A_worker_of_another_version_ends_the_job_with_both_versions_and_the_cure()
    {
        string ours = Greeting.Own.Version, theirs = $"X{ours[1..]}";
        await using var worker = SampleProcess.StartFrom(CopySampleAs(theirs), ["worker", .. InRedis]);

        (int exitCode, _, string error) =
            await RunSampleAsync(["train", Cells(), "--workers", "1", "--model", In("model.zip"), .. InRedis]);

        Assert.Equal(1, exitCode);
        Assert.StartsWith("Error: The worker at", error);
        Assert.EndsWith(
            $"has UnitMf.ML {theirs}, and this process has {ours}. Install the same version on all members.",
            error.TrimEnd());
    }

    /// <summary>Copies the sample, and overwrites the library's version with a text of the same length.</summary>
    private string CopySampleAs(string version)
    {
        string original = Path.GetDirectoryName(LocalWorker.Program)!, copy = In("other");
        foreach (string file in Directory.GetFiles(original, "*", SearchOption.AllDirectories))
        {
            var target = new FileInfo(Path.Combine(copy, Path.GetRelativePath(original, file)));
            target.Directory!.Create();
            File.Copy(file, target.FullName);
        }

        // An attribute's text is stored as UTF-8, after its length.
        string library = Path.Combine(copy, "UnitMf.ML.dll");
        byte[] bytes = File.ReadAllBytes(library);
        int start = bytes.AsSpan().IndexOf([(byte)version.Length, .. Encoding.UTF8.GetBytes(Greeting.Own.Version)]);
        Assert.True(start >= 0, "The library does not hold its version.");
        Encoding.UTF8.GetBytes(version, bytes.AsSpan(start + 1));
        File.WriteAllBytes(library, bytes);
        return copy;
    }
}
