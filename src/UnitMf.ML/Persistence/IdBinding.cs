using System.Globalization;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>
/// How one side of a model finds its ids in a row: the column, what it holds, and what its keys mean.
/// </summary>
/// <param name="ColumnName">The input column.</param>
/// <param name="Kind">How the column holds its ids.</param>
/// <param name="Keys">For a key column, the index of each key.</param>
internal sealed record IdBinding(string ColumnName, IdKind Kind, KeyMap? Keys)
{
    /// <summary>The index of an id from an integer or key column; a signed one is passed as its bits.</summary>
    public int IndexOf(ulong number, IdMap ids)
    {
        if (Keys is not null)
        {
            return Keys.IndexOf(number);
        }

        Span<char> text = stackalloc char[20];
        _ = Kind == IdKind.Signed
            ? ((long)number).TryFormat(text, out int length, provider: CultureInfo.InvariantCulture)
            : number.TryFormat(text, out length, provider: CultureInfo.InvariantCulture);
        return ids.IndexOf(text[..length]);
    }
}
