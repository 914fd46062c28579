using static UnitMf.ML.Cli.Report.PlanStory;

namespace UnitMf.ML.Cli.Report;

/// <summary>The report of <c>unitmf assign</c>: the plan item by item, for somebody who lacks the tool.</summary>
internal sealed class PlanPage(PlanStory story)
{
    private readonly AssignmentPlan _plan = story.Plan;
    private readonly AssignmentOptions _options = story.Options;

    public Html Write()
    {
        string title = "Who works where" + (story.Model.ForecastDate is { } date ? $", from {Words.Date(date)}" : "");
        int? seed = _options.PlanOn == ScoreBasis.Draw ? _options.Seed : null;
        return ReportPage.Frame(title, "assign", seed, Html.Of($"""
            {Summary()}
            {story.Places.Places.Keys.Select(Section)}
            {LeftOver()}
            {Legend()}
            """));
    }

    /// <summary>A paragraph for each text that is not null.</summary>
    private static Html Paragraphs(params string?[] texts) =>
        Html.Of($"{texts.OfType<string>().Select(text => Html.Of($"<p>{text}</p>"))}");

    /// <summary>An id or a figure, with any detail in small print.</summary>
    private static Html Stack(string main, string? detail) =>
        detail is null ? Html.Of($"<bdi>{main}</bdi>") : Html.Of($"<bdi>{main}</bdi> <small>{detail}</small>");

    private static string Of(long part, long whole) => $"{Words.Whole(part)} of {Words.Whole(whole)}";

    private Html Summary()
    {
        int tossUps = _plan.Placements.Count(each => each.Alternative is { IsTossUp: true });
        (string, string)?[] tiles =
        [
            story.Filled > 0 ? ("Expected rate", Percent(_plan.TotalScore / story.Filled)) : null,
            _options.PreviousPlan is null ? null : ("People who move", Of(story.Movers, story.Returning)),
            ("Toss-ups", Of(tossUps, _plan.Placements.Count)),
            ("People without a place", Words.Whole(_plan.UnplacedUsers.Count)),
        ];
        Html notes = Paragraphs(
            story.EmptyItems is [] ? null : $"Nobody works in {string.Join(", ", story.EmptyItems)}.",
            tossUps > 0 ? "Where a choice is a toss-up, the data cannot settle it: go by what else you know." : null,
            _options.PlanOn switch
            {
                ScoreBasis.Score => null,
                ScoreBasis.LowerBound => "This is a safe plan: it goes by the low end of each range.",
                _ => "This plan also tries things out: some places go to people who might turn out better there.",
            });
        string people = story.People == 1 ? "1 person" : $"{Words.Whole(story.People)} people";
        return Html.Of($"""
            <section class="verdict{(story.EmptyItems is [] ? " clear" : "")}">
            <h2>{Words.Whole(story.Filled)} of {story.Count(story.Filled + story.Open)} filled, by {people}</h2>
            {notes}{Html.Tiles(tiles.OfType<(string, string)>())}</section>
            """);
    }

    private Html Section(string item)
    {
        Placement[] placed = [.. story.PlacementsIn(item)];
        int? cap = story.CapOf(item);
        int minimum = story.Places.Minimums.GetValueOrDefault(item);
        double priority = story.Places.Priorities.GetValueOrDefault(item, 1);
        string?[] facts =
        [
            $"{Words.Whole(placed.Sum(each => (long)each.Units))} of {story.Count(story.Places.Places[item])} filled.",
            minimum == 0 ? null : $"It needs at least {minimum}.",
            cap is null ? null : $"At most {cap} may go to people who have never worked here.",
            priority == 1 ? null : $"Its results count {Words.Short(priority)} times as much as usual.",
        ];
        return Html.Of($"""
            <section><h2><bdi>{item}</bdi></h2><p class="note">{string.Join(' ', facts.OfType<string>())}</p>
            {(placed is [] ? Html.Empty : Table(placed))}</section>

            """);
    }

    private Html Table(Placement[] placed)
    {
        (string Name, Func<Placement, Html> Cell)[] columns =
        [
            ("Expected rate", Rate), ("Record here", each => Html.Of($"{story.DescribeRecord(each)}")),
            ("Change", Change), ("Next best", NextBest), ("Why", Why),
        ];
        columns = Array.FindAll(columns, column => column.Name != "Change" || _options.PreviousPlan is not null);
        IEnumerable<Html> lines =
            from each in placed
            let who = Stack(each.User, story.Places.Unit is null ? null : story.Count(each.Units))
            let cells = columns.Select(
                column => Html.Of($"<td data-name=\"{column.Name}\"><div>{column.Cell(each)}</div></td>"))
            select Html.Of($"<tr><th scope=\"row\">{who}</th>{cells}</tr>\n");
        return Html.Of($"""
            <table class="plan">
            <thead><tr><th>Who</th>{columns.Select(column => Html.Of($"<th>{column.Name}</th>"))}</tr></thead>
            <tbody>{lines}</tbody></table>
            """);

        static Html Rate(Placement each) => Stack(
            Percent(each.Score), each.Interval is (_, var low, var high) ? $"{Percent(low)} to {Percent(high)}" : null);
    }

    private Html Change(Placement each) =>
        Html.Of($"<span class=\"{(each.IsMove ? "move" : "")}\">{story.DescribeMove(each)}</span>");

    private Html NextBest(Placement each) => story.DescribeNextBest(each) is (string user, string detail)
        ? Stack(user, detail)
        : Html.Of($"{(each.IsFixed ? "–" : "Nobody else")}");

    private Html Why(Placement each) => each.Alternative is { IsTossUp: true }
        ? Html.Of($"<b class=\"tag\">Toss-up</b> {story.Explain(each)}")
        : Html.Of($"{story.Explain(each)}");

    private Html LeftOver()
    {
        IEnumerable<Html> people =
            from user in _plan.UnplacedUsers
            let before = story.ItemsBefore(user)
            select Html.Of($"<li>{Stack(user, before is [] ? null : $"was in {string.Join(", ", before)}")}</li>");
        return _plan.UnplacedUsers is []
            ? Html.Empty
            : Html.Of($"<section><h2>Without a place</h2><ul class=\"people\">{people}</ul></section>");
    }

    private Html Legend()
    {
        Html notes = Paragraphs(
            "The expected rate is the share of a person's work here that should succeed, judging by their results " +
                "and by those of people like them. A plan picks the hopeful cases, so results tend to be lower.",
            !story.Model.HasIntervals ? null :
                $"The range with it has a chance of {Percent(_options.IntervalLevel)} of holding their true rate. " +
                "Any one week can fall outside it by luck.",
            story.Model.HasRecords ? "The record is how many of their tries here have succeeded so far." : null,
            "The next best is who would get the place if it had to go to somebody else, with everyone else placed " +
                "anew. That person may have a higher rate here, and be needed more elsewhere.",
            "What another choice loses is added up over all whose place would change. A choice is a toss-up if that " +
                "is so little that the data cannot tell the two plans apart. Each was judged alone: changing many at " +
                "once may lose more.",
            _options.PlanOn == ScoreBasis.Score && story.Places.Priorities.Count == 0 ? null :
                "Losses are in what this plan goes by, which is not the expected rate alone.",
            _options.MoveCost > 0 ? $"Each move counts as a loss of {Points(_options.MoveCost)} points." : null);
        return Html.Of($"<section class=\"note\"><h2>How to read this</h2>{notes}</section>");
    }
}
