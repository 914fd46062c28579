using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Turns single fields into ids and numbers, or explains what is wrong with them.</summary>
internal sealed class FieldReader
{
    private readonly Layout _layout;
    private readonly Scale _scale;
    private readonly char? _decimalMark;

    // One string for each id, however many lines repeat it.
    private readonly Dictionary<string, string> _ids = [];

    public FieldReader(Layout layout, ReadOptions options)
    {
        (_layout, _scale) = (layout, options.Scale ?? Scale.Unit);

        // A workbook stores its numbers with a point, however it shows them.
        _decimalMark = layout.Header.Table.Separator is null ? '.' : options.DecimalMark ?? FindDecimalMark(layout);
    }

    public bool HasDecimalCommas => _decimalMark == ',';

    public string Id(Row row, int column)
    {
        string field = row[column];
        if (!_ids.TryGetValue(field, out string? id))
        {
            _ids[field] = id = !field.Contains(TextEncodings.Undecodable)
                ? SpreadsheetText.Unescape(field)
                : throw Fail(row, column, TextEncodings.UndecodableCure);
        }

        return id;
    }

    /// <summary>A value in [0,1].</summary>
    public double Value(Row row, int column)
    {
        var numeral = Numeral.Parse(row[column]);
        if (!numeral.IsNumber && Vocabulary.Outcome(row[column]) is bool outcome)
        {
            return outcome ? 1 : 0;
        }

        // Of 1.25 and 1,250, only the smaller can be on a short scale.
        double number = _scale.High < 1000 && numeral is { Mark: null, IsNumber: true }
            ? Math.MinMagnitude(numeral.WithPoint, numeral.WithComma)
            : Choose(numeral, row, column);
        double value = numeral.IsPercent ? number / 100 : _scale.ToUnit(number);

        // A spreadsheet's 1.0000000000000002 is 1 to the model, which works in single precision.
        return (float)value is >= 0 and <= 1 ? Math.Clamp(value, 0, 1) : throw Fail(row, column, numeral.IsPercent
            ? "is not between 0% and 100%. Correct it, or leave it blank."
            : $"is outside the range {_scale}. {SuggestScale(number)}");
    }

    public bool Outcome(Row row, int column) => row[column] switch
    {
        "0" => false,
        "1" => true,
        var field => Vocabulary.Outcome(field) ?? Numeral.Parse(field) switch
        {
            { IsPercent: false } and ({ WithPoint: 0 } or { WithComma: 0 }) => false,
            { IsPercent: false } and ({ WithPoint: 1 } or { WithComma: 1 }) => true,
            _ => throw Fail(row, column, "is not an outcome. Write 1/0, true/false, yes/no or approved/rejected, " +
                "or leave it blank. For rates use --value, and for counts --successes and --trials."),
        },
    };

    /// <summary>An amount from 0 up, such as plays, hours or clicks.</summary>
    public double Amount(Row row, int column)
    {
        var numeral = Numeral.Parse(row[column]);
        double amount = Choose(numeral, row, column);
        return amount is >= 0 and <= 1e15 && !numeral.IsPercent
            ? amount
            : throw Fail(row, column, "is not a count. Write a number from 0 to 1e15, or leave it blank.");
    }

    public double Trials(Row row, int column) => Amount(row, column) is var trials && double.IsInteger(trials)
        ? trials
        : throw Fail(row, column, "is not a whole number of trials. Correct it, or add --no-trials.");

    public UserException Fail(Row row, int column, string problem) => _layout.Header.Fail(
        row, column, $"{Words.Quote(row[column].Replace(TextEncodings.Undecodable, '\uFFFD'))} {problem}");

    /// <summary>The mark that the first rows prove, or else the one that the format implies.</summary>
    private static char? FindDecimalMark(Layout layout)
    {
        Header header = layout.Header;

        // Trials are whole, so among them 1.200 can only be twelve hundred.
        IEnumerable<char?> fromTrials = (layout.Trials is int trials ? header.Known(trials) : [])
            .Select(Numeral.Parse)
            .Select(n => n.Mark ?? (n.WithPoint % 1 > 0 ? ',' : n.WithComma % 1 > 0 ? '.' : null));
        char[] marks = [.. layout.Measured.SelectMany(header.Known)
            .Select(field => Numeral.Parse(field).Mark).OfType<char>().Distinct()];
        marks = marks.Length > 0 ? marks : [.. fromTrials.OfType<char>().Distinct()];
        return marks switch
        {
            [char only] => only,
            [] when header.Table.Separator == ',' => '.',
            _ => null,
        };
    }

    private double Choose(Numeral numeral, Row row, int column) => numeral.IsNumber
        ? numeral.With(_decimalMark) ?? throw Fail(row, column, numeral.Ambiguity)
        : throw Fail(row, column, "is not a number. Correct it, or leave it blank.");

    private string SuggestScale(double number)
    {
        if (_scale != Scale.Unit)
        {
            return "Correct it, or widen --scale.";
        }

        string scale = number switch
        {
            < 0 or > 100 => "If the values have another range, give it as in --scale=-10..10 or --scale 0-1000",
            <= 5 => "For ratings add --scale 1-5 or whatever their range is; for percentages --scale 0-100",
            _ => "For percentages add --scale 0-100, or give any other range likewise",
        };
        return _layout.Trials is null
            ? $"{scale}; for usage counts --usage."
            : $"{scale}; for a number of successes use --successes.";
    }
}
