using System.Globalization;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// How one side of a model finds its ids in a row: the column, what it holds, and what its keys mean.
/// </summary>
/// <param name="ColumnName">The input column.</param>
/// <param name="Kind">How the column holds its ids.</param>
/// <param name="Keys">For a key column, the index of each key.</param>
internal sealed record IdBinding(string ColumnName, IdKind Kind, KeyMap? Keys)
{
    public const int MostDigits = 20;

    /// <summary>Writes an integer's id, or a key's number from 0. A signed integer is passed as its bits.</summary>
    public static ReadOnlySpan<char> Format(ulong number, IdKind kind, Span<char> digits)
    {
        _ = kind == IdKind.Signed
            ? ((long)number).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture)
            : (kind == IdKind.Key ? number - 1 : number)
                .TryFormat(digits, out length, provider: CultureInfo.InvariantCulture);
        return digits[..length];
    }

    /// <summary>The index of an id from an integer or key column.</summary>
    public int IndexOf(ulong number, IdMap ids) =>
        Keys?.IndexOf(number) ?? ids.IndexOf(Format(number, Kind, stackalloc char[MostDigits]));

    /// <summary>The ids without training cells that no key stands for.</summary>
    public string[] Keyless(ModelSide side) => Keys is null ? [] :
    [
        .. Enumerable.Range(side.TrainedCount, side.Count - side.TrainedCount)
            .Except(Keys.Runs.SelectMany(run => Enumerable.Range(run.FirstIndex, run.Length)))
            .Select(index => side.Ids[index]),
    ];
}

/// <summary>How a column holds its ids. Saved models record these numbers.</summary>
internal enum IdKind
{
    Text = 0,
    Signed = 1,
    Unsigned = 2,
    Key = 3,
}

/// <summary>A model together with the columns that feed it: what a transformer holds, and what a zip stores.</summary>
internal sealed record BoundModel(UnitMfModelParameters Model, IdBinding User, IdBinding Item)
{
    /// <summary>Null if rows get no bounds.</summary>
    public IntervalBinding? Intervals { get; init; }

    /// <summary>The column with the date that each row is to be forecast for; null if rows have none.</summary>
    public string? TimeColumnName { get; init; }
}
