namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>Compares files by the scores of the models that they give.</summary>
public abstract class ReadingTest : ToolTest
{
    /// <returns>The line in which the tool says how it read <paramref name="other"/>.</returns>
    protected string AssertSameModel(string clean, byte[] other, string flags = "")
    {
        string expected = Train(Bytes.Utf8(clean), "", out _);
        Assert.Equal(expected, Train(other, flags, out string reading));
        Assert.DoesNotContain('\n', reading);
        return reading;
    }

    protected string AssertSameModel(string clean, string other, string flags = "") =>
        AssertSameModel(clean, Bytes.Utf8(other), flags);

    /// <summary>Checks that training fails, with a message that names the file and has every part.</summary>
    protected void AssertRefused(byte[] file, string flags, params string[] parts)
    {
        string message = Refuse(["train", Save(file), "--model", Model, .. Split(flags)]);
        Assert.All(parts.Append("data.csv"), part => Assert.Contains(part, message));
        Assert.False(File.Exists(Model));
    }

    private string Train(byte[] file, string flags, out string reading)
    {
        reading = Succeed(["train", Save(file), "--model", Model, "--rank", "2", .. Split(flags)]).Error;
        Outcome scored = Succeed("predict", Save(Example.Pairs, "pairs.csv"), "--model", Model);
        Assert.DoesNotContain("not know", scored.Error);
        return scored.Output;
    }
}
