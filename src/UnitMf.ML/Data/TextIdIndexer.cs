using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Numbers the ids of a text column.</summary>
internal sealed class TextIdIndexer(IdColumn column, DataViewRow row) : IdIndexer
{
    private readonly ValueGetter<ReadOnlyMemory<char>> _getter = row.GetGetter<ReadOnlyMemory<char>>(column.Column);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indices =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> _ids = [];
    private ReadOnlyMemory<char> _current;

    public override int Count => _ids.Count;

    public override bool Read()
    {
        _getter(ref _current);
        return !_current.IsEmpty;
    }

    public override int Index()
    {
        if (!_indices.TryGetValue(_current.Span, out int index))
        {
            _ids.Add(_current.ToString());
            _indices.Dictionary.Add(_ids[^1], index = Count - 1);
        }

        return index;
    }

    public override int Adopt(IdIndexer other, int index)
    {
        _current = ((TextIdIndexer)other)._ids[index].AsMemory();
        return Index();
    }

    public override IdMap ToIdMap() => IdMap.From(_ids);

    public override IdBinding ToBinding() => new(column.Column.Name, IdKind.Text, Keys: null);
}
