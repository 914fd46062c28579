using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Learning;

/// <summary>One known value, under the library's default column names.</summary>
internal sealed class Cell
{
    public string User { get; set; } = "";

    public string Item { get; set; } = "";

    public float Label { get; set; }

    public float Trials { get; set; }

    /// <summary>The default if the cell has none.</summary>
    public DateTime Date { get; set; }
}

/// <summary>The cells of a file, whatever its shape, ready for the library.</summary>
internal sealed class Dataset(MLContext ml, CellList list)
{
    public MLContext Context => ml;

    /// <summary>The cells in the least memory, which is all that training needs.</summary>
    public CellList List => list;

    /// <summary>An object for each cell, made on first use.</summary>
    public Cell[] Cells => field ??= Expand();

    public IDataView View => field ??= ViewOf(Cells, TimeColumn);

    public DataViewSchema Schema => field ??= ViewOf([], TimeColumn).Schema;

    /// <summary>What a zip is saved with. It has no date, so that a program can score rows without one.</summary>
    public DataViewSchema SavedSchema => ViewOf([], timeColumn: null).Schema;

    public string? TimeColumn => list.HasDates ? nameof(Cell.Date) : null;

    public string? TrialsColumn => list.HasTrials ? nameof(Cell.Trials) : null;

    /// <summary>The cells as the library's updates take them.</summary>
    public IEnumerable<UnitMfOutcome> Outcomes => Cells.Select(cell =>
        new UnitMfOutcome(cell.User, cell.Item, cell.Label, list.HasTrials ? cell.Trials : null)
        { Time = list.HasDates ? cell.Date : null });

    /// <summary>Has the library sum up a stream of observations, so that a log is never held in memory.</summary>
    public static Dataset From(
        Role measure, bool hasTrials, bool hasDates, IEnumerable<Observation> observations, UsageMaxima maxima)
    {
        var ml = new MLContext(seed: 0);
        if (measure == Role.Value)
        {
            return UserException.Relay(() => new Dataset(ml, new CellList(hasTrials, add =>
            {
                foreach (Observation seen in observations)
                {
                    add(seen.User, seen.Item, (float)seen.Amount, (float)seen.Trials, hasDates ? seen.Time : default);
                }
            })));
        }

        var log = new CellAggregator(
            ml.Data.LoadFromEnumerable(observations), nameof(Observation.User), nameof(Observation.Item))
        { TimeName = hasDates ? nameof(Observation.Time) : null };
        return new(ml, new CellList(measure switch
        {
            Role.Outcome => log.Efficiency(nameof(Observation.Amount)),
            Role.Successes => log.ClickRates(nameof(Observation.Amount), nameof(Observation.Trials)),
            _ => log.Shares(nameof(Observation.Amount), maxima),
        }));
    }

    public static Dataset From(MLContext ml, IDataView cells) => From(
        ml,
        ml.Data.CreateEnumerable<Cell>(cells, reuseRowObject: true, ignoreMissingColumns: true),
        hasTrials: cells.Schema.GetColumnOrNull(nameof(Cell.Trials)) is not null);

    public static Dataset From(MLContext ml, IEnumerable<Cell> cells, bool hasTrials) =>
        new(ml, new CellList(hasTrials, add =>
        {
            foreach (Cell cell in cells)
            {
                add(cell.User, cell.Item, cell.Label, cell.Trials, cell.Date);
            }
        }));

    public Dataset With(IEnumerable<Cell> cells) => From(Context, cells, list.HasTrials);

    /// <summary>Measures a model on these cells, and its intervals too if they have a level.</summary>
    public UnitMfMetrics Measure(UnitMfModelParameters model, double? level = null)
    {
        IDataView view = ViewOf(Cells, list.HasDates ? model.TimeColumnName : null);
        var scorer = Context.Model.CreateUnitMfTransformer(model, view.Schema);
        return Context.Regression.EvaluateUnitMf(
            (level is double share ? scorer.WithIntervals(share, TrialsColumn) : scorer).Transform(view),
            new UnitMfEvaluationOptions { TrialsColumnName = TrialsColumn, IntervalLevel = level });
    }

    private Cell[] Expand()
    {
        string[] users = [.. list.Users], items = [.. list.Items];
        return
        [
            .. list.Read().Select(each => new Cell
            {
                User = users[each.User],
                Item = items[each.Item],
                Label = each.Value,
                Trials = each.Trials,
                Date = each.Time,
            }),
        ];
    }

    private IDataView ViewOf(Cell[] cells, string? timeColumn)
    {
        var columns = SchemaDefinition.Create(typeof(Cell));
        columns.RemoveAll(column => !list.HasTrials && column.ColumnName == nameof(Cell.Trials));
        columns[nameof(Cell.Date)].ColumnName = timeColumn ?? nameof(Cell.Date);
        columns.RemoveAll(column => timeColumn is null && column.MemberName == nameof(Cell.Date));
        return ml.Data.LoadFromEnumerable(cells, columns);
    }
}
