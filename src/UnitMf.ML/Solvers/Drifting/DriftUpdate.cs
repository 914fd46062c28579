using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Takes dated outcomes into a model's dates and drift: a whole log after training, or an update's.</summary>
internal static class DriftUpdate
{
    /// <param name="model">A model with dates, whose factors and records have taken the outcomes in already.</param>
    /// <param name="cells">The outcomes.</param>
    /// <param name="triedBefore">The pairs that the model had before them; null if they are its first.</param>
    public static ModelState Apply(UnitMfModelParameters model, DatedCell[] cells, TriedPairs? triedBefore)
    {
        if (cells is [])
        {
            return model.State;
        }

        Dating dating = model.State.Dating!;
        return model.State with
        {
            Dating = dating.WithActivity(cells).WithClock(cells),
            Drift = model.State.Drift is { } drift
                ? Filter(model, drift, new Timeline(cells, dating.Periods), triedBefore)
                : null,
        };
    }

    [MethodImpl(Hot.Loop)]
    private static Drift Filter(UnitMfModelParameters model, Drift drift, Timeline timeline, TriedPairs? triedBefore)
    {
        var filter = new DriftFilter<OneLane>(timeline) { Overall = drift.Overall, Seasons = [.. drift.Seasons] };
        var pairs = new (int User, int Item, Baseline Baseline)[timeline.PairCount];
        var baselines = new Baseline[timeline.Rows.Length];
        for (int n = 0; n < baselines.Length; n++)
        {
            TimelineRow row = timeline.Rows[n];
            bool isFirstTry = false;
            if (row.IsFirst)
            {
                (int user, int item) = (timeline.Users[row.User], timeline.Items[row.Item]);
                pairs[row.Pair] = (user, item, Baseline.Of(model, user, item));
                (filter.Users[row.User], filter.Items[row.Item]) = (drift.Users[user], drift.Items[item]);
                filter.Pairs[row.Pair] = drift.StateOf(user, item);
                isFirstTry = model.HasRecords && triedBefore?.Find(user, item).HasRecord != true;
            }

            baselines[n] = pairs[row.Pair].Baseline with { IsFirstTry = isFirstTry };
        }

        filter.Run(drift.Law, baselines, shifts: []);
        drift = drift with
        {
            Overall = filter.Overall,
            Seasons = filter.Seasons,
            Users = drift.Users.With(timeline.Users.Zip(filter.Users)),
            Items = drift.Items.With(timeline.Items.Zip(filter.Items)),
        };
        return model.HasRecords
            ? drift.With(pairs.Zip(filter.Pairs, (pair, state) => (pair.User, new PairDrift(pair.Item, state))))
            : drift;
    }
}
