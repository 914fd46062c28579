using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;
using Plan = (string User, string Item)[];

namespace UnitMf.ML.Benchmarks;

/// <summary>Weeks of planning, observing and updating, against the best plan from the true rates.</summary>
internal static class LoopReport
{
    private const int Seeds = 20, Weeks = 30, LastWeeks = 5, ClaimsAWeek = 15;
    private const double MoveCost = 0.05;

    private static readonly double s_defaultScale = new AssignmentOptions().DrawScale;

    private static readonly (string Name, Func<int, Workplace> Create)[] s_studios =
    [
        ("Studio, 9 places", seed => Workplace.Of(Studio.Create(seed), placesEach: 9)),
        ("Studio, 3 places", seed => Workplace.Of(Studio.Create(seed), placesEach: 3)),
    ];

    /// <summary>Takes in the last week's outcomes, none in the first, and plans the next.</summary>
    private delegate Plan Policy(NamedCell[] lastWeek);

    public static void PrintRegret()
    {
        (string Name, Func<int, Workplace> Create)[] worlds =
            [.. s_studios, Real("oboe"), Real("llm-benchmarks"), Real("jester"), Real("ctrp-ec50")];
        (string Name, Func<Start, Policy> Create)[] policies =
        [
            ("Draws", start => OnModel(start, ScoreBasis.Draw)),
            ("Scores", start => OnModel(start, ScoreBasis.Score)),
            ("Upper bounds", start => OnModel(start, ScoreBasis.UpperBound)),
            ("Draws at a scale of 1", start => OnModel(start, ScoreBasis.Draw, scale: 1)),
            ("Scores, never updated", start => _ => Pairs(start.Model.Assign(start.World.Places))),
            ("Beta counters with draws", start => OnCounters(start, scale: 1)),
            ($"Beta counters with draws at a scale of {s_defaultScale}", start => OnCounters(start, s_defaultScale)),
        ];
        Start[][] starts = Array.ConvertAll(worlds, world => Starts(world.Create));
        Markdown.Table(
            $"Regret over {Weeks} weeks: mean of {Seeds} seeds ± standard error (a week's, in the last {LastWeeks})",
            ["Plan on", .. worlds.Select(world => world.Name)]);
        foreach ((string name, Func<Start, Policy> create) in policies)
        {
            double[][] Runs(Start[] world) => Array.ConvertAll(world, start => Regrets(start, create(start)));
            Markdown.Row([name, .. starts.Select(Runs).Select(Describe)]);
        }

        static string Describe(double[][] runs) =>
            $"{runs.Average(run => run.Sum()):F0} " +
            $"± {runs.Select(run => run.Sum()).StandardDeviation() / Math.Sqrt(Seeds):F0} " +
            $"({runs.Average(run => run[^LastWeeks..].Average()):F1})";
    }

    public static void PrintMoves()
    {
        Markdown.Table(
            $"Each week after the first of {Weeks}, over {Seeds} seeds: shares of those who have a place",
            "Set", "Plan on", "Move cost", "Move", "Had no place before", "True approval");
        foreach ((string name, Func<int, Workplace> create) in s_studios)
        {
            Start[] starts = Starts(create);
            foreach ((ScoreBasis basis, double cost) in
                from basis in (ScoreBasis[])[ScoreBasis.Score, ScoreBasis.Draw]
                from cost in (double[])[0, MoveCost]
                select (basis, cost))
            {
                var placed = (
                    from start in starts
                    let plans = Run(start, OnModel(start, basis, moveCost: cost))
                    from week in plans.Zip(plans[1..])
                    from pair in week.Second
                    let before = Array.Find(week.First, old => old.User == pair.User).Item
                    select new { Before = before, pair.Item, Rate = start.World.RateOf(pair) }).ToArray();
                Markdown.Row(
                    name,
                    $"{basis}",
                    $"{cost}",
                    $"{placed.Average(each => each.Before is not null && each.Before != each.Item ? 1 : 0):0.0%}",
                    $"{placed.Average(each => each.Before is null ? 1 : 0):0.0%}",
                    $"{placed.Average(each => each.Rate):F4}");
            }
        }
    }

    private static (string, Func<int, Workplace>) Real(string set)
    {
        NamedCell[] matrix = [.. Problem.Read(set, "train.csv"), .. Problem.Read(set, "test.csv")];
        return (set, seed => Workplace.Of(matrix, placesEach: 9, seed));
    }

    private static Start[] Starts(Func<int, Workplace> create) =>
    [
        .. from seed in Enumerable.Range(1, Seeds)
           let world = create(seed)
           select new Start(world, new Problem(world.History, []).Fit("SMF", seed), seed),
    ];

    private static Plan Pairs(AssignmentPlan plan) => [.. plan.Placements.Select(each => (each.User, each.Item))];

    private static Plan[] Run(Start start, Policy policy)
    {
        var luck = new Random(-start.Seed * Weeks);
        var plans = new Plan[Weeks];
        NamedCell[] outcomes = [];
        for (int week = 0; week < Weeks; week++)
        {
            plans[week] = policy(outcomes);
            outcomes = Array.ConvertAll(plans[week], pair => start.World.Work(pair, ClaimsAWeek, luck));
        }

        return plans;
    }

    /// <summary>For each week, the best plan's summed true rates less the policy's.</summary>
    private static double[] Regrets(Start start, Policy policy)
    {
        double best = start.World.PlanOn(start.World.RateOf).Sum(start.World.RateOf);
        return Array.ConvertAll(Run(start, policy), plan => best - plan.Sum(start.World.RateOf));
    }

    private static Policy OnModel(Start start, ScoreBasis basis, double? scale = null, double moveCost = 0)
    {
        UnitMfModelParameters model = start.Model;
        return lastWeek =>
        {
            model = model.Update(lastWeek.Select(cell => cell.ToOutcome()), new() { UsePatterns = false });
            return Pairs(model.Assign(start.World.Places, new()
            {
                PlanOn = basis,
                Seed = start.Seed,
                DrawScale = scale ?? s_defaultScale,
                PreviousPlan = lastWeek.Select(cell => (cell.User, cell.Item)),
                MoveCost = moveCost,
            }));
        };
    }

    /// <summary>Each pair counts its own successes and failures, past work included, from a uniform prior.</summary>
    private static Policy OnCounters(Start start, double scale)
    {
        var random = new Random(start.Seed);
        Dictionary<(string, string), (double Successes, double Failures)> counts = [];
        return lastWeek =>
        {
            foreach (NamedCell cell in lastWeek is [] ? start.World.History : lastWeek)
            {
                (double successes, double failures) = counts.GetValueOrDefault((cell.User, cell.Item), (1, 1));
                counts[(cell.User, cell.Item)] =
                    (successes + (cell.Label * cell.Trials), failures + ((1 - cell.Label) * cell.Trials));
            }

            return start.World.PlanOn(pair =>
            {
                (double successes, double failures) = counts.GetValueOrDefault(pair, (1, 1));
                return double.Lerp(successes / (successes + failures), Beta.Sample(random, successes, failures), scale);
            });
        };
    }

    /// <summary>A workplace, and the model of its past work.</summary>
    private sealed record Start(Workplace World, UnitMfModelParameters Model, int Seed);
}
