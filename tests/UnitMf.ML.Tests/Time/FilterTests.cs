using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Time;

/// <summary>The filter against the regression of a Gaussian process, solved in one piece by MathNet.</summary>
public class FilterTests
{
    private const float Variance = 0.3f, Rate = 0.2f, Noise = 0.5f;

    [Theory]
    [InlineData(100, 101, 104, 105, 111)]
    [InlineData(111, 106)]
    public void A_part_has_the_posterior_of_its_process_after_gaps_and_after_a_late_outcome(params int[] periods)
    {
        const int Asked = 113;
        double[] values = [.. periods.Select(period => Math.Sin(period))];
        DriftLaw<OneLane> law = Law<OneLane>(user: new(Variance, 0f, 0f));
        (DriftState<OneLane> state, Fading<OneLane> fading) = (default, new(law));

        foreach ((int period, double value) in periods.Zip(values))
        {
            state.Advance(period, ref fading, law.User, out DriftView<OneLane> view);
            OneLane precision = 1f / (view.Variance + Noise);
            state.Absorb(view, ((float)value - view.Mean) * precision, precision);
        }

        static double Kernel(int first, int second) => Variance * Math.Exp(-Rate * Math.Abs(first - second));
        Vector<double> links = CreateVector.Dense(periods.Length, n => Kernel(periods[n], Asked));
        Vector<double> weights = CreateMatrix
            .Dense(periods.Length, periods.Length, (j, k) => Kernel(periods[j], periods[k]) + (j == k ? Noise : 0))
            .Solve(links);
        Shift<OneLane> shift = state.ShiftAt(Asked, law, law.User);
        Assert.Equal(weights * CreateVector.Dense(values), shift.Mean.Sum(), tolerance: 1e-6);
        Assert.Equal(Variance - (weights * links), shift.Variance.Sum(), tolerance: 1e-6);
    }

    [Fact]
    public void A_period_is_shared_out_as_a_joint_solve_would_share_it_in_every_lane()
    {
        // Values this near a half leave the link all but linear: log odds are 4 (value - 1/2), with a noise of 4 / n.
        DatedCell[] cells =
        [
            .. from user in Enumerable.Range(0, 4)
               from item in Enumerable.Range(0, 3)
               let value = 0.5f + (MathF.Sin((3 * user) + item) / 100)
               select new DatedCell(user, item, value, Trials: 1 + item, PlantedLog.Start),
        ];
        var timeline = new Timeline(cells, new(PeriodLength.Week));
        (DriftFilter<OneLane> plain, DriftFilter<Lanes128> wide) = (new(timeline), new(timeline));

        plain.Run(Sized<OneLane>(), new Baseline[cells.Length], shifts: []);
        wide.Run(Sized<Lanes128>(), new Baseline[cells.Length], shifts: []);

        Vector<double> pulls = CreateMatrix.Dense(cells.Length, cells.Length, (j, k) =>
                (cells[j].User == cells[k].User ? 0.3 + 0.1 : 0) + (cells[j].Item == cells[k].Item ? 0.1 : 0)
                + (j == k ? 0.2 + (4 / cells[j].Trials) : 0))
            .Solve(CreateVector.Dense(cells.Length, n => 4 * (cells[n].Value - 0.5)));
        Assert.All(timeline.Users.Index(), user => Assert.Equal(
            0.3 * pulls.Where((_, n) => cells[n].User == user.Item).Sum(), plain.Users[user.Index].Slow.Sum(), 2e-5));
        Assert.All(timeline.Rows.ToArray(), row => Assert.Equal(
            0.2 * pulls[(3 * timeline.Users[row.User]) + timeline.Items[row.Item]],
            plain.Pairs[row.Pair].Fast.Sum(),
            tolerance: 2e-5));
        Assert.Equal(plain.Users[1].Slow.Sum(), wide.Users[1].Slow.Sum() / 4, tolerance: 1e-7);

        static DriftLaw<T> Sized<T>()
            where T : unmanaged, ILanes<T> =>
            Law<T>(user: new(0.3f, 0f, 0.1f)) with { Item = new(0.1f, 0f, 0f), Pair = new(0f, 0.2f, 0f) };
    }

    [Theory]
    [InlineData(7 * 24 * 60, 30, PeriodLength.Week, 1)]
    [InlineData(14 * 24 * 60, 30, PeriodLength.Week, 2)]
    [InlineData(28 * 24 * 60, 30, PeriodLength.Week, 4)]
    [InlineData(24 * 60, 1000, PeriodLength.Day, 1)]
    [InlineData(15, 500, PeriodLength.Minute, 15)]
    [InlineData(7, 5000, PeriodLength.Hour, 1)]
    [InlineData(97, 5000, PeriodLength.Day, 1)]
    [InlineData(0, 5, PeriodLength.Day, 1)]
    public void Totals_keep_their_rhythm_and_timestamps_get_periods(
        int minutes, int count, PeriodLength length, int step) => Assert.Equal(
            new(length, step),
            Periods.For(Enumerable.Range(0, count).Select(n => PlantedLog.Start.AddMinutes(n * minutes))));

    [Theory]
    [InlineData(1, PeriodLength.Month, 1), InlineData(3, PeriodLength.Month, 3), InlineData(12, PeriodLength.Year, 1)]
    public void Months_of_unequal_length_are_one_rhythm(int months, PeriodLength length, int step) => Assert.Equal(
        new(length, step),
        Periods.For(Enumerable.Range(0, 9).Select(n => new DateTime(2024, 1, 31).AddMonths(n * months))));

    private static DriftLaw<T> Law<T>(DriftSizes<T> user)
        where T : unmanaged, ILanes<T> =>
        default(DriftLaw<T>) with { User = user, SlowRate = Rate, FastRate = 1f, Luck = 1f, Trust = 1f };
}
