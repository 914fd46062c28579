using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Walks the rows that have a user, an item, any date and all of some numbers, and counts the rest.</summary>
internal sealed class CellCursor : IDisposable
{
    private readonly IdColumn _userColumn;
    private readonly IdColumn _itemColumn;
    private readonly NumberField?[] _fields;
    private readonly DataViewRowCursor _rows;
    private readonly Func<double>[] _readers;
    private readonly Func<DateTime>? _readTime;
    private readonly double[] _numbers;

    /// <summary>Opens a cursor before the first row. A field that is null reads as 1 in every row.</summary>
    public CellCursor(
        IDataView data, string userColumnName, string itemColumnName, TimeColumn? time, params NumberField?[] fields)
    {
        _userColumn = new IdColumn(data.Schema, userColumnName, ColumnRole.User);
        _itemColumn = new IdColumn(data.Schema, itemColumnName, ColumnRole.Item);
        if (userColumnName == itemColumnName)
        {
            throw new ArgumentException(
                $"'{userColumnName}' is given as both the user and the item column. Name two different columns.");
        }

        _fields = fields;
        Columns = [_userColumn.Column, _itemColumn.Column, .. fields.OfType<NumberField>().Select(f => f.Column)];
        _rows = data.GetRowCursor(time is null ? Columns : [.. Columns, time.Column]);
        _readTime = time?.GetReader(_rows);
        _readers = GetReaders(_rows);
        _numbers = new double[fields.Length];
        Users = _userColumn.CreateIndexer(_rows);
        Items = _itemColumn.CreateIndexer(_rows);
    }

    public DataViewSchema.Column[] Columns { get; }

    public IdIndexer Users { get; }

    public IdIndexer Items { get; }

    /// <summary>The current row's place among all rows, skipped ones included.</summary>
    public long Position => _rows.Position;

    public long SkippedRowCount { get; private set; }

    /// <summary>The current row's date; the default if no dates are read.</summary>
    public DateTime Time { get; private set; }

    /// <summary>The current row's number in a field.</summary>
    public double this[int field] => _numbers[field];

    public bool MoveNext()
    {
        while (_rows.MoveNext())
        {
            if (TryRead(_readers, _numbers) && Users.Read() && Items.Read()
                && (_readTime is null || (Time = _readTime()) != default))
            {
                return true;
            }

            SkippedRowCount++;
        }

        return false;
    }

    /// <summary>
    /// After the last row: makes a test for later cursors over the same data, which passes the rows that this one did
    /// not skip and whose user and item index <paramref name="keep"/> accepts. An unknown id has the index -1.
    /// </summary>
    public Func<DataViewRow, Func<bool>> CreateRowTest(Func<int, int, bool> keep)
    {
        IdMap users = Users.ToIdMap(), items = Items.ToIdMap();
        var (userBinding, itemBinding) = (Users.ToBinding(), Items.ToBinding());
        return row =>
        {
            Func<int> user = _userColumn.GetLookup(row, userBinding, users);
            Func<int> item = _itemColumn.GetLookup(row, itemBinding, items);
            Func<double>[] readers = GetReaders(row);
            var numbers = new double[readers.Length];
            return () => keep(user(), item()) && TryRead(readers, numbers);
        };
    }

    public void Dispose() => _rows.Dispose();

    private static bool TryRead(Func<double>[] readers, double[] numbers)
    {
        for (int field = 0; field < readers.Length; field++)
        {
            if (double.IsNaN(numbers[field] = readers[field]()))
            {
                return false;
            }
        }

        return true;
    }

    private Func<double>[] GetReaders(DataViewRow row) =>
        Array.ConvertAll(_fields, field => field?.GetReader(row) ?? (static () => 1));
}
