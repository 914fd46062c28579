using System.Runtime.InteropServices;
using Microsoft.ML;
using UnitMf.ML.Models;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Data;

/// <summary>Numbers the ids of a text column.</summary>
internal sealed class TextIdIndexer(IdColumn column, DataViewRow row) : IdIndexer
{
    private readonly ValueGetter<ReadOnlyMemory<char>> _getter = row.GetGetter<ReadOnlyMemory<char>>(column.Column);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indices =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private ReadOnlyMemory<char> _current;

    public override int Count => _indices.Dictionary.Count;

    public override bool Read()
    {
        _getter(ref _current);
        return !_current.IsEmpty;
    }

    public override int Index()
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(_indices, _current.Span, out bool known);
        return known ? index : index = Count - 1;
    }

    public override IdMap ToIdMap()
    {
        var ids = new ReadOnlyMemory<char>[Count];
        foreach ((string id, int index) in _indices.Dictionary)
        {
            ids[index] = id.AsMemory();
        }

        return IdMap.From(ids);
    }

    public override IdBinding ToBinding() => new(column.Column.Name, IdKind.Text, Keys: null);
}
