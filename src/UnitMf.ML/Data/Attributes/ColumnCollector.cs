using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Collects one column of attributes from a cursor, whatever its type.</summary>
internal sealed class ColumnCollector
{
    private readonly SparseRow _all = new(), _row;
    private readonly List<int> _starts = [0];
    private readonly OrderedDictionary<string, int> _words = [];
    private readonly Action _read;
    private readonly string _label;
    private readonly int _length;

    /// <summary>What the column's type says; null for text, which may spell out numbers or dates.</summary>
    private readonly AttributeKind? _kind;

    private readonly ColumnEncoder? _trained;

    /// <param name="cursor">The cursor, on which the column is active.</param>
    /// <param name="column">The column.</param>
    /// <param name="trained">How it was read in training, if a model is reading it.</param>
    /// <param name="role">Whose attribute it is.</param>
    /// <param name="scratch">Holds one value while it is read. Columns share it, so that it stays in the cache.</param>
    public ColumnCollector(
        DataViewRow cursor, DataViewSchema.Column column, ColumnEncoder? trained, string role, SparseRow scratch)
    {
        _row = scratch;
        AttributeKind? expected = trained?.Kind;
        (Name, _trained, _label) = (column.Name, trained, $"The {role} attribute '{column.Name}'");
        DataViewType type = column.Type, item = (type as VectorDataViewType)?.ItemType ?? type;
        _kind = (item, IsVector: item != type) switch
        {
            (TextDataViewType, false) => null,
            (TextDataViewType or KeyDataViewType, true) => AttributeKind.Tags,
            (NumberDataViewType or BooleanDataViewType, true) => AttributeKind.Vectors,
            (KeyDataViewType, false) => AttributeKind.Categories,
            (BooleanDataViewType, false) => AttributeKind.Booleans,
            (NumberDataViewType or TimeSpanDataViewType, false) => AttributeKind.Numbers,
            (DateTimeDataViewType or DateTimeOffsetDataViewType, false) => AttributeKind.Dates,
            _ => throw ColumnRole.SchemaError(
                $"{_label} has type {type}. It must be a number, a boolean, text, a key, a date, or a vector of " +
                "numbers or text. Convert it, or drop it with DropColumns.",
                "attributes"),
        };

        // A scalar of another type than in training goes by its text, so 7 finds the category "7".
        bool byText = _kind is null || (expected is not null && expected != _kind && item == type);
        bool fits = byText
            ? expected != AttributeKind.Vectors || _kind is null
            : expected == _kind || (IsWords(expected) && IsWords(_kind));
        if (expected is not null && !fits)
        {
            throw ColumnRole.SchemaError(
                $"{_label} has type {type}, and held {TextAttributes.Describe(expected.Value)} in training. " +
                "Load it as then.",
                "attributes");
        }

        _kind = byText ? null : _kind;
        _length = _kind == AttributeKind.Vectors ? ((VectorDataViewType)type).Size : 0;
        _read = _kind switch
        {
            AttributeKind.Numbers or AttributeKind.Dates => ReadNumber(NumberReader(cursor, column)),
            AttributeKind.Vectors => ReadVector(VectorColumn.GetNumberReader(cursor, column)),
            AttributeKind.Tags => ReadWords(VectorColumn.GetTextReader(cursor, column)),
            _ => ReadText(TextColumn.GetReader(cursor, column)),
        };
    }

    public string Name { get; }

    /// <summary>Takes the cursor's current value as a new row.</summary>
    public void Add(string id)
    {
        Read(id);
        _all.Append(_row);
        _starts.Add(_all.Slots.Count);
    }

    /// <summary>Whether the cursor's current value is that of an earlier row.</summary>
    public bool Repeats(int row, string id)
    {
        Read(id);
        Range earlier = _starts[row].._starts[row + 1];
        return CollectionsMarshal.AsSpan(_all.Slots)[earlier].SequenceEqual(CollectionsMarshal.AsSpan(_row.Slots))
            && CollectionsMarshal.AsSpan(_all.Values)[earlier].SequenceEqual(CollectionsMarshal.AsSpan(_row.Values));
    }

    public AttributeColumn Finish()
    {
        var column = new AttributeColumn(
            Name, _kind ?? AttributeKind.Categories, _all.ToGroups([.. _starts]), IdMap.From(_words.Keys))
        {
            Length = _length,
        };
        return _kind is null ? TextAttributes.Interpret(column, _trained, _label) : column;
    }

    private static bool IsWords(AttributeKind? kind) =>
        kind is AttributeKind.Booleans or AttributeKind.Categories or AttributeKind.Tags;

    private static Func<double> NumberReader(DataViewRow cursor, DataViewSchema.Column column)
    {
        return column.Type switch
        {
            DateTimeDataViewType => Convert<DateTime>(TextAttributes.ToDays),
            DateTimeOffsetDataViewType => Convert<DateTimeOffset>(time => TextAttributes.ToDays(time.UtcDateTime)),
            TimeSpanDataViewType => Convert<TimeSpan>(span => span.TotalSeconds),
            _ => NumberColumn.GetReader<double>(cursor, column),
        };

        Func<double> Convert<T>(Func<T, double> toNumber)
            where T : struct
        {
            ValueGetter<T> getter = cursor.GetGetter<T>(column);
            return () =>
            {
                T value = default;
                getter(ref value);
                return toNumber(value);
            };
        }
    }

    private void Read(string id)
    {
        _row.Clear();
        _read();
        if (_row.Values.Exists(float.IsInfinity))
        {
            throw new ArgumentException(
                $"{_label} is infinite, or past {float.MaxValue:G1}, for the id '{id}'. " +
                "Correct it, or make it NaN for unknown.");
        }
    }

    private Action ReadNumber(Func<double> read) => () =>
    {
        if (read() is not double.NaN and double number)
        {
            _row.Add(0, number);
        }
    };

    private Action ReadVector(Action<SparseRow> read) => () => read(_row);

    private Action ReadText(Func<string> read)
    {
        string text = "";
        Action split = ReadWords(() => text.Split('|'));
        return () =>
        {
            text = read().Trim();
            if (text.Contains('|') && !TextLists.IsBracketed(text))
            {
                split();
            }
            else if (text.Length > 0)
            {
                _row.Add(SlotOf(text), 1);
            }
        };
    }

    private Action ReadWords(Func<IEnumerable<string>> read) => () =>
    {
        IEnumerable<string> words = read().Select(word => word.Trim()).Where(word => word.Length > 0);
        foreach (int slot in words.Select(SlotOf).Distinct().Order())
        {
            _row.Add(slot, 1);
        }
    };

    private int SlotOf(string word) => _words.TryAdd(word, _words.Count) ? _words.Count - 1 : _words[word];
}
