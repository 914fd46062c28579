using System.Globalization;
using UnitMf.ML.Tests.Contract;
using Xunit.Abstractions;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Fold-in and warm starts on assistments2009. It prints the figures of docs/performance.md.</summary>
public class UpdatingOnRealDataTests(ITestOutputHelper output)
{
    private const int Folds = 5;

    private readonly Row[] _train = Read("train.csv");
    private readonly Row[] _test = Read("test.csv");

    [SharedDataTheory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void Folded_in_users_score_within_two_percent_of_a_full_refit(string method, bool trials)
    {
        UnitMfModelParameters full = Fit(method, _train, Options(trials));
        double foldedSquares = 0, unknownSquares = 0;

        // Each user is held out once, so the errors add up to those of the whole test set.
        foreach (IGrouping<int, Row> test in _test.GroupBy(FoldOf))
        {
            ILookup<bool, Row> heldOut = _train.ToLookup(cell => FoldOf(cell) == test.Key);
            UnitMfModelParameters without = Fit(method, heldOut[false], Options(trials));
            UnitMfModelParameters with =
                without.FoldInUsers(heldOut[true].Where(cell => without.ContainsItem(cell.Item)));
            foldedSquares += test.Count() * Math.Pow(with.Rmse(test), 2);
            unknownSquares += test.Count() * Math.Pow(without.Rmse(test), 2);
        }

        double folded = Math.Sqrt(foldedSquares / _test.Length), unknown = Math.Sqrt(unknownSquares / _test.Length);
        Print($"{method}, trials {trials}: refit {Describe(full)}");
        Print($"  unknown {unknown:F4}, folded in {Against(folded, full)}");
        Assert.InRange(folded, 0, 1.02 * full.Rmse(_test));

        static int FoldOf(Row cell) => int.Parse(cell.User, CultureInfo.InvariantCulture) % Folds;
    }

    [SharedDataTheory, InlineData(Smf, false), InlineData(Emf, true)]
    [InlineData(Smf, true), InlineData(Emf, false)]
    public void A_warm_start_comes_within_half_a_percent_of_a_cold_fit_in_half_its_sweeps(string method, bool trials)
    {
        (UnitMfModelParameters cold, UnitMfModelParameters warm) = FitColdAndWarm(method, trials, capped: true);

        Assert.InRange(warm.Rmse(_test), 0, 1.005 * cold.Rmse(_test));
    }

    [SharedDataTheory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void A_warm_start_stops_there_by_itself(string method, bool trials)
    {
        (UnitMfModelParameters cold, UnitMfModelParameters warm) = FitColdAndWarm(method, trials, capped: false);

        Assert.InRange(warm.Rmse(_test), 0, 1.005 * cold.Rmse(_test));
        Assert.InRange(warm.LossPerIteration.Count, 1, cold.LossPerIteration.Count / 2);
    }

    [SharedDataTheory, InlineData(Smf, true), InlineData(Emf, true), InlineData(Emf, false)]
    [InlineData(Smf, false)]
    public void Two_hundred_sweeps_cost_under_one_percent(string method, bool trials)
    {
        UnitMfModelParameters usual = Fit(method, _train, Options(trials));

        UnitMfModelParameters longer = Fit(method, _train, Options(trials, maxSweeps: 200, tolerance: 0));

        Print($"{method}, trials {trials}: 200 sweeps {Against(longer.Rmse(_test), usual)}");
        Assert.InRange(longer.Rmse(_test), 0, 1.01 * usual.Rmse(_test));
    }

    private static Action<FactorizationOptions> Options(bool trials, int? maxSweeps = null, double? tolerance = null) =>
        options => (options.TrialsColumnName, options.MaximumNumberOfIterations, options.ConvergenceTolerance) =
            (trials ? nameof(Row.Trials) : null, maxSweeps, tolerance);

    private static Row[] Read(string file) =>
        [.. Assistments.Read(file).Select(cell => new Row(cell.User, cell.Item, cell.Value, Trials: cell.Trials))];

    /// <summary>The earlier model has ten in eleven of the cells, so that 10% more have come since.</summary>
    private (UnitMfModelParameters, UnitMfModelParameters) FitColdAndWarm(string method, bool trials, bool capped)
    {
        var random = new Random(1);
        UnitMfModelParameters earlier = Fit(method, _train.Where(_ => random.Next(11) > 0), Options(trials));
        UnitMfModelParameters cold = Fit(method, _train, Options(trials));
        int? maxSweeps = capped ? cold.LossPerIteration.Count / 2 : null;
        UnitMfModelParameters warm = Fit(method, _train, Options(trials, maxSweeps), earlier);

        Print($"{method}, trials {trials}: earlier {Against(earlier.Rmse(_test), cold)}, cold {Describe(cold)}");
        Print($"  warm {Against(warm.Rmse(_test), cold)} after {warm.LossPerIteration.Count} sweeps, capped {capped}");
        return (cold, warm);
    }

    private FormattableString Describe(UnitMfModelParameters model) =>
        $"{model.Rmse(_test):F4} after {model.LossPerIteration.Count} sweeps, at rank {model.Rank}";

    private FormattableString Against(double rmse, UnitMfModelParameters model) =>
        $"{rmse:F4} ({(rmse / model.Rmse(_test)) - 1:+0.00%;-0.00%})";

    private void Print(FormattableString line) => output.WriteLine(line.ToString(CultureInfo.InvariantCulture));
}
