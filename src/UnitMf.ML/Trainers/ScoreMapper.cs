using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;

namespace UnitMf.ML.Trainers;

/// <summary>Passes a row's columns through and adds its score, allocating nothing from one row to the next.</summary>
internal sealed class ScoreMapper : IRowToRowMapper
{
    private readonly BoundModel _bound;
    private readonly IdColumn _user;
    private readonly IdColumn _item;

    public ScoreMapper(BoundModel bound, DataViewSchema inputSchema)
    {
        _bound = bound;
        _user = new IdColumn(inputSchema, bound.User.ColumnName, ColumnRole.User);
        _item = new IdColumn(inputSchema, bound.Item.ColumnName, ColumnRole.Item);
        _user.CheckMatches(bound.User);
        _item.CheckMatches(bound.Item);

        var output = new DataViewSchema.Builder();
        output.AddColumns(inputSchema);
        output.AddColumn(DefaultColumns.Score, NumberDataViewType.Single);
        InputSchema = inputSchema;
        OutputSchema = output.ToSchema();
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .SelectMany(column => IsScore(column) ? [_user.Column, _item.Column] : new[] { InputSchema[column.Index] })
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new Row(this, input, activeColumns.Any(IsScore) ? CreateScoreGetter(input) : null);

    private bool IsScore(DataViewSchema.Column column) => column.Index == InputSchema.Count;

    private ValueGetter<float> CreateScoreGetter(DataViewRow input)
    {
        UnitMfModelParameters model = _bound.Model;
        Func<int> user = _user.GetLookup(input, _bound.User, model.State.Users.Ids);
        Func<int> item = _item.GetLookup(input, _bound.Item, model.State.Items.Ids);
        return (ref score) => score = model.Score(user(), item());
    }

    private sealed class Row(ScoreMapper mapper, DataViewRow input, ValueGetter<float>? score) : DataViewRow
    {
        public override long Position => input.Position;

        public override long Batch => input.Batch;

        public override DataViewSchema Schema => mapper.OutputSchema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) =>
            mapper.IsScore(column) ? score is not null : input.IsColumnActive(input.Schema[column.Index]);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => !mapper.IsScore(column)
            ? input.GetGetter<TValue>(input.Schema[column.Index])
            : score as ValueGetter<TValue> ?? throw new InvalidOperationException(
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
