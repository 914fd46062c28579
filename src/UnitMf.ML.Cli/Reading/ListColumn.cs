namespace UnitMf.ML.Cli.Reading;

/// <summary>A column of numbers that a <see cref="ListFile"/> may have, by its names. The usual one is first.</summary>
internal sealed class ListColumn(params string[] names)
{
    private ListColumn? _fallback;

    public string Name => names[0];

    /// <summary>This column, or in a file without it, another.</summary>
    public ListColumn Or(ListColumn fallback) => new(names) { _fallback = fallback };

    public bool IsCalled(string heading) => HasName(heading) || _fallback?.IsCalled(heading) == true;

    /// <summary>The columns of a header that could be this one.</summary>
    public int[] Find(Header header) => header.Columns.Where(column => HasName(header.Names[column])).ToArray() switch
    {
        [] => _fallback?.Find(header) ?? [],
        var found => found,
    };

    private bool HasName(string heading) => names.Any(name => ColumnNames.Match(name, heading));
}
