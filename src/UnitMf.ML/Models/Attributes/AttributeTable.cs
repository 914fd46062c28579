using UnitMf.ML.Cells;

namespace UnitMf.ML.Models;

/// <summary>What a column of attributes holds. Saved models record these numbers.</summary>
internal enum AttributeKind
{
    Numbers = 0,
    Dates = 1,
    Booleans = 2,
    Categories = 3,
    Tags = 4,
    Vectors = 5,
}

/// <summary>The attributes of some users or items as they were given, one row an id.</summary>
/// <param name="IdColumn">The name of the column that held the ids.</param>
/// <param name="Ids">Each row's id.</param>
/// <param name="Columns">The other columns.</param>
internal sealed record AttributeTable(string IdColumn, IdMap Ids, AttributeColumn[] Columns)
{
    public Dictionary<string, AttributeColumn> ByName { get; } = Columns.ToDictionary(column => column.Name);

    public bool IsBlank(int row) => Array.TrueForAll(Columns, column => column.Entries.CellCountOf(row) == 0);
}

/// <summary>One column of attributes, as sparse rows. A blank has no entries.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Entries">
/// A number or a date is the value of slot 0; a word is a 1 in its slot; a vector has its slots that are not 0,
/// or a 0 in slot 0 if there are none.
/// </param>
/// <param name="Words">The word of each slot, for booleans, categories and tags.</param>
internal sealed record AttributeColumn(string Name, AttributeKind Kind, CellGroups Entries, IdMap Words)
{
    /// <summary>The length of its vectors; 0 if that varies, or if it holds none.</summary>
    public int Length { get; init; }

    /// <summary>
    /// Why it could not be read as what it seems to hold, with the cure; null if nothing suggests that.
    /// </summary>
    public string? Doubt { get; init; }

    public ReadOnlySpan<int> SlotsOf(int row) => Entries.Others.AsSpan(Entries.CellsOf(row));

    public ReadOnlySpan<float> ValuesOf(int row) => Entries.Values.AsSpan(Entries.CellsOf(row));
}
