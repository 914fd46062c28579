using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Models;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Records;

/// <summary>How a pair's score and intervals follow its own record, on synthetic rates.</summary>
public class OwnRecordTests
{
    private static readonly Row[] s_claims =
    [
        .. from line in File.ReadLines(Path.Combine(Repository.Root, "samples", "data", "claims.csv")).Skip(1)
           let fields = line.Split(',')
           let trials = float.Parse(fields[3], CultureInfo.InvariantCulture)
           select new Row(fields[0], fields[1], float.Parse(fields[2], CultureInfo.InvariantCulture) / trials, trials),
    ];

    [Theory, MemberData(nameof(BothWays), MemberType = typeof(Fitting))]
    public void A_long_record_settles_the_question_in_training_and_in_an_update(string method, bool inTraining)
    {
        ScoreInterval[] ranges = [.. new[] { 10, 100, 1000, 100_000 }.Select(Quinn)];

        Assert.Equal(0.4, ranges[2].Score, tolerance: 0.02);
        Assert.InRange(ranges[2].Upper - ranges[2].Lower, 0.04, 0.08);
        Assert.Equal(0.4, ranges[3].Score, tolerance: 0.001);
        Assert.All(ranges.Zip(ranges[1..]), pair => Assert.True(
            pair.Second.Score < pair.First.Score
            && pair.Second.Upper - pair.Second.Lower < pair.First.Upper - pair.First.Lower));

        ScoreInterval Quinn(int trials)
        {
            Row[] record = [new("Quinn M", "lighting", 0.4f, trials)];
            UnitMfModelParameters model = inTraining
                ? Fit(method, s_claims.Concat(record), UseTrials)
                : Fit(method, s_claims, UseTrials).Update(record.AsOutcomes());
            return model.PredictRateInterval("Quinn M", "lighting");
        }
    }

    [Theory, InlineData(0.15), InlineData(0.4)]
    public void The_size_of_own_parts_is_learned_and_tried_pairs_gain_by_it(double ownPart)
    {
        (PlantedCell[] known, _) = new PlantedRates(200, 40, 16, [20, 200]) { Quirk = ownPart }.Draw(seed: 1);

        UnitMfModelParameters model = Fit(Smf, known.AsRows(), UseTrials);

        // A part of the probit with the variance s² gives a rate p about the variance φ² s².
        double planted = ownPart * ownPart * known.Select(cell => Math.Clamp(cell.Rate, 1e-6, 1 - 1e-6))
            .Average(rate => Math.Pow(Normal.PDF(0, 1, Normal.InvCDF(0, 1, rate)), 2) / (rate * (1 - rate)));
        Assert.InRange(model.State.Beliefs!.OwnParts!.Dispersion / planted, 0.7, 1.5);
        double error = model.Rmse(known.AsRates());
        Assert.InRange(error / Fit(Smf, known.AsRows(), UsePureScore).Rmse(known.AsRates()), 0, 0.9);
        Assert.InRange(error / known.Select(cell => cell.Label - cell.Rate).RootMeanSquare(), 0, 0.95);
    }

    [Fact]
    public void Without_own_parts_records_cost_nothing_and_yet_one_beyond_all_luck_wins()
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(200, 40, 16, [20, 200]).Draw(seed: 1);
        PlantedCell odd = untried.First(cell => cell.Rate > 0.8);
        UnitMfModelParameters model = Fit(Smf, known.AsRows(), UseTrials);

        UnitMfModelParameters updated = model.Update([new(odd.User, odd.Item, 0.1, Trials: 200)]);

