using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Numbers the ids of a text column.</summary>
internal sealed class TextIdIndexer(IdColumn column, DataViewRow row) : IdIndexer
{
    private readonly ValueGetter<ReadOnlyMemory<char>> _getter = row.GetGetter<ReadOnlyMemory<char>>(column.Column);
    private readonly IdNumbers _numbers = new();
    private ReadOnlyMemory<char> _current;

    public override int Count => _numbers.Count;

    public override bool Read()
    {
        _getter(ref _current);
        return !_current.IsEmpty;
    }

    public override int Index() => _numbers.Of(_current.Span);

    public override int Adopt(IdIndexer other, int index) => _numbers.Of(((TextIdIndexer)other)._numbers[index]);

    public override IdMap ToIdMap() => _numbers.ToIdMap();

    public override IdBinding ToBinding() => new(column.Column.Name, IdKind.Text, Keys: null);
}

/// <summary>Numbers texts from 0, in order of first appearance.</summary>
internal sealed class IdNumbers
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indices =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> _ids = [];
    private int _last = -1;

    public int Count => _ids.Count;

    public string this[int index] => _ids[index];

    public int Of(ReadOnlySpan<char> id)
    {
        // Files are often sorted by one of their ids.
        if ((_last < 0 || !id.SequenceEqual(_ids[_last])) && !_indices.TryGetValue(id, out _last))
        {
            _ids.Add(id.ToString());
            _indices.Dictionary.Add(_ids[^1], _last = Count - 1);
        }

        return _last;
    }

    public IdMap ToIdMap() => IdMap.From(_ids);
}
