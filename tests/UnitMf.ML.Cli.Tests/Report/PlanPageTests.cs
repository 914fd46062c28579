using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using UnitMf.ML.Cli.Report;

namespace UnitMf.ML.Cli.Tests.Report;

public sealed class PlanPageTests : ToolTest
{
    private const string Odd = "<script>007</script>";

    [Fact]
    public void Each_person_has_their_rate_record_move_and_next_best_under_their_item()
    {
        Succeed("train", Claims, "--model", Model);
        UnitMfModelParameters model = new MLContext().Model.LoadUnitMfModel(Model);
        string[] users = [.. model.Users.Take(14), Odd];
        (string User, string Item)[] previous = [.. users[..9].Select(user => (user, "fx"))];
        AssignmentPlan plan = model.Assign(
            new Dictionary<string, int> { ["lighting"] = 6, ["fx"] = 6 },
            new()
            {
                Users = users,
                PreviousPlan = previous,
                MoveCost = 0.02,
                FixedPairs = [(Odd, "fx")],
                FindAlternatives = true,
            });

        IDocument page = Page(
            "lighting,6\nfx,6", "--users", string.Join(',', users), "--fixed", Save($"{Odd},fx", "fixed.csv"),
            "--previous", Save(string.Concat(previous.Select(pair => $"{pair.User},fx\n")), "before.csv"),
            "--move-cost", "0.02");

        IElement[] lines = [.. page.QuerySelectorAll(".plan tbody tr")];
        Assert.Equal(12, lines.Length);
        Assert.All(plan.Placements.Zip(lines), each =>
        {
            Placement placed = each.First;
            string[] cells = [.. each.Second.Children.Select(cell => cell.TextContent)];
            (float score, float lower, float upper) = placed.Interval!.Value;
            bool wasThere = previous.Contains((placed.User, placed.Item));
            Assert.Equal(placed.Item, each.Second.Closest("section")!.QuerySelector("h2")!.TextContent);
            Assert.Equal([placed.User, $"{100 * score:F0}% {100 * lower:F0}% to {100 * upper:F0}%"], cells[..2]);
            Assert.StartsWith(
                model.GetRecord(placed.User, placed.Item)?.ToString() ?? (wasThere ? "No results yet" : "Never worked"),
                cells[2]);
            Assert.Equal(placed.IsMove ? "Moves from fx" : wasThere ? "Stays" : "New to the plan", cells[3]);
            Assert.StartsWith(placed.Alternative?.NextBestUser ?? "–", cells[4]);
            Assert.Equal(
                placed.Alternative?.IsTossUp == true, cells[5].StartsWith("Toss-up", StringComparison.Ordinal));
        });
        Assert.NotEmpty(page.QuerySelectorAll(".tag"));
        Assert.Equal(plan.UnplacedUsers, page.QuerySelectorAll(".people bdi").Select(user => user.TextContent));
        Assert.Empty(page.QuerySelectorAll("script, [src], [href]:not([href='data:,'])"));
        Assert.DoesNotMatch("threshold|sigma|posterior|NaN|" + Folder, page.Body!.TextContent);
    }

    [Theory]
    [InlineData("a,1\nb,1", "", "ana", "It is their best fit. Any other choice loses at least 50 percentage points.")]
    [InlineData("a,1\nb,1", "", "ben", "Their rate would be higher in a (70%), but they are needed more here.")]
    [InlineData("a,2\nb,2", "--previous before.csv --move-cost 0.2", "ben", "but that is not worth a move.")]
    [InlineData("item,places,minimum\nb,2,2", "", "ana", "Without them here, a minimum could not be met.")]
    [InlineData("a,2\nc,2", "", "ben", "Toss-up The plan is about as good with them in ")]
    [InlineData("b,2\nnew,2", "--untried-per-item 0", "ana", "but it takes no more people who are new to it.")]
    public void Reasons_are_in_plain_words(string places, string flags, string user, string reason)
    {
        string cells = "user,item,value\nana,a,0.9\nana,b,0.3\nana,c,0.1\nben,a,0.7\nben,b,0.6\nben,c,0.7\n";
        Succeed("train", Save(cells + string.Concat(Enumerable.Repeat(cells[16..], 200))), "--model", Model);
        Save("ana,a\nben,b", "before.csv");

        IDocument page = Page(places, [.. Split(flags).Select(arg => arg == "before.csv" ? In(arg) : arg)]);

        IElement line = page.QuerySelectorAll(".plan tbody tr")
            .Single(line => line.FirstElementChild!.TextContent == user);
        Assert.Contains(reason, line.LastElementChild!.TextContent);
    }

    [Fact]
    public void A_model_without_intervals_and_a_plan_in_days_or_of_nobody_get_a_page()
    {
        Succeed("train", Save(Example.Plain), "--model", Model, "--method", "biases");

        Assert.Equal(
            "5 days", Page("item,days\nfx,5", "--units-per-user", "5").QuerySelector("tbody th small")!.TextContent);
        Assert.Equal("0 of 0 places filled, by 0 people", Page("fx,0").QuerySelector("h2")!.TextContent);
    }

    [Theory]
    [InlineData(0.934, "93%"), InlineData(0.9962, "99.6%"), InlineData(0.0412, "4.1%")]
    [InlineData(0.0000123, "0.0012%")]
    [InlineData(0, "0%"), InlineData(1, "100%")]
    public void Rates_keep_the_digits_that_matter(double rate, string text) =>
        Assert.Equal(text, PlanStory.Percent(rate));

    private IHtmlDocument Page(string places, params string[] flags)
    {
        string file = Save(places, "places.csv");
        Succeed(["assign", "--model", Model, "--places", file, "--report", In("plan.html"), .. flags]);
        return new HtmlParser().ParseDocument(File.ReadAllText(In("plan.html")));
    }
}