        double pure = Fit(Smf, known.AsRows(), UsePureScore).Rmse(known.AsRates());
        Assert.InRange(model.Rmse(known.AsRates()), 0, 1.02 * pure);
        Assert.Equal(0.1, updated.Predict(odd.User, odd.Item), tolerance: 0.01);
        Assert.InRange(updated.Explain(odd.User, odd.Item).PureScore, 0.2, 1);
    }

    [Theory, InlineData(Smf, 0), InlineData(Smf, 0.25), InlineData(Emf, 0), InlineData(Emf, 0.25)]
    public void Rate_intervals_hold_at_any_number_of_trials(string method, double ownPart)
    {
        var recipe = new PlantedRates(300, 60, 24, [10, 100, 10_000]) { Quirk = ownPart, IsLinear = method == Emf };

        var held = (
            from seed in Enumerable.Range(1, 3)
            let cells = recipe.Draw(seed)
            let model = Fit(method, cells.Known.AsRows(), UseTrials)
            from cell in cells.Known.Concat(cells.Untried.Select(cell => cell with { Trials = 0 }))
            group cell.RateIsHeld(model, 0.9) by cell.Trials).ToDictionary(each => each.Key, each => each.Average());

        Assert.Equal(4, held.Count);
        Assert.All(held, share => Assert.InRange(share.Value, 0.85, 0.95));
    }

    [Fact]
    public void Repeats_without_trials_give_records_and_show_how_much_is_luck()
    {
        // Each value scatters around its rate with a fiftieth of the variance of one trial.
        var random = new Random(1);
        (PlantedCell[] known, _) = new PlantedRates(100, 30, 12, [1]) { Quirk = 0.3 }.Draw(seed: 1);
        Row[] cells = [.. Enumerable.Range(0, 3).SelectMany(_ =>
            known.Select(cell => PlantedCell.Draw(cell.User, cell.Item, cell.Rate, trials: 50, random))).AsRows()];

        UnitMfModelParameters model = Fit(Smf, cells);

        Assert.Equal(1 / 50.0, model.State.Beliefs!.OwnParts!.Luck, tolerance: 0.002);
        Assert.Equal(3, model.GetRecord(known[0].User, known[0].Item)!.Value.Trials);
        Assert.InRange(model.Rmse(known.AsRates()), 0, 0.04);
        Assert.InRange(known.Average(cell => cell.RateIsHeld(model, 0.9)), 0.85, 0.95);
    }

    [Theory, InlineData(0, 0, false), InlineData(12, 1, false), InlineData(60, 1, true), InlineData(1, 12, true)]
    public void Without_trials_it_takes_more_than_a_stray_repeat(int pairs, int repeatsEach, bool hasRecords)
    {
        IEnumerable<Row> repeats = Planted.Train.Take(pairs)
            .SelectMany(cell => Enumerable.Repeat(cell with { Label = cell.Label / 2 }, repeatsEach));

        Assert.Equal(hasRecords, Fit(Smf, Planted.Train.Concat(repeats)).HasRecords);
    }

    [Theory, InlineData(0.3, 3), InlineData(0.3, 400), InlineData(0.9, 30), InlineData(0.9, 400)]
    public void A_rates_mean_is_that_of_its_posterior_by_quadrature(double rate, double trials)
    {
        const double Expected = 0.35, Doubt = 0.004, Dispersion = 0.01;
        (double Share, double Size)[] parts = [(0.848, Dispersion / 2), (0.15, 4 * Dispersion), (0.002, 1 / 3.0)];

        double found = new PairEvidence(Expected, Doubt, rate, trials).Conclude(Dispersion).Mean;

        Assert.Equal(Integral(p => p) / Integral(_ => 1), found, tolerance: 1e-4);

        double Integral(Func<double, double> of) => Integrate.OnClosedInterval(
            p => of(p) * Beta.PDF(1 + (trials * rate), 1 + (trials * (1 - rate)), p) * parts.Sum(part =>
            {
                double worth = (1 / (Doubt + (part.Size * (1 - Doubt)))) - 1;
                return part.Share * Beta.PDF(worth * Expected, worth * (1 - Expected), p);
            }),
            1e-9,
            1 - 1e-9);
    }
}
