using System.Globalization;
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

    /// <summary>Binds the column to a side, and refuses keys that would take a newcomer for unknown.</summary>
    public IdBinding BindAll(ModelSide side)
    {
        IdBinding binding = Bind(side.Ids);
        return binding.Keyless(side) is [string first, ..] keyless
            ? throw ColumnRole.SchemaError(
                $"{keyless.Length} of the model's {Role}s, such as '{first}', came after training and have no key in " +
                $"'{name}', so they would be scored as unknown. Pass the column of raw ids, which needs no " +
                "MapValueToKey; or fit that again, with all ids as its keyData.")
            : binding;
    }

    /// <summary>Says so if the keys were made from floats too large to tell neighbouring integers apart.</summary>
    public void WarnOfRoundedIds(IdMap ids, Action<string>? warn)
    {
        Type? type = KeyNames.ValuesOf(Column)?.RawType;
        int bits = type == typeof(float) ? 24 : type == typeof(double) ? 53 : 0;
        bool IsLarge(string id) => Math.Abs(double.Parse(id, CultureInfo.InvariantCulture)) >= 1L << bits;
        if (bits > 0 && ids.FirstOrDefault(IsLarge) is { } large)
        {
            warn?.Invoke(
                $"The keys in '{name}' were made from {type!.Name} ids such as {large}. Past 2^{bits} that type " +
                $"rounds different {Role}s to one. Load the column as text or as Int64.");
        }
    }

    /// <summary>Throws unless the column holds its ids as it did when the binding was made, or as well.</summary>
    public void CheckMatches(IdBinding binding, ModelSide side)
    {
        // Integers that became text on their way to training, as in ClicksToRates, are still the same ids.
        bool isSpelledOut =
            binding.Kind == IdKind.Text && Kind is IdKind.Signed or IdKind.Unsigned && side.HasIntegerIds;
        if (!isSpelledOut && (Kind != binding.Kind || KeyCount != (binding.Keys?.KeyCount ?? 0)))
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
            binding = binding with { Kind = Kind };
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
