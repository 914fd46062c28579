using static UnitMf.ML.Cli.Report.PlanStory;

namespace UnitMf.ML.Cli.Report;

/// <summary>The report of <c>unitmf assign</c>: the plan item by item, for somebody who does not know the tool.</summary>
internal sealed class PlanPage(PlanStory story)
{
    private readonly AssignmentPlan _plan = story.Plan;
    private readonly AssignmentOptions _options = story.Options;
    private readonly bool _hasMoves = story.Options.PreviousPlan is not null;

    public Html Write()
    {
        ILookup<string, Placement> byItem = _plan.Placements.ToLookup(each => each.Item);
        string title = story.Model.ForecastDate is { } date ? $"Who works where, from {Words.Date(date)}" : "Who works where";
        return ReportPage.Frame(title, "assign", _options.PlanOn == ScoreBasis.Draw ? _options.Seed : null, Html.Of($"""
            {Summary()}
            {story.Places.Places.Keys.Select(item => Section(item, [.. byItem[item]]))}
            {LeftOver()}
            {Legend()}
            """));
    }

    private static string People(int count) => count == 1 ? "1 person" : $"{Words.Whole(count)} people";

    private static IEnumerable<T> If<T>(bool holds, Func<T> piece) => holds ? [piece()] : [];

    private static Html Paragraphs(IEnumerable<string> texts) => Html.Of($"{texts.Select(text => Html.Of($"<p>{text}</p>"))}");

    private Html Summary()
    {
        int tossUps = _plan.Placements.Count(each => each.Alternative is { IsTossUp: true });
        (string, string)[] tiles =
        [
            .. If(story.Filled > 0, () => ("Expected rate", Percent(_plan.TotalScore / story.Filled))),
            .. If(_hasMoves, () => ("People who move", $"{Words.Whole(story.Movers)} of {Words.Whole(story.Returning)}")),
            ("Toss-ups", $"{Words.Whole(tossUps)} of {Words.Whole(_plan.Placements.Count)}"),
            ("People without a place", Words.Whole(_plan.UnplacedUsers.Count)),
        ];
        string[] notes =
        [
            .. If(story.EmptyItems is not [], () => $"Nobody works in {string.Join(", ", story.EmptyItems)}."),
            .. If(tossUps > 0, () => "Where a choice is a toss-up, the data cannot settle it: go by what else you know."),
            .. If(_options.PlanOn == ScoreBasis.LowerBound, () => "This is a safe plan: it goes by the low end of each range."),
            .. If(
                _options.PlanOn is ScoreBasis.UpperBound or ScoreBasis.Draw,
                () => "This plan also tries things out: it gives some places to people who might turn out better there."),
        ];
        return Html.Of($"""
            <section class="verdict{(story.EmptyItems is [] ? " clear" : "")}">
            <h2>{Words.Whole(story.Filled)} of {story.Count(story.Filled + story.Open)} filled, by {People(story.People)}</h2>
            {Paragraphs(notes)}{Html.Tiles(tiles)}</section>
            """);
    }

    private Html Section(string item, Placement[] placed)
    {
        int? cap = story.Places.UntriedCaps.TryGetValue(item, out int own) ? own : _options.UntriedPerItem;
        string[] facts =
        [
            $"{Words.Whole(placed.Sum(each => (long)each.Units))} of {story.Count(story.Places.Places[item])} filled.",
            .. If(story.Places.Minimums.GetValueOrDefault(item) > 0, () => $"It needs at least {story.Places.Minimums[item]}."),
            .. If(cap is not null, () => $"At most {cap} may go to people who have never worked here."),
            .. If(
                story.Places.Priorities.GetValueOrDefault(item, 1) != 1,
                () => $"Its results count {Words.Short(story.Places.Priorities[item])} times as much as usual."),
        ];
        string[] headings = ["Who", "Expected rate", "Record here", .. If(_hasMoves, () => "Change"), "Next best", "Why"];
        Html table = placed is [] ? Html.Empty : Html.Of($"""
            <table class="plan"><thead><tr>{headings.Select(name => Html.Of($"<th scope=\"col\">{name}</th>"))}</tr></thead>
            <tbody>{placed.Select(each => Line(each, headings))}</tbody></table>
            """);
        return Html.Of($"<section><h2><bdi>{item}</bdi></h2><p class=\"note\">{string.Join(' ', facts)}</p>{table}</section>\n");
    }

    private Html Line(Placement placed, string[] headings)
    {
        static Html Stack(string main, string? detail) =>
            Html.Of($"<bdi>{main}</bdi>{If(detail is not null, () => Html.Of($" <small>{detail}</small>"))}");

        string? range = placed.Interval is (_, float lower, float upper) ? $"{Percent(lower)} to {Percent(upper)}" : null;
        Html tag = placed.Alternative is { IsTossUp: true } ? Html.Of($"<b class=\"tag\">Toss-up</b> ") : Html.Empty;
        Html[] cells =
        [
            Stack(Percent(placed.Score), range),
            Html.Of($"{story.DescribeRecord(placed)}"),
            .. If(_hasMoves, () => Html.Of($"<span class=\"{(placed.IsMove ? "move" : "")}\">{story.DescribeMove(placed)}</span>")),
            story.DescribeNextBest(placed) is (string user, string detail)
                ? Stack(user, detail)
                : Html.Of($"{(placed.IsFixed ? "–" : "Nobody else")}"),
            Html.Of($"{tag}{story.Explain(placed)}"),
        ];
        Html who = Stack(placed.User, story.Places.Unit is null ? null : story.Count(placed.Units));
        return Html.Of($"""
            <tr><th scope="row">{who}</th>
            {cells.Zip(headings[1..], (cell, name) => Html.Of($"<td data-name=\"{name}\"><div>{cell}</div></td>"))}</tr>

            """);
    }

    private Html LeftOver()
    {
        IEnumerable<Html> people = _plan.UnplacedUsers.Select(user => Html.Of(
            $"<li><bdi>{user}</bdi>{(story.ItemsBefore(user) is [_, ..] items ? $" (was in {string.Join(", ", items)})" : "")}</li>"));
        return _plan.UnplacedUsers is []
            ? Html.Empty
            : Html.Of($"<section><h2>Without a place</h2><ul class=\"people\">{people}</ul></section>");
    }

    private Html Legend()
    {
        string[] notes =
        [
            "The expected rate is the share of a person's work here that should succeed, judging by their results and " +
                "by those of people like them. A plan picks the hopeful cases, so results tend to be a little lower.",
            .. If(story.Model.HasIntervals, () =>
                $"The range below it has a chance of {Percent(_options.IntervalLevel)} of holding their true rate. " +
                "Any one week can fall outside it by luck."),
            .. If(story.Model.HasRecords, () => "The record is how many of their tries here have succeeded so far."),
            "The next best is who would get the place if it had to go to somebody else, with everyone else placed " +
                "anew. That person may have a higher rate here, and be needed more elsewhere.",
            "What another choice loses is added up over all whose place would change. A choice is a toss-up if that " +
                "is so little that the data cannot tell the two plans apart. Each was judged alone: changing many at " +
                "once may lose more.",
            .. If(_options.MoveCost > 0, () => $"Each move counts as a loss of {Points(_options.MoveCost)} points."),
        ];
        return Html.Of($"<section class=\"note\"><h2>How to read this</h2>{Paragraphs(notes)}</section>");
    }
}
