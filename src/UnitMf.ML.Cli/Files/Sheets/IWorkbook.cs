namespace UnitMf.ML.Cli.Files;

/// <summary>The worksheets of a workbook. Any member may throw anything, if the file is damaged.</summary>
internal interface IWorkbook
{
    IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>Streams a sheet's filled cells in the file's order, and adds its merged ranges to the list.</summary>
    IEnumerable<SheetCell> Read(int sheet, List<MergedRange> merged);
}

/// <summary>A filled cell. Its row counts from 1, and its column from 0.</summary>
internal readonly record struct SheetCell(int Row, int Column, string Text, bool IsRowHidden);

/// <summary>The first and last row and column of a merged cell, counted likewise.</summary>
internal readonly record struct MergedRange(int Top, int Left, int Bottom, int Right);
