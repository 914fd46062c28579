namespace UnitMf.ML.Cli.Files;

/// <summary>
/// Finds the formulas of a sheet that were saved without their values. A program that cannot calculate stores 0 unless
/// it is given a value. So a 0 is real if the formulas in its column have other values too.
/// </summary>
/// <param name="trustsZeros">Whether the user has said that every such 0 is real.</param>
internal sealed class FormulaSurvey(bool trustsZeros)
{
    public const string TrustFlag = "--trust-zeros";

    private const string Cure = "Open the workbook in a spreadsheet, and save it again.";

    private static readonly string
        Missing = FieldText.Unreadable($"the formula was saved without its value. {Cure}"),
        Doubtful = FieldText.Unreadable(
            $"the formula gives 0, or was saved without its value. {Cure} " +
            $"If all such formulas give 0, add {TrustFlag}.");

    private readonly HashSet<int> _calculatedColumns = [], _numberColumns = [];
    private readonly Dictionary<int, int> _zerosByColumn = [];
    private int _blankCount;

    /// <summary>How many of the added cells have no value that can be relied on.</summary>
    public int MissingCount =>
        _blankCount + _zerosByColumn.Where(zeros => !IsReal(zeros.Key)).Sum(zeros => zeros.Value);

    public void Add(SheetCell cell)
    {
        switch (cell.Formula)
        {
            case FormulaValue.None:
                _blankCount++;
                break;
            case FormulaValue.ZeroOrNone:
                _zerosByColumn[cell.Column] = _zerosByColumn.GetValueOrDefault(cell.Column) + 1;
                break;
            case FormulaValue.Calculated:
                _calculatedColumns.Add(cell.Column);
                break;
            case FormulaValue.NoFormula when FieldText.IsNumber(cell.Text):
                _numberColumns.Add(cell.Column);
                break;
        }
    }

    /// <summary>
    /// The field that stands in for a cell without its value, once all have been added; or else null.
    /// </summary>
    public string? FaultOf(SheetCell cell) => cell.Formula switch
    {
        FormulaValue.None => Missing,

        // Where a column has nothing but such zeros, and nothing was calculated, the flag would only give nonsense.
        FormulaValue.ZeroOrNone when !IsReal(cell.Column) =>
            _numberColumns.Contains(cell.Column) || _calculatedColumns.Count > 0 ? Doubtful : Missing,
        _ => null,
    };

    private bool IsReal(int column) => trustsZeros || _calculatedColumns.Contains(column);
}
