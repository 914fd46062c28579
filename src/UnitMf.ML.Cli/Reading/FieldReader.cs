using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Turns single fields into ids and numbers, or explains what is wrong with them.</summary>
internal sealed class FieldReader
{
    private readonly DataLines _lines;
    private readonly Layout _layout;
    private readonly ReadOptions _options;
    private readonly OtherReadings _others;
    private readonly char? _decimalMark;

    /// <param name="lines">The table. It is read again only to word an error.</param>
    /// <param name="options">What the user has said.</param>
    /// <param name="others">What to offer if a table that was taken for a wide sheet has no such values.</param>
    public FieldReader(DataLines lines, ReadOptions options, OtherReadings others)
    {
        (_lines, _layout, _options, _others) = (lines, lines.Layout, options, others);

        // A workbook stores its numbers with a point, however it shows them.
        _decimalMark = _layout.Header.Table.Separator is null ? '.' : options.DecimalMark ?? FindDecimalMark(_layout);
    }

    public bool HasDecimalCommas => _decimalMark == ',';

    public long ClippedCount { get; set; }

    public Dictionary<string, double> PointsByItem { get; } = [];

    public string Id(Row row, int column) => !row[column].Contains(TextEncodings.Undecodable)
        ? SpreadsheetText.Unescape(row[column])
        : throw Fail(row, column, TextEncodings.UndecodableCure);

    /// <summary>A value in [0,1].</summary>
    public double Value(Row row, int column, string item)
    {
        if (_options.Level(row[column]) is double level)
        {
            return level;
        }

        var numeral = Numeral.Parse(row[column]);
        if (!numeral.IsNumber && _options.Outcome(row[column]) is bool outcome)
        {
            return outcome ? 1 : 0;
        }

        double? points = _layout.HasPoints ? PointsByItem[item] = Points(row, column) : _options.TrainedPoints(item);
        Scale scale = points is double full ? new Scale(0, full) : _options.Scale ?? Scale.Unit;

        // Of 1.25 and 1,250, only the smaller can be on a short scale.
        double number = scale.High < 1000 && numeral is { Mark: null, IsNumber: true }
            ? Math.MinMagnitude(numeral.WithPoint, numeral.WithComma)
            : Choose(numeral, row, column);
        double value = numeral.IsPercent ? number / 100 : scale.ToUnit(number);

        // A spreadsheet's 1.0000000000000002 is 1 to the model, which works in single precision.
        return (float)value is >= 0 and <= 1 ? Math.Clamp(value, 0, 1)
            : _options.Clip ? Clipped(Math.Clamp(value, 0, 1))
            : throw Fail(row, column,
                numeral.IsPercent ? $"is not between 0% and 100%. {RangeCures.CorrectOrClip(value)}"
                : _layout.FullMarks?.OfColumn.ContainsKey(column) == false ? LacksPoints(column)
                : points is not null ? $"is outside its points, {scale}. {RangeCures.CorrectOrClip(value)}"
                : $"is outside the range {scale}. {CureRange(column, number)}");
    }

    public double Clipped(double end)
    {
        ClippedCount++;
        return end;
    }

    public bool? TryOutcome(string field) => _options.Outcome(field) ?? field switch
    {
        "0" => false,
        "1" => true,
        _ => Numeral.Parse(field) switch
        {
            { IsPercent: false } and ({ WithPoint: 0 } or { WithComma: 0 }) => false,
            { IsPercent: false } and ({ WithPoint: 1 } or { WithComma: 1 }) => true,
            _ => null,
        },
    };

    public bool Outcome(Row row, int column) => TryOutcome(row[column]) ?? throw Fail(
        row,
        column,
        "is not an outcome such as 1/0 or yes/no. " +
        new WordCures(_lines, _options).ForOutcome(column, text => TryOutcome(text) is not null));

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
        : throw Fail(row, column, "is not a whole number of trials. " +
            (_layout.Measure == Role.Successes ? "Correct it." : "Correct it, or add --no-trials."));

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
        char?[] marks = [.. layout.Measured.SelectMany(header.Known).Select(field => Numeral.Parse(field).Mark)];
        return Numeral.MarkOf(marks.Any(mark => mark is not null) ? marks : fromTrials, header.Table.Separator);
    }

    /// <summary>Beside columns of marks, one without a maximum may still hold shares.</summary>
    private double Points(Row row, int column) =>
        _layout.FullMarks!.OfColumn.GetValueOrDefault(column, new(Points: 1)) switch
        {
            { Column: int own } => !Vocabulary.IsMissing(row[own]) && Amount(row, own) is > 0 and var points
                ? points
                : throw Fail(row, own, "is no number of points. Correct it, or clear the mark."),
            var maximum => maximum.Points,
        };

    /// <summary>
    /// A table that is not wide at all needs another reading, and no flag that makes this one go through.
    /// </summary>
    private string CureRange(int column, double number)
    {
        bool mayBeLong = _layout.IsWide && !_options.ForcesWide && _layout.Measured.Length <= 2;
        return _layout.IsWide && _options.ForcesWide && _others.IsPlainlyLog
            ? "The file looks like a log, and no wide sheet. Read it without the flag that says it is one."
            : new RangeCures(_lines, _options, column, number).Find() + (mayBeLong ? _others.OfferLines() : "");
    }

    private string LacksPoints(int column) =>
        "has no maximum, as the other columns have. Give it one likewise; or if " +
        $"the column holds no marks, add {_layout.Header.Flag(Header.DropFlag, column)}.";

    private double Choose(Numeral numeral, Row row, int column) => numeral.IsNumber
        ? numeral.With(_decimalMark) ?? throw Fail(row, column, numeral.Ambiguity)
        : throw Fail(row, column, $"is not a number. {new WordCures(_lines, _options).ForNumber(row[column], column)}");
}
