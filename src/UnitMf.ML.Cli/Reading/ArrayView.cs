using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Columns of strings or floats whose names are known only at run time. ML.NET has no such view.</summary>
internal sealed class ArrayView : IDataView
{
    private readonly Array[] _columns;

    public ArrayView(OrderedDictionary<string, Array> columns)
    {
        var schema = new DataViewSchema.Builder();
        foreach ((string name, Array values) in columns)
        {
            schema.AddColumn(name, values is float[]? NumberDataViewType.Single : TextDataViewType.Instance);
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

    private sealed class Cursor(ArrayView view) : DataViewRowCursor
    {
        private int _row = -1;

        public override long Position => _row;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool MoveNext() => ++_row < view._columns[0].Length;

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_row, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)Getter(view._columns[column.Index]);

        private Delegate Getter(Array values) => values is float[] numbers
            ? new ValueGetter<float>((ref number) => number = numbers[_row])
            : new ValueGetter<ReadOnlyMemory<char>>((ref text) => text = ((string[])values)[_row].AsMemory());
    }
}
