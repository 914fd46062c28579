using System.Globalization;
using System.Text.RegularExpressions;
using Google.OrTools.Graph;
using UnitMf.ML.Tests.Answers;
using Units = (string User, string Item)[];

namespace UnitMf.ML.Tests.Planning;

/// <summary>Plans under random demands, against a list of all plans and against OR-Tools.</summary>
public partial class ExactPlanTests
{
    [Theory]
    [InlineData("ties", true), InlineData("signed", true), InlineData("tiny", true), InlineData("fitted", true)]
    [InlineData("ties", false), InlineData("signed", false), InlineData("tiny", false), InlineData("fitted", false)]
    public void Small_plans_equal_brute_force(string kind, bool isPlain)
    {
        int refused = 0;
        Assert.All(Enumerable.Range(0, 600), seed =>
        {
            var random = new Random(seed);
            var demands = new PlanCase(Small(kind, random), random, (Users: 4, Items: 4, Places: 3), isPlain);
            Units[] all = [.. AllPlans(demands, [.. demands.Options.FixedPairs!], next: 0)];
            if (all.Min(demands.ShortfallOf) is > 0 and int shortfall)
            {
                refused++;
                AssertShort(demands, shortfall, all);
                return;
            }

            AssignmentPlan plan = demands.Assign();

            Units units = demands.Check(plan);
            Ranked[] valid =
            [
                .. from each in all where demands.ShortfallOf(each) == 0 select new Ranked(each, Worth(demands, each)),
            ];
            double close = 1e-13 * demands.Worths.Values.Select(Math.Abs).Append(0).Max();
            Ranked[] best = Best(valid, close);
            Assert.Equal(best[0].Worth, Worth(demands, units), close);
            Assert.Equal(best.Max(each => each.Units.Length), units.Length);
            Assert.All(plan.Placements, each => AssertAlternative(demands, each, units, valid, close));
        });
        Assert.InRange(refused, isPlain ? 0 : 20, isPlain ? 0 : 200);
    }

    [Theory]
    [InlineData(3000, 40, 150, "smf"), InlineData(3000, 40, 8, "smf"), InlineData(30, 900, 2, "smf")]
    [InlineData(300, 300, 2, "smf"), InlineData(2000, 30, 120, "alike"), InlineData(1500, 20, 200, "ties")]
    [InlineData(90, 6, 25, "smf"), InlineData(90, 6, 25, "ties"), InlineData(40, 30, 3, "ties")]
    [InlineData(60, 12, 30, "alike"), InlineData(20, 60, 1, "smf")]
    public void Large_plans_have_the_total_of_an_independent_solver(int users, int items, int most, string kind) =>
        Assert.All(Enumerable.Range(0, users * items < 2000 ? 300 : 6), seed =>
        {
            var random = new Random(seed);
            UnitMfModelParameters model = kind switch
            {
                "smf" => RandomModels.Smf(users, items, rank: 4),
                "alike" => RandomModels.Smf(users, items, rank: 1),
                _ => PlanCase.OfScores(users, items, () => random.Next(5) / 4f),
            };
            var demands = new PlanCase(model, random, (users, items, most), isPlain: seed % 3 == 0);

            if (MinCostFlow(demands) is double total)
            {
                Assert.Equal(total, Worth(demands, demands.Check(demands.Assign())), tolerance: 1e-7);
            }
            else
            {
                Assert.Contains(" short.", Assert.Throws<ArgumentException>(demands.Assign).Message);
            }
        });

    private static UnitMfModelParameters Small(string kind, Random random) => kind == "fitted"
        ? PlanCase.Fitted
        : PlanCase.OfScores(5, 5, () => kind switch
        {
            "ties" => random.Next(3) / 2f,
            "signed" => random.Next(-3, 9) / 4f,
            _ => random.NextSingle() * 1e-20f,
        });

    private static double Worth(PlanCase demands, Units units) => units.Sum(pair => demands.Worths[pair]);

    /// <summary>All plans within the upper limits that have these units, and any more from the given pair on.</summary>
    private static IEnumerable<Units> AllPlans(PlanCase demands, Units taken, int next) =>
        Enumerable.Range(next, demands.Pairs.Length - next)
            .Where(n => demands.IsWithinLimits([.. taken, demands.Pairs[n]]))
            .SelectMany(n => AllPlans(demands, [.. taken, demands.Pairs[n]], n))
            .Append(taken);

    private static Ranked[] Best(IEnumerable<Ranked> plans, double close) =>
        plans.ToArray() is [_, ..] all && all.Max(plan => plan.Worth) is double top
            ? Array.FindAll(all, plan => plan.Worth >= top - close)
            : [];

