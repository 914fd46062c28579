using System.Text.Json;

namespace UnitMf.ML.Cli.Tests.Commands;

/// <summary>The tool says what the data cannot answer.</summary>
public sealed class CautionTests : ToolTest
{
    private const string Groups = "2 separate groups that share no cell", FewCells = "Too little to go on";

    /// <summary>Two studios that share nobody, and one person with a single cell.</summary>
    private static readonly string s_studios = "user,item,value\n<kim>,north0,1\n" + string.Concat(
        from studio in new[] { "north", "south" }
        from user in Enumerable.Range(0, 9)
        from item in Enumerable.Range(0, 4)
        select $"{studio}{user},{studio}{item},0.{(user + (2 * item)) % 10}\n");

    [Fact]
    public void Training_warns_of_groups_once_and_tells_of_ids_with_few_cells()
    {
        Outcome outcome = Succeed("train", Save(s_studios), "--model", Model, "--json");

        Assert.Single(outcome.Error.Split('\n'), line => line.Contains(Groups, StringComparison.Ordinal));
        Assert.Matches($"Warning: .*{Groups}.*\n{FewCells}.*<kim>", outcome.Error);
        Assert.Equal(["separateGroups", "fewCells"], KindsIn(outcome));
    }

    [Fact]
    public void A_comparison_and_its_report_say_so_too_whichever_methods_take_part()
    {
        string page = In("report.html");

        Outcome outcome = Succeed("compare", Save(s_studios), "--methods", "mean", "--report", page, "--json");

        Assert.Matches($"Warning: .*{Groups}.*\n{FewCells}", outcome.Error);
        Assert.Equal(["separateGroups", "fewCells"], KindsIn(outcome));
        Assert.Matches($"(?s)cannot answer.*{Groups}.*{FewCells}.*&lt;kim&gt;", File.ReadAllText(page));
    }

    private static IEnumerable<string?> KindsIn(Outcome outcome) => JsonElement.Parse(outcome.Output)
        .GetProperty("cautions").EnumerateArray().Select(caution => caution.GetProperty("kind").GetString());
}
