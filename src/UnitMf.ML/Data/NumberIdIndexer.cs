using System.Runtime.InteropServices;
using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>Numbers the ids of an integer or key column.</summary>
internal sealed class NumberIdIndexer(IdColumn column, DataViewRow row) : IdIndexer
{
    /// <summary>Key types up to this size get a table with a slot per key; larger ones are mostly hashes.</summary>
    private const ulong MaxTableSize = 1 << 24;

    private readonly Func<ulong> _read = NumberColumn.GetReader<ulong>(row, column.Column);
    private readonly bool _isKey = column.Kind == IdKind.Key;
    private readonly List<ulong> _ids = [];

    // Both hold an index plus 1, so that 0 means unseen.
    private readonly int[] _table = column.KeyCount <= MaxTableSize ? new int[column.KeyCount + 1] : [];
    private readonly Dictionary<ulong, int> _overflow = [];

    private ulong _current;

    public override int Count => _ids.Count;

    public override bool Read() => (_current = _read()) != 0 || !_isKey;

    public override int Index()
    {
        ref int slot = ref _current < (ulong)_table.Length
            ? ref _table[_current]
            : ref CollectionsMarshal.GetValueRefOrAddDefault(_overflow, _current, out _);
        if (slot == 0)
        {
            _ids.Add(_current);
            slot = _ids.Count;
        }

        return slot - 1;
    }

    public override int Adopt(IdIndexer other, int index)
    {
        _current = ((NumberIdIndexer)other)._ids[index];
        return Index();
    }

    public override IdMap ToIdMap()
    {
        KeyNames? names = _isKey ? new KeyNames(column.Column) : null;
        IdKind kind = column.Kind;
        var ids = new IdMap.Builder(Count);
        Span<char> digits = stackalloc char[IdBinding.MostDigits];
        foreach (ulong id in _ids)
        {
            ReadOnlySpan<char> name = names is null ? default : names.ValueOf(id).Span;
            ids.Add(name.IsEmpty ? IdBinding.Format(id, kind, digits) : name);
        }

        return ids.Build().AsDates(KeyNames.HoldsDates(column.Column));
    }

    public override IdBinding ToBinding() => new(
        column.Column.Name, column.Kind, _isKey ? KeyMap.From(column.KeyCount, CollectionsMarshal.AsSpan(_ids)) : null);
}