    /// <summary>Each sentence is true of the items that it names, and together they give the whole shortfall.</summary>
    private static void AssertShort(PlanCase demands, int shortfall, Units[] all)
    {
        MatchCollection sentences = Shortage().Matches(Assert.Throws<ArgumentException>(demands.Assign).Message);
        Assert.Equal(shortfall, sentences.Sum(sentence => Number(sentence, "short")));
        Assert.All(sentences, sentence =>
        {
            string[] items = [.. sentence.Groups["item"].Captures.Select(item => item.Value)];
            Assert.Equal(items.Sum(demands.MinimumOf), Number(sentence, "needed"));
            Assert.Equal(
                all.Max(plan => items.Sum(item => Math.Min(demands.MinimumOf(item), plan.Count(p => p.Item == item)))),
                Number(sentence, "filled"));
        });

        static int Number(Match match, string name) =>
            int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture);
    }

    private static void AssertAlternative(PlanCase demands, Placement placed, Units plan, Ranked[] valid, double close)
    {
        int Gain(Ranked other, string? user, string? item) => Count(other.Units, user, item) - Count(plan, user, item);
        static int Count(Units units, string? user, string? item) =>
            units.Count(pair => (user ?? pair.User, item ?? pair.Item) == pair);

        Ranked[] without = Array.FindAll(valid, other => Gain(other, placed.User, placed.Item) < 0);
        if (!demands.Options.FindAlternatives || placed.IsFixed || without is [])
        {
            Assert.Null(placed.Alternative);
            return;
        }

        PlacementAlternative found = placed.Alternative!;
        Ranked[] best = Best(without, close);
        Ranked[] refilled = Best(without.Where(other => Gain(other, user: null, placed.Item) >= 0), close);
        Assert.Equal(Worth(demands, plan) - best[0].Worth, found.Loss, close);
        Assert.Contains(best, other => found.OtherItem is null
            ? Gain(other, placed.User, item: null) < 0
            : Gain(other, placed.User, found.OtherItem) > 0);
        Assert.Equal(refilled is [], found.NextBestUser is null);
        Assert.True(refilled is [] || refilled.Any(other => Gain(other, found.NextBestUser, placed.Item) > 0));
    }

    /// <summary>The highest total, or null if there is no plan. Minimums and fixed pairs become supplies.</summary>
    private static double? MinCostFlow(PlanCase demands)
    {
        const double Scale = 1L << 38;
        const int Sink = 0;
        using var flow = new MinCostFlow();
        var users = demands.Users.Index().ToDictionary(user => user.Item, user => 1 + user.Index);
        var items = demands.Places.Keys.Index()
            .ToDictionary(item => item.Item, item => 1 + users.Count + (2 * item.Index));
        long[] supplies = new long[1 + users.Count + (2 * items.Count)];
        foreach ((string user, int node) in users)
        {
            (supplies[node], supplies[Sink]) = (demands.LimitOf(user), supplies[Sink] - demands.LimitOf(user));
            Join(node, Sink, least: 0, demands.LimitOf(user));
        }

        // The node after an item's is the gate of those who have never worked there.
        foreach ((string item, int node) in items)
        {
            Join(node, Sink, demands.MinimumOf(item), demands.Places[item]);
            Join(node + 1, node, least: 0, demands.CapOf(item));
        }

        HashSet<(string, string)> required = [.. demands.Options.FixedPairs!];
        foreach ((string User, string Item) pair in demands.Pairs)
        {
            Join(
                users[pair.User],
                items[pair.Item] + (demands.IsUntried(pair) ? 1 : 0),
                required.Contains(pair) ? 1 : 0,
                demands.IsPartTime ? int.MaxValue : 1,
                -(long)(Scale * demands.Worths[pair]));
        }

        Enumerable.Range(0, supplies.Length).ToList().ForEach(node => flow.SetNodeSupply(node, supplies[node]));
        MinCostFlowBase.Status status = flow.Solve();
        Assert.True(status is MinCostFlowBase.Status.OPTIMAL or MinCostFlowBase.Status.INFEASIBLE, $"{status}");
        return status == MinCostFlowBase.Status.OPTIMAL
            ? Worth(demands, [.. required]) - (flow.OptimalCost() / Scale)
            : null;

        void Join(int from, int to, int least, int most, long cost = 0)
        {
            flow.AddArcWithCapacityAndUnitCost(from, to, most - least, cost);
            (supplies[from], supplies[to]) = (supplies[from] - least, supplies[to] + least);
        }
    }

    [GeneratedRegex(@"minimums? of ('(?<item>[^']+)',? )+\D+(?<needed>\d+), \D+(?<filled>\d+): (?<short>\d+) short")]
    private static partial Regex Shortage();

    private sealed record Ranked(Units Units, double Worth);
}
