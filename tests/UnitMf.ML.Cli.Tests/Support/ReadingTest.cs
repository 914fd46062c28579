using System.CommandLine;
using System.Globalization;
using UnitMf.ML.Cli.Commands;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;

namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>Compares files by their cells, or by the scores of the models that they give.</summary>
public abstract class ReadingTest : ToolTest
{
    protected static string Fixture(params string[] names) =>
        Path.Combine([Repository.Root, "tests", "UnitMf.ML.Cli.Tests", "Fixtures", .. names]);

    protected static string Export(string name) => Fixture("exports", name);

    /// <summary>Reads a file as the commands do, for a model if one is named.</summary>
    private protected static (Cell[] Cells, string Said) Read(string path, string flags = "", string? model = null) =>
        Read(path, Split(flags), model);

    /// <inheritdoc cref="Read(string, string, string?)"/>
    private protected static (Cell[] Cells, string Said) Read(string path, string[] flags, string? model = null)
    {
        var data = new DataFlags();
        var command = new Command("read") { data.Input.File };
        data.Options.ToList().ForEach(command.Add);
        using var said = new StringWriter();
        ParseResult parsed = command.Parse([path, .. flags]);
        Assert.Empty(parsed.Errors);
        var call = new Invocation(parsed, new Terminal(Stream.Null, said, said), default);
        return (data.Load(call, model is null ? null : ModelFile.Load(model)).Data.Cells, said.ToString());
    }

    /// <summary>Checks a file's cells, in any order, against a list such as "ana fx .5, bo fx 1".</summary>
    protected static void AssertCells(string path, string flags, string cells, string said = "", string? model = null)
    {
        (Cell[] found, string message) = Read(path, flags, model);

        Assert.Equal(ListOf(cells), ListOf(found));
        Assert.Contains(said, message);
    }

    /// <summary>A list such as "ana fx .5, bo fx 1", in a form to compare.</summary>
    protected static (string Pair, double Value)[] ListOf(string cells) =>
    [
        .. (from cell in cells.Split(", ")
            let space = cell.LastIndexOf(' ')
            select (cell[..space], Math.Round(double.Parse(cell[space..], CultureInfo.InvariantCulture), 6))).Order(),
    ];

    private protected static (string Pair, double Value)[] ListOf(Cell[] cells) =>
        [.. cells.Select(cell => ($"{cell.User} {cell.Item}", Math.Round(cell.Label, 6))).Order()];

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
