namespace UnitMf.ML.Cli.Files;

/// <summary>One worksheet, with each cell as text.</summary>
internal sealed class SheetTable : ITable
{
    public const int ExcelRows = 1_048_576;

    private const string Kind = "workbook";
    private const int ExcelColumns = 16_384;

    private readonly InputFile _file;
    private readonly IWorkbook _book;
    private readonly int _sheet, _width, _height, _hiddenRows;
    private readonly FormulaSurvey _formulas;
    private readonly List<MergedRange> _merged = [];

    /// <summary>Makes a pass of its own, since a sheet lists its merged ranges after its cells.</summary>
    private SheetTable(InputFile file, IWorkbook book, int sheet, FormatHints hints)
    {
        (_file, _book, _sheet, _formulas) = (file, book, sheet, new(hints.TrustsZeros));
        foreach (SheetCell cell in file.GuardEach(Kind, book.Read(sheet, _merged)))
        {
            if (cell.Row < Math.Max(1, _height) || cell.Column < 0)
            {
                throw file.Unsupported($"a damaged {Kind}, whose rows are out of order");
            }

            _hiddenRows += cell.IsRowHidden && cell.Row > _height ? 1 : 0;
            _formulas.Add(cell);
            (_height, _width) = (cell.Row, Math.Max(_width, cell.Column + 1));
            CheckSize(_height > ExcelRows || cell.Column >= ExcelColumns ? double.MaxValue : (double)_height * _width);
        }

        _merged = [.. _merged
            .Select(range => range with { Bottom = Math.Min(range.Bottom, _height) })
            .Select(range => range with { Right = Math.Min(range.Right, _width - 1) })
            .Where(range => range.Top <= range.Bottom && range.Left >= 0 && range.Left <= range.Right)];
        CheckSize(_merged.Sum(range => (range.Bottom - range.Top + 1.0) * (range.Right - range.Left + 1)));
    }

    public string Name => _file.Name;

    public string Format =>
        _file.Packing + Title + (_hiddenRows > 0 ? $", its {Words.Count(_hiddenRows, "hidden row")} included" : "");

    private string Title => $"sheet {Words.Quote(_book.Sheets[_sheet].Name)}"
        + (_formulas.MissingCount is > 0 and int count
            ? $" with {Words.Count(count, "formula")} saved without a value"
            : "");

    /// <summary>Opens the sheet that the user named, or else the only visible one that holds a table.</summary>
    public static SheetTable Open(InputFile file, Func<IWorkbook> open, FormatHints hints)
    {
        IWorkbook book = file.Guard(Kind, open);
        bool IsTable(int sheet) => book.Sheets[sheet].IsVisible
            && file.GuardEach(Kind, book.Read(sheet, [])) is var cells
            && cells.Any(cell => cell.Row > 1) && cells.Any(cell => cell.Column > 0 || hints.IsList);
        string List(IEnumerable<int> sheets) =>
            Words.List(sheets.Select(sheet => Pasteable.Quote(book.Sheets[sheet].Name)));

        int[] all = [.. Enumerable.Range(0, book.Sheets.Count)];
        bool IsChosen(int sheet) =>
            hints.Sheet?.Equals(book.Sheets[sheet].Name, StringComparison.OrdinalIgnoreCase) ?? IsTable(sheet);
        return Array.FindAll(all, IsChosen) switch
        {
            [int only] => new SheetTable(file, book, only, hints),
            [] when hints.Sheet is { } wanted => throw new UserException(
                $"{file.Name} has no sheet {Words.Quote(wanted)}. Give {hints.SheetFlag} one of {List(all)}."),
            [] => throw new UserException(
                $"{file.Name} has no visible sheet with a table. It needs a header row and rows of data."),
            var several => throw new UserException(
                $"{file.Name} has several sheets with data: {List(several)}. Choose one with {hints.SheetFlag}."),
        };
    }

    public string Locate(long line, int column) => $"{Name}, {Title}, row {line}, column {Letters(column)}";

    public IEnumerable<Row> ReadRows()
    {
        ILookup<int, MergedRange> starting = _merged.ToLookup(range => range.Top);
        List<(MergedRange Range, string Text, string Shown)> open = [];
        using IEnumerator<SheetCell> cells = _file.GuardEach(Kind, _book.Read(_sheet, [])).GetEnumerator();
        bool hasCell = cells.MoveNext();
        for (int row = 1; row <= _height; row++)
        {
            _file.Cancellation.ThrowIfCancellationRequested();
            string[] stored = new string[_width];
            Array.Fill(stored, "");
            string[] shown = [.. stored];
            for (; hasCell && cells.Current.Row == row; hasCell = cells.MoveNext())
            {
                SheetCell cell = cells.Current;
                string? fault = _formulas.FaultOf(cell);
                (stored[cell.Column], shown[cell.Column]) = (fault ?? cell.Text, fault ?? cell.Label ?? cell.Text);
            }

            open.RemoveAll(each => each.Range.Bottom < row);
            open.AddRange(starting[row].Select(range => (range, stored[range.Left], shown[range.Left])));
            foreach ((MergedRange range, string text, string label) in open)
            {
                // Text that runs across is a title or a heading, and stands once as it does in a CSV file.
                int count = FieldText.IsNumber(text) ? range.Right - range.Left + 1 : 1;
                Array.Fill(stored, text, range.Left, count);
                Array.Fill(shown, label, range.Left, count);
            }

            yield return new Row(row, shown) { Stored = shown.SequenceEqual(stored) ? null : stored };
        }
    }

    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) +
        (char)('A' + (column % 26));

    private void CheckSize(double cells)
    {
        if (cells > Limits.SheetCells)
        {
            throw new UserException(
                $"{Name}, {Title}: the sheet is larger than Excel allows, or spans more than " +
                $"{Words.Whole(Limits.SheetCells)} cells, which is the limit. Delete stray cells, or save it as CSV.");
        }
    }
}
