using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>A user or item column, whether it holds text, integers or keys.</summary>
internal sealed class IdColumn(DataViewSchema schema, string name, ColumnRole role)
{
    public DataViewSchema.Column Column { get; } = role.Find(schema, name);

    public ColumnRole ColumnRole => role;

    /// <summary>"user" or "item".</summary>
    public string Role => role.Name;

    public IdKind Kind => Column.Type switch
    {
        TextDataViewType => IdKind.Text,
        KeyDataViewType => IdKind.Key,
        _ when Type.GetTypeCode(Column.Type.RawType)
            is TypeCode.SByte or TypeCode.Int16 or TypeCode.Int32 or TypeCode.Int64 => IdKind.Signed,
        _ => IdKind.Unsigned,
    };

    /// <summary>The size of a key column's type; 0 for other columns.</summary>
    public ulong KeyCount => (Column.Type as KeyDataViewType)?.Count ?? 0;

    /// <summary>Starts numbering the ids that the row passes through.</summary>
    public IdIndexer CreateIndexer(DataViewRow row) =>
        Kind == IdKind.Text ? new TextIdIndexer(this, row) : new NumberIdIndexer(this, row);

    /// <summary>Binds the column to a model's ids, matching keys by the values that they stand for.</summary>
    public IdBinding Bind(IdMap ids) =>
        new(name, Kind, Kind == IdKind.Key ? KeyMap.From(KeyCount, new KeyNames(Column).KeysOf(ids)) : null);

    /// <summary>Throws unless the column holds its ids as it did when the binding was made.</summary>
    public void CheckMatches(IdBinding binding)
    {
        if (Kind != binding.Kind || KeyCount != (binding.Keys?.KeyCount ?? 0))
        {
            string expected = binding.Kind switch
            {
                IdKind.Text => "text",
                IdKind.Signed => "signed integers",
                IdKind.Unsigned => "unsigned integers",
                _ => $"keys from 1 to {binding.Keys?.KeyCount}",
            };
            throw ColumnRole.SchemaError(
                $"The {role.Name} column '{name}' has type {Column.Type}, but the model was trained on {expected}. " +
                "Load the column as in training, and apply the same fitted transforms to it.");
        }
    }

    /// <summary>Gets a function that returns the model's index for the row's current id, without allocating.</summary>
    public Func<int> GetLookup(DataViewRow row, IdBinding binding, IdMap ids)
    {
        if (Kind != IdKind.Text)
        {
            Func<ulong> read = NumberColumn.GetReader<ulong>(row, Column);
            return () => binding.IndexOf(read(), ids);
        }

        ValueGetter<ReadOnlyMemory<char>> getter = row.GetGetter<ReadOnlyMemory<char>>(Column);
        ReadOnlyMemory<char> text = default;
        return () =>
        {
            getter(ref text);
            return ids.IndexOf(text.Span);
        };
    }
}
