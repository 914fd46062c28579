using System.Globalization;
using System.Text.Json;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using UnitMf.ML.Cli.Report;

namespace UnitMf.ML.Cli.Tests.Report;

public sealed class ReportTests : ToolTest
{
    [Fact]
    public void The_page_has_every_part_and_refers_to_nothing_outside()
    {
        IDocument page = Report(Claims, "--methods", "smf");

        Assert.Equal("SMF is best, and beats simple biases by more than the noise.", Texts(page, ".verdict h2")[0]);
        Assert.Equal(["160", "14", "1,208", "53.9%"], Texts(page, ".tiles dd")[..4]);
        Assert.Matches(@"^0\.\d{4} ±0\.\d{4}$", Texts(page, ".best td")[2]);
        Assert.Equal(8, page.QuerySelectorAll("figure > svg").Length);
        Assert.Equal(3, page.QuerySelectorAll("table.heat").Length);

        Assert.Empty(page.QuerySelectorAll("script, [src], [href]:not([href='data:,'])"));
        Assert.DoesNotMatch(@"url\((?!#)|@import|NaN", page.DocumentElement.OuterHtml);
        Assert.DoesNotContain(Repository.Root, page.DocumentElement.OuterHtml);
        Assert.Distinct(page.QuerySelectorAll("[id]").Select(element => element.Id));
    }

    [Fact]
    public void The_heat_map_shows_the_trained_models_scores_and_marks_the_known_cells()
    {
        IElement map = Report(Save(Example.Plain), "--methods", "biases").QuerySelector("table.heat")!;
        Succeed("train", Save(Example.Plain), "--model", Model, "--method", "biases");
        var scores = Succeed("predict", Save(Example.Pairs), "--model", Model).Records
            .ToDictionary(fields => $"{fields[1]}, {fields[0]}", fields => Number(fields[2]));
        string[][] Tips(string selector) =>
            [.. map.QuerySelectorAll(selector).Select(cell => cell.GetAttribute("title")!.Split(": "))];

        Assert.Equal(scores.Count, Tips("tbody td").Length);
        Assert.All(Tips("tbody td"), tip => Assert.Equal(scores[tip[0]], Number(tip[1]), 0.0051));
        Assert.Equal(Example.Cells.Select(c => $"{c.Item}, {c.User}").Order(), Tips(".dot").Select(t => t[0]).Order());
    }

    [Fact]
    public void The_page_shows_coverage_names_the_skills_and_says_whose_pairs_it_measured()
    {
        IDocument page = Report(Claims, "--methods", "mf");
        IElement intervals =
            page.QuerySelectorAll("figure").Single(each => each.TextContent.Contains("Intervals of SMF"));
        double[][] rows = [.. intervals.QuerySelectorAll("tbody tr")
            .Select(row => row.Children.Select(cell => Number(cell.TextContent.TrimEnd('%'))).ToArray())];

        Assert.Equal([50, 80, 90, 95], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(row[0], row[1], tolerance: 4));
        Assert.Contains("fx, cloth", Texts(page, ".heat th"));
        Assert.Contains("pairs that somebody chose", Texts(page, ".verdict")[0]);
    }

    [Theory, InlineData("smf,mean", "SMF Biases", false), InlineData("smf,nmf", "SMF NMF", false)]
    [InlineData("lmf,bmf", "BMF LMF", true)]
    public void The_verdict_says_whether_the_runner_up_is_level(string methods, string leaders, bool isLevel)
    {
        JsonElement verdict =
            JsonElement.Parse(Succeed("compare", Claims, "--methods", methods, "--json").Output).GetProperty("verdict");
        string runnerUp = verdict.GetProperty("runnerUp").GetProperty("name").GetString()!;
        string[] found = [verdict.GetProperty("best").GetString()!, runnerUp];

        // Of two that are level, the processor's rounding picks the winner.
        Assert.Equal(leaders.Split(' '), isLevel ? [.. found.Order()] : found);
        Assert.Equal(isLevel, verdict.GetProperty("isLevelWithRunnerUp").GetBoolean());
        Assert.Equal(isLevel, verdict.GetProperty("headline").GetString()!.Contains($"level with {runnerUp}"));
    }

    [Fact]
    public void Ids_stay_text()
    {
        string data = Example.Plain.Replace("ana,", "<script>x</script>,").Replace(",fx,", ",a\"><img src=x>&amp;{0},");
        IDocument page = Report(Save(data), "--methods", "emf");

        Assert.Empty(page.QuerySelectorAll("script, img"));
        Assert.Contains("<script>x</script>", Texts(page, ".heat th"));
        Assert.Contains("a\"><img src=x>&amp;{0}", Texts(page, ".heat th"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Constant_data_gets_a_page_that_claims_no_gain(int value)
    {
        string data = Example.Csv("user,item,value", c => $"{c.User},{c.Item},{value}");
        IDocument page = Report(Save(data), "--folds", "2");
        Assert.Empty(page.QuerySelectorAll(".verdict.clear"));
        Assert.DoesNotMatch("NaN|Infinity|xception", page.DocumentElement.OuterHtml);
    }

    [Fact]
    public void Pure_noise_gives_no_verdict_of_a_gain()
    {
        var random = new Random(5);
        var rows = Enumerable.Range(0, 600).Select(n => new object[] { n / 10, n % 10, random.NextDouble() });
        string file = Save(Example.Join([["user", "item", "value"], .. rows]));
        Assert.Matches("does not beat|biases are best", Succeed("compare", file, "--methods", "smf,emf,mean").Output);
    }

    [Fact]
    public void The_noise_margin_is_students_with_room_for_shared_cells() =>
        Assert.Equal(2.776 * 1.5 * 0.01, ComparisonVerdict.Margin(standardError: 0.01, folds: 5), 1e-5);

    [Fact]
    public void Calibration_averages_cells_of_like_score()
    {
        CalibrationBin[] bins = Findings.Calibrate(Enumerable.Range(0, 20).Reverse().Select(n => (n / 20.0, n % 2.0)));
        Assert.Equal(10, bins.Length);
        Assert.Equal(0.025, bins[0].Score, 1e-12);
        Assert.Equal(0.5, bins[0].Value, 1e-12);
        Assert.Equal(0.5, bins[0].StandardError, 1e-12);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[] Texts(IDocument page, string selector) =>
        [.. page.QuerySelectorAll(selector).Select(element => element.TextContent)];

    private IHtmlDocument Report(string file, params string[] flags)
    {
        Succeed(["compare", file, "--report", In("report.html"), .. flags]);
        return new HtmlParser().ParseDocument(File.ReadAllText(In("report.html")));
    }
}
