using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Columns of text whose names are known only at run time, for which ML.NET has no view of its own.</summary>
internal sealed class TextView : IDataView
{
    private readonly string[][] _columns;

    public TextView(OrderedDictionary<string, string[]> columns)
    {
        var schema = new DataViewSchema.Builder();
        foreach (string name in columns.Keys)
        {
            schema.AddColumn(name, TextDataViewType.Instance);
        }

        (Schema, _columns) = (schema.ToSchema(), [.. columns.Values]);
    }

    public DataViewSchema Schema { get; }

    public bool CanShuffle => false;

    public long? GetRowCount() => _columns[0].Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [new Cursor(this)];

    private sealed class Cursor(TextView view) : DataViewRowCursor
    {
        private int _row = -1;

        public override long Position => _row;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool MoveNext() => ++_row < view._columns[0].Length;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(Delegate)new ValueGetter<ReadOnlyMemory<char>>(
                (ref text) => text = view._columns[column.Index][_row].AsMemory());
    }
}
