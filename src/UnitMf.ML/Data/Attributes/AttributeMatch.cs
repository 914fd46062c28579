using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>A table of attributes, matched with the ids of one side of the training cells.</summary>
/// <param name="Table">The attributes.</param>
/// <param name="Rows">Each trained id's row, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="NewRows">The rows that are not blank, and whose ids have no cell.</param>
internal sealed record AttributeMatch(AttributeTable Table, int[] Rows, int[] NewRows)
{
    /// <summary>The rows of trained ids that are not blank.</summary>
    public int[] TrainedRows { get; } = Array.FindAll(Rows, row => row != IdMap.Unknown && !Table.IsBlank(row));

    public string[] NewIds => Array.ConvertAll(NewRows, row => Table.Ids[row]);

    /// <summary>Reads the attributes, and matches them.</summary>
    /// <param name="attributes">One row an id.</param>
    /// <param name="cells">The schema of the training cells.</param>
    /// <param name="idColumn">The side's column in that.</param>
    /// <param name="ids">The ids that have cells.</param>
    /// <param name="warn">Takes a message about something that the caller may not have meant.</param>
    public static AttributeMatch Of(
        IDataView attributes, DataViewSchema cells, IdColumn idColumn, IdMap ids, Action<string>? warn)
    {
        string role = idColumn.Role, name = FindIds(attributes.Schema, cells, idColumn);
        AttributeTable table = new AttributeReader(role, warn).Read(attributes, name);
        IdMap described = table.Ids.AsDates(ids.HoldsDates);
        var match = new AttributeMatch(
            table,
            described.IndicesOf(ids),
            [
                .. Enumerable.Range(0, table.Ids.Count)
                    .Where(row => ids.IndexOf(table.Ids.GetSpan(row)) == IdMap.Unknown && !table.IsBlank(row)),
            ]);
        return match.TrainedRows.Length > 0 ? match : throw new ArgumentException(
            table.Ids.Count == 0 ? $"The {role} attributes have no row with an id. Add some, or pass no table."
            : match.Rows.Any(row => row != IdMap.Unknown)
                ? $"The {role} attributes are blank for every {role} that has cells. Fill them in, or pass no table."
            : $"No id in the {role} attributes matches a {role} of the cells: the column '{name}' has ids such as " +
                $"'{table.Ids[0]}', and the cells have ids such as '{ids[0]}'. Write them alike, and check that " +
                "this is the right table. After Hash or another change to the ids, apply the same to the attributes.");
    }

    /// <summary>How the table was read, for the log.</summary>
    public string Describe(string role)
    {
        IEnumerable<string> columns =
            Table.Columns.Select(column => $"'{column.Name}' as {TextAttributes.Describe(column.Kind)}");
        return $"The {role} attributes describe {TrainedRows.Length} of {Rows.Length} {role}s with cells, and " +
            $"{NewRows.Length} with none. Read {string.Join(", ", columns)}.";
    }

    /// <summary>
    /// Which attributes mattered, as one line. Only a column that was understood is said to be of no use.
    /// </summary>
    public string Describe(IReadOnlyList<AttributeImportance> importances, string role)
    {
        const string Useless = "Of no use";
        string Verdict(string name) => Table.ByName.GetValueOrDefault(name) switch
        {
            { Doubt: not null } => "Perhaps misread",
            { Kind: AttributeKind.Categories or AttributeKind.Tags } words when !IsShared(words) =>
                $"Left out, since few {role}s share a text",
            _ => Useless,
        };
        string useful = string.Join(", ", importances.Where(each => each.Share > 0)
            .Select(each => string.Create(CultureInfo.InvariantCulture, $"'{each.Name}' {100 * each.Share:0}%")));
        IEnumerable<string> others = importances.Where(each => each.Share == 0)
            .GroupBy(each => Verdict(each.Name), each => $"'{each.Name}'").OrderBy(names => names.Key == Useless)
            .Select(names => $" {names.Key}: {string.Join(", ", names)}.");
        return $"What the attributes explain of how {role}s differ: {(useful is "" ? "nothing" : useful)}."
            + string.Concat(others);
    }

    /// <summary>The trainer's own column, or else the one that its keys were made from.</summary>
    private static string FindIds(DataViewSchema attributes, DataViewSchema cells, IdColumn idColumn)
    {
        string name = idColumn.Column.Name;
        string[] names = [.. attributes.Where(column => !column.IsHidden).Select(column => column.Name)];
        if (!names.Contains(name) && idColumn.Kind == IdKind.Key
            && Array.FindAll(names, other => cells.GetColumnOrNull(other) is not null) is [string source])
        {
            name = source;
        }

        if (!names.Contains(name))
        {
            throw ColumnRole.SchemaError(
                $"The {idColumn.Role} attributes have no column '{name}' with the ids; they have: " +
                $"{string.Join(", ", names)}. Give the ids that name, for example with CopyColumns and DropColumns.",
                "attributes");
        }

        // Keys may stand for values of any type. Plain ids have only the types that the cells' may have.
        return idColumn.Kind == IdKind.Key ? name : new IdColumn(attributes, name, idColumn.ColumnRole).Column.Name;
    }

    /// <summary>Whether at least half of the trained ids that have a word in a column share one with another.</summary>
    private bool IsShared(AttributeColumn column)
    {
        int[][] rows = [.. TrainedRows.Select(row => column.SlotsOf(row).ToArray()).Where(slots => slots.Length > 0)];
        Dictionary<int, int> counts = rows.SelectMany(slots => slots).CountBy(slot => slot).ToDictionary();
        return 2 * rows.Count(slots => slots.Any(slot => counts[slot] > 1)) >= rows.Length;
    }
}
