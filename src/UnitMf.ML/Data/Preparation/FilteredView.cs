using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Data;

/// <summary>Some of the rows of another view, in their order and with all of its columns. It copies nothing.</summary>
/// <param name="source">The view to filter.</param>
/// <param name="rowCount">How many rows pass.</param>
/// <param name="testedColumns">The columns that the test reads.</param>
/// <param name="createTest">Makes, for a cursor over the source, the test of its current row.</param>
internal sealed class FilteredView(
    IDataView source,
    long rowCount,
    DataViewSchema.Column[] testedColumns,
    Func<DataViewRowCursor, Func<bool>> createTest) : IDataView
{
    public bool CanShuffle => source.CanShuffle;

    public DataViewSchema Schema => source.Schema;

    public long? GetRowCount() => rowCount;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        DataViewSchema.Column[] columns = [.. testedColumns.UnionBy(columnsNeeded ?? [], column => column.Index)];
        DataViewRowCursor rows = source.GetRowCursor(columns, rand);
        return new Cursor(rows, createTest(rows));
    }

    public DataViewRowCursor[] GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];

    private sealed class Cursor(DataViewRowCursor rows, Func<bool> passes) : DataViewRowCursor
    {
        private long _position = -1;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => rows.Schema;

        public override bool MoveNext()
        {
            while (rows.MoveNext())
            {
                if (passes())
                {
                    _position++;
                    return true;
                }
            }

            _position = -1;
            return false;
        }

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            rows.GetGetter<TValue>(column);

        public override ValueGetter<DataViewRowId> GetIdGetter() => rows.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => rows.IsColumnActive(column);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                rows.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
