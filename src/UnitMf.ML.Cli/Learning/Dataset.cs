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
internal sealed class Dataset
{
    public Dataset(MLContext ml, Cell[] cells, bool hasTrials)
    {
        (Context, Cells, TrialsColumn) = (ml, cells, hasTrials ? nameof(Cell.Trials) : null);
        var columns = SchemaDefinition.Create(typeof(Cell));
        columns.RemoveAll(column => !hasTrials && column.ColumnName == nameof(Cell.Trials));
        View = ml.Data.LoadFromEnumerable(cells, columns);
    }

    public MLContext Context { get; }

    public Cell[] Cells { get; }

    public IDataView View { get; }

    public string? TrialsColumn { get; }

    /// <summary>Has the library sum up a stream of observations, so that a log is never held in memory.</summary>
    public static Dataset From(Layout layout, IEnumerable<Observation> observations, UsageMaxima maxima)
    {
        var ml = new MLContext(seed: 0);
        if (layout.Measure == Role.Value)
        {
            var values = observations.Select(seen => new Cell
            {
                User = seen.User,
                Item = seen.Item,
                Label = (float)seen.Amount,
                Trials = (float)seen.Trials,
            });
            return new Dataset(ml, [.. values], layout.Trials is not null);
        }

        IDataView events = ml.Data.LoadFromEnumerable(observations);
        return From(ml, layout.Measure switch
        {
            Role.Outcome => ml.Data.ClaimsToEfficiency(events, nameof(Observation.Amount)),
            Role.Successes => ml.Data.ClicksToRates(events, nameof(Observation.Amount), nameof(Observation.Trials)),
            _ => new CellAggregator(ml.Data, events, nameof(Observation.User), nameof(Observation.Item))
                .Shares(nameof(Observation.Amount), maxima),
        });
    }

    public static Dataset From(MLContext ml, IDataView cells)
    {
        // ML.NET makes a new string for every row; one for each id will do.
        var ids = new Dictionary<string, string>();
        string Share(string id) => ids.TryAdd(id, id) ? id : ids[id];

        var rows = new List<Cell>();
        foreach (Cell cell in ml.Data.CreateEnumerable<Cell>(cells, reuseRowObject: false, ignoreMissingColumns: true))
        {
            (cell.User, cell.Item) = (Share(cell.User), Share(cell.Item));
            rows.Add(cell);
        }

        return new Dataset(ml, [.. rows], cells.Schema.GetColumnOrNull(nameof(Cell.Trials)) is not null);
    }

    public Dataset With(Cell[] cells) => new(Context, cells, TrialsColumn is not null);

    /// <summary>Measures a model on these cells, and its intervals too if they have a level.</summary>
    public UnitMfMetrics Measure(UnitMfModelParameters model, double? level = null)
    {
        var scorer = Context.Model.CreateUnitMfTransformer(model, View.Schema);
        return Context.Regression.EvaluateUnitMf(
            (level is double share ? scorer.WithIntervals(share, TrialsColumn) : scorer).Transform(View),
            new UnitMfEvaluationOptions { TrialsColumnName = TrialsColumn, IntervalLevel = level });
    }
}
