using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;

namespace UnitMf.ML.Trainers;

/// <summary>
/// Passes a row's columns through and adds its score and any bounds, allocating nothing from one row to the next.
/// </summary>
internal sealed class ScoreMapper : IRowToRowMapper
{
    private readonly BoundModel _bound;
    private readonly IdColumn _user;
    private readonly IdColumn _item;
    private readonly DataViewSchema.Column? _trials;
    private readonly TimeColumn? _time;

    public ScoreMapper(BoundModel bound, DataViewSchema inputSchema)
    {
        _bound = bound;
        _user = new IdColumn(inputSchema, bound.User.ColumnName, ColumnRole.User);
        _item = new IdColumn(inputSchema, bound.Item.ColumnName, ColumnRole.Item);
        _user.CheckMatches(bound.User, bound.Model.State.Users);
        _item.CheckMatches(bound.Item, bound.Model.State.Items);

        // Pairs that nobody has tried have no trials, and so may come without the column.
        if (bound.Intervals?.TrialsColumnName is { } trials && inputSchema.GetColumnOrNull(trials) is not null)
        {
            _trials = ColumnRole.Trials.Find(inputSchema, trials);
        }

        _time = TimeColumn.FindOptional(inputSchema, bound.TimeColumnName);
        var output = new DataViewSchema.Builder();
        output.AddColumns(inputSchema);
        output.AddColumn(DefaultColumns.Score, NumberDataViewType.Single);
        if (bound.Intervals is not null)
        {
            output.AddColumn(DefaultColumns.Score + DefaultColumns.Lower, NumberDataViewType.Single);
            output.AddColumn(DefaultColumns.Score + DefaultColumns.Upper, NumberDataViewType.Single);
        }

        InputSchema = inputSchema;
        OutputSchema = output.ToSchema();
    }

    /// <summary>The added columns, in order. An input column counts as negative.</summary>
    private enum Added
    {
        Score,
        Lower,
        Upper,
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    private DataViewSchema.Column[] ScoreInputs =>
        _time is null ? [_user.Column, _item.Column] : [_user.Column, _item.Column, _time.Column];

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .SelectMany(column => KindOf(column) switch
            {
                < Added.Score => [InputSchema[column.Index]],
                > Added.Score when _trials is { } trials => [.. ScoreInputs, trials],
                _ => ScoreInputs,
            })
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        var getters = new ValueGetter<float>?[OutputSchema.Count - InputSchema.Count];
        foreach (Added kind in activeColumns.Select(KindOf).Where(kind => kind >= Added.Score))
        {
            getters[(int)kind] = CreateGetter(input, kind);
        }

        return new Row(this, input, getters);
    }

    private Added KindOf(DataViewSchema.Column column) => (Added)(column.Index - InputSchema.Count);

    private ValueGetter<float> CreateGetter(DataViewRow input, Added kind)
    {
        UnitMfModelParameters model = _bound.Model;
        Func<int> user = _user.GetLookup(input, _bound.User, model.State.Users.Ids);
        Func<int> item = _item.GetLookup(input, _bound.Item, model.State.Items.Ids);
        Func<DateTime> date = _time?.GetReader(input) ?? (static () => default);
        if (kind == Added.Score)
        {
            return (ref score) => score = model.Score(user(), item(), date());
        }

        Func<double> trials =
            _trials is { } column ? NumberColumn.GetReader<double>(input, column) : () => IntervalBinding.NoTrials;
        return (ref bound) =>
        {
            ScoreInterval interval = _bound.Intervals!.Predict(model, user(), item(), trials(), date());
            bound = kind == Added.Lower ? interval.Lower : interval.Upper;
        };
    }

    private sealed class Row(ScoreMapper mapper, DataViewRow input, ValueGetter<float>?[] getters) : DataViewRow
    {
        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => mapper.KindOf(column) < Added.Score
            ? input.IsColumnActive(input.Schema[column.Index])
            : getters[(int)mapper.KindOf(column)] is not null;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            mapper.KindOf(column) < Added.Score
                ? input.GetGetter<TValue>(input.Schema[column.Index])
                : getters[(int)mapper.KindOf(column)] as ValueGetter<TValue> ?? throw new InvalidOperationException(
                    $"Column '{column.Name}' must be among the active columns, and be read as {nameof(Single)}.");

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                input.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
