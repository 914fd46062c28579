using System.Globalization;
using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Fits a model without dates to some cells, whose users and items have the given ids.</summary>
internal delegate UnitMfModelParameters LongRunFit(SparseMatrix cells, IdMap users, IdMap items);

/// <summary>
/// A log as a model without dates would have lived through it: trained on the earlier periods, and then asked about
/// the last ones and updated with them in turn. Laws of drift are judged by what they would have added to its answers.
/// </summary>
internal sealed class Replay
{
    /// <param name="timeline">The log, which has several periods.</param>
    /// <param name="fit">Trains the model.</param>
    /// <param name="keepsRecords">Whether the model for which the law is learned can tell a first try.</param>
    /// <param name="cancellation">Stops the work.</param>
    [MethodImpl(Hot.Loop)]
    public Replay(Timeline timeline, LongRunFit fit, bool keepsRecords, CancellationToken cancellation)
    {
        Timeline = timeline;
        int periods = timeline.Periods.Count;
        int first = Math.Max(
            1, timeline.Periods.FindLastIndex(period => period.FirstRow <= (1 - JudgedShare) * timeline.Rows.Length));
        (FirstJudged, Baselines) = (timeline.StartOf(first), new Baseline[timeline.Rows.Length]);
        Answers = new Answer[Baselines.Length - FirstJudged];

        UnitMfModelParameters model = Train(fit);
        Ask(model, 0, FirstJudged, Baselines, Baseline.Of);
        int stages = Math.Min(MostStages, periods - first);
        for (int stage = 0; stage < stages; stage++)
        {
            (int start, int end) = (timeline.StartOf(PeriodOf(stage)), timeline.StartOf(PeriodOf(stage + 1)));
            Ask(model, start, end, Answers.AsSpan(start - FirstJudged), Answer.Of);
            for (int row = start; row < end; row++)
            {
                Baselines[row] = Answers[row - FirstJudged].Baseline;
            }

            // As after an update, the drift learns from what is left once the long-run scores have moved.
            if (stage + 1 < stages)
            {
                model = model.With(ModelUpdate.Apply(model, BatchOf(model, start, end), cancellation));
                int last = timeline.StartOf(PeriodOf(stage + 1) - 1);
                Ask(model, last, end, Baselines.AsSpan(last), Baseline.Of);
            }
        }

        for (int row = 0; row < Baselines.Length; row++)
        {
            Baselines[row] = Baselines[row] with { IsFirstTry = keepsRecords && timeline.Rows[row].IsFirst };
        }

        int PeriodOf(int stage) => first + (stage * (periods - first) / stages);
    }

    public Timeline Timeline { get; }

    /// <summary>For each row, the baseline from which the drift learns of it.</summary>
    public Baseline[] Baselines { get; }

    /// <summary>The first of the rows that the model was not trained on.</summary>
    public int FirstJudged { get; }

    /// <summary>For each of those rows, what the model said before it had seen that row.</summary>
    public Answer[] Answers { get; }

    private static string[] Names(int first, int end) =>
        [.. Enumerable.Range(first, end - first).Select(id => id.ToString(CultureInfo.InvariantCulture))];

    /// <summary>Ids are numbered as they appear, so those of the rows before some end are the first so many.</summary>
    [MethodImpl(Hot.Loop)]
    private (int Users, int Items) CountIds(int end)
    {
        (int users, int items) = (0, 0);
        foreach (TimelineRow row in Timeline.Rows[..end])
        {
            (users, items) = (Math.Max(users, row.User + 1), Math.Max(items, row.Item + 1));
        }

        return (users, items);
    }

    [MethodImpl(Hot.Loop)]
    private UnitMfModelParameters Train(LongRunFit fit)
    {
        var cells = new CellBuffer(hasTrials: true, hasWeights: false);
        foreach (TimelineRow row in Timeline.Rows[..FirstJudged])
        {
            cells.Add(row.User, row.Item, row.Value, Math.Max(1, row.Trials));
        }

        (int users, int items) = CountIds(FirstJudged);
        return fit(cells.ToMatrix(users, items), IdMap.From(Names(0, users)), IdMap.From(Names(0, items)));
    }

    private OutcomeBatch BatchOf(UnitMfModelParameters model, int start, int end)
    {
        (int users, int items) = CountIds(end);
        return OutcomeBatch.Of(
            Timeline.Rows[start..end].ToArray()
                .Select(row => new Outcome(row.User, row.Item, row.Value, Math.Max(1, row.Trials))),
            new(Names(model.Users.Count, users), Attributes: null),
            new(Names(model.Items.Count, items), Attributes: null));
    }

    /// <summary>Puts a question about the pair of each of some rows, once for each pair.</summary>
    [MethodImpl(Hot.Loop)]
    private void Ask<T>(
        UnitMfModelParameters model, int start, int end, Span<T> answers, Func<UnitMfModelParameters, int, int, T> ask)
        where T : struct
    {
        var ofPairs = new T?[Timeline.PairCount];
        for (int n = start; n < end; n++)
        {
            TimelineRow row = Timeline.Rows[n];
            answers[n - start] = ofPairs[row.Pair] ??= ask(
                model,
                row.User < model.Users.Count ? row.User : IdMap.Unknown,
                row.Item < model.Items.Count ? row.Item : IdMap.Unknown);
        }
    }

    /// <summary>What a model without dates says of a pair.</summary>
    /// <param name="Baseline">Its score, in the terms of the drift.</param>
    /// <param name="Doubt">See <see cref="Uncertainty.DoubtOf"/>.</param>
    internal readonly record struct Answer(Baseline Baseline, float Doubt)
    {
        public static Answer Of(UnitMfModelParameters model, int user, int item) =>
            new(Baseline.Of(model, user, item), model.Uncertainty.DoubtOf(user, item));
    }
}
