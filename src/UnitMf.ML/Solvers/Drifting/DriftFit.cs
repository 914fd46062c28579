using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Gives a model that has just been trained its dates, and any drift that its log shows.</summary>
/// <param name="model">The model, fitted to the whole log without its dates.</param>
/// <param name="fit">Fits another such model to other cells.</param>
/// <param name="context">The threads and the vector width.</param>
internal sealed class DriftFit(UnitMfModelParameters model, LongRunFit fit, SolverContext context)
{
    /// <param name="log">The training cells, with the model's indices.</param>
    /// <param name="columnName">The column that their dates were in.</param>
    public ModelState Apply(DatedCell[] log, string columnName)
    {
        var periods = Periods.For(TimesOf(log));
        ModelState state = model.State with
        {
            Dating = new(periods, columnName),
            Drift = Learn(new Timeline(Sample(log), periods)) is { } law ? new(law, periods) : null,
        };
        return DriftUpdate.Apply(model.With(state), log, triedBefore: null);
    }

    /// <summary>The log's dates, without the many that only repeat the one before.</summary>
    [MethodImpl(Hot.Loop)]
    private static List<DateTime> TimesOf(DatedCell[] log)
    {
        List<DateTime> times = [];
        foreach (DatedCell cell in log)
        {
            if (times.Count == 0 || times[^1] != cell.Time)
            {
                times.Add(cell.Time);
            }
        }

        return times;
    }

    /// <summary>It takes one period to know a level, one to see it change, and one to see the change last.</summary>
    private DriftLaw<OneLane>? Learn(Timeline timeline) =>
        timeline.Periods.Count > 2 && model.OverallRate is > 0 and < 1
            ? context.Width.Run(new Search(
                new Replay(timeline, fit, model.HasRecords, context.Cancellation),
                new LawPrior(model, timeline),
                context))
            : null;

    /// <summary>
    /// A law has few numbers, so a long log lends it only some ids of its larger side, each whole. They are chosen by
    /// their text, so that the order of the rows plays no part.
    /// </summary>
    private DatedCell[] Sample(DatedCell[] log)
    {
        bool byUser = model.State.Users.TrainedCount >= model.State.Items.TrainedCount;
        (IdMap ids, _, int count) = byUser ? model.State.Users : model.State.Items;
        double rows = Math.Clamp(SampledShare * log.Length, LeastRows, MostRows);
        double kept = Math.Max(LeastIds, count * rows / log.Length);
        if (kept >= count)
        {
            return log;
        }

        bool[] isKept = [.. Enumerable.Range(0, count).Select(id => IdMap.LotOf(ids.GetSpan(id), count) < kept)];
        return Array.FindAll(log, cell => isKept[byUser ? cell.User : cell.Item]);
    }

    private sealed class Search(Replay replay, LawPrior prior, Workers workers) : IVectorized<DriftLaw<OneLane>?>
    {
        public DriftLaw<OneLane>? Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes> => new LawSearch<TLanes>(replay, prior, workers).Find();
    }
}
