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
}

/// <summary>The cells of a file, whatever its shape, ready for the library.</summary>
internal sealed class Dataset(MLContext ml, CellList list)
{
    public MLContext Context => ml;

    /// <summary>The cells in the least memory, which is all that training needs.</summary>
    public CellList List => list;

    /// <summary>An object for each cell, made on first use.</summary>
    public Cell[] Cells => field ??= Expand();

    public IDataView View => field ??= ViewOf(Cells);

    public DataViewSchema Schema => field ??= ViewOf([]).Schema;

    public string? TrialsColumn => list.HasTrials ? nameof(Cell.Trials) : null;

    /// <summary>The cells as the library's updates take them.</summary>
    public IEnumerable<UnitMfOutcome> Outcomes =>
        Cells.Select(cell => new UnitMfOutcome(cell.User, cell.Item, cell.Label, list.HasTrials ? cell.Trials : null));

    /// <summary>Has the library sum up a stream of observations, so that a log is never held in memory.</summary>
    public static Dataset From(Role measure, bool hasTrials, IEnumerable<Observation> observations, UsageMaxima maxima)
    {
        var ml = new MLContext(seed: 0);
        if (measure == Role.Value)
        {
            return UserException.Relay(() => new Dataset(ml, new CellList(hasTrials, add =>
            {
                foreach (Observation seen in observations)
                {
                    add(seen.User, seen.Item, (float)seen.Amount, (float)seen.Trials);
                }
            })));
        }

        var log = new CellAggregator(
            ml.Data.LoadFromEnumerable(observations), nameof(Observation.User), nameof(Observation.Item));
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
                add(cell.User, cell.Item, cell.Label, cell.Trials);
            }
        }));

    public Dataset With(IEnumerable<Cell> cells) => From(Context, cells, list.HasTrials);

    /// <summary>Measures a model on these cells, and its intervals too if they have a level.</summary>
    public UnitMfMetrics Measure(UnitMfModelParameters model, double? level = null)
    {
        var scorer = Context.Model.CreateUnitMfTransformer(model, Schema);
        return Context.Regression.EvaluateUnitMf(
            (level is double share ? scorer.WithIntervals(share, TrialsColumn) : scorer).Transform(View),
            new UnitMfEvaluationOptions { TrialsColumnName = TrialsColumn, IntervalLevel = level });
    }

    private Cell[] Expand()
    {
        string[] users = [.. list.Users], items = [.. list.Items];
        return
        [
            .. list.Read().Select(each => new Cell
            {
                User = users[each.Cell.User],
                Item = items[each.Cell.Item],
                Label = each.Cell.Value,
                Trials = each.Trials,
            }),
        ];
    }

    private IDataView ViewOf(Cell[] cells)
    {
        var columns = SchemaDefinition.Create(typeof(Cell));
        columns.RemoveAll(column => !list.HasTrials && column.ColumnName == nameof(Cell.Trials));
        return ml.Data.LoadFromEnumerable(cells, columns);
    }
}
