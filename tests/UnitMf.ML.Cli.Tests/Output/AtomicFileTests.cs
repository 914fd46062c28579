using System.Runtime.Versioning;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Tests.Output;

public sealed class AtomicFileTests : ToolTest
{
    [Fact]
    public void A_failure_midway_leaves_the_old_file_and_nothing_else()
    {
        var file = AtomicFile.Prepare(Save("old", "model.zip"));
        Assert.Throws<IOException>(() => file.WriteText(
            writer =>
            {
                writer.Write("half");
                writer.Flush();
                throw new IOException("The disk is full.");
            },
            CancellationToken.None));
        AssertUntouched();
    }

    [Fact]
    public void Ctrl_C_midway_cleans_up_at_once_and_leaves_the_old_file()
    {
        using var ctrlC = new CancellationTokenSource();
        var file = AtomicFile.Prepare(Save("old", "model.zip"));
        Assert.Throws<OperationCanceledException>(() => file.WriteText(
            writer =>
            {
                writer.Write("half");
                ctrlC.Cancel();
                AssertUntouched();
            },
            ctrlC.Token));
        AssertUntouched();
    }

    [Fact]
    public void Training_that_fails_or_is_interrupted_leaves_the_old_model()
    {
        Save("old", "model.zip");
        string[] train = ["train", "-", "--model", Model];
        Assert.Equal(1, Run(train, Bytes.Utf8(Example.Plain + "a,b,7\n")).ExitCode);
        Assert.Equal(130, Run(train, Bytes.Utf8(Example.Plain), new CancellationToken(canceled: true)).ExitCode);
        AssertUntouched();
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void A_link_stays_a_link_and_a_private_file_stays_private()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(Save("old", "model.zip"), Private);
        File.CreateSymbolicLink(In("current.zip"), "model.zip");

        AtomicFile.Prepare(In("current.zip")).WriteText(writer => writer.Write("new"), CancellationToken.None);
        Assert.Equal(("new", Private), (File.ReadAllText(Model), File.GetUnixFileMode(Model)));
        Assert.Equal("model.zip", new FileInfo(In("current.zip")).LinkTarget);
    }

    private void AssertUntouched()
    {
        Assert.Equal([Model], Directory.GetFiles(Folder));
        Assert.Equal("old", File.ReadAllText(Model));
    }

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no file modes." : null;
    }
}
