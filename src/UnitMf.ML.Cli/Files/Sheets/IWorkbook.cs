namespace UnitMf.ML.Cli.Files;

/// <summary>The worksheets of a workbook. Any member may throw anything, if the file is damaged.</summary>
internal interface IWorkbook
{
    IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>Streams a sheet's filled cells in the file's order, and adds its merged ranges to the list.</summary>
    IEnumerable<SheetCell> Read(int sheet, List<MergedRange> merged);
}

/// <summary>A filled cell. Its row counts from 1, and its column from 0.</summary>
internal readonly record struct SheetCell(int Row, int Column, string Text, bool IsRowHidden)
{
    /// <summary>What the cell shows, if its format adds words or signs to the text.</summary>
    public string? Label { get; init; }

    public FormulaValue Formula { get; init; }
}

/// <summary>What a workbook has stored for a cell's formula.</summary>
internal enum FormulaValue
{
    /// <summary>The cell has no formula.</summary>
    NoFormula,

    Calculated,

    /// <summary>A 0, from a program that also stores 0 wherever it was given no value.</summary>
    ZeroOrNone,

    None,
}

/// <summary>The first and last row and column of a merged cell, counted likewise.</summary>
internal readonly record struct MergedRange(int Top, int Left, int Bottom, int Right);
