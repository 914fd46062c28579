using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Turns single fields into ids and numbers, or explains what is wrong with them.</summary>
internal sealed class FieldReader
{
    public const int MostUnknownWords = 40;

    private readonly Layout _layout;
    private readonly ReadOptions _options;
    private readonly Func<int, string[]> _unknownWords;
    private readonly char? _decimalMark;

    /// <param name="layout">The table.</param>
    /// <param name="options">What the user has said.</param>
    /// <param name="unknownWords">Goes through a whole column for the words that are no outcome.</param>
    public FieldReader(Layout layout, ReadOptions options, Func<int, string[]> unknownWords)
    {
        (_layout, _options, _unknownWords) = (layout, options, unknownWords);

        // A workbook stores its numbers with a point, however it shows them.
        _decimalMark = layout.Header.Table.Separator is null ? '.' : options.DecimalMark ?? FindDecimalMark(layout);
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
            : throw Fail(row, column, numeral.IsPercent ? "is not between 0% and 100%. Correct it, or add --clip."
                : points is not null ? $"is outside its points, {scale}. Correct it, or add --clip."
                : $"is outside the range {scale}. {SuggestScale(number, column)}");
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

    public bool Outcome(Row row, int column)
    {
        if (TryOutcome(row[column]) is bool outcome)
        {
            return outcome;
        }

        string[] words = _unknownWords(column);
        string all = string.Join(", ", words.Take(MostUnknownWords).Select(Words.Quote))
            + (words.Length > MostUnknownWords ? " and more" : "");
        throw Fail(
            row,
            column,
            $"is not an outcome such as 1/0 or yes/no. The unknown words are {all}. Give each to --skip-words, " +
            "--success-words or --failure-words. For rates use --value, and for counts --successes and --trials.");
    }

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
        char?[] marks = [.. layout.Measured.SelectMany(header.Known).Select(field => Numeral.Parse(field).Mark)];
        return Numeral.MarkOf(marks.Any(mark => mark is not null) ? marks : fromTrials, header.Table.Separator);
    }

    private double Points(Row row, int column) =>
        _layout.PointsColumn is not int own ? _layout.Points!.Value.OfColumn[column]
        : Amount(row, own) is > 0 and var points ? points
        : throw Fail(row, own, "is no number of points. Correct it, or remove the line.");

    private double Choose(Numeral numeral, Row row, int column) => numeral.IsNumber
        ? numeral.With(_decimalMark) ?? throw Fail(row, column, numeral.Ambiguity)
        : throw Fail(row, column, "is not a number. Correct it, or add --skip-words " +
            $"{Words.Quote(row[column])}{(_layout.IsWide ? $" or {Drop(column)}" : "")}.");

    private string Drop(int column) => $"{Header.DropFlag} {_layout.Header.Quote(column)}";

    private string SuggestScale(double number, int column)
    {
        int[] others = [.. _layout.Measured.Where(each => each == column || !_layout.Header.HoldsShares(each))];
        string drop = _layout.IsWide ? $" If the column holds no values, add {Drop(column)}." : "";
        if (_options.Scale is not null)
        {
            return $"Correct it, widen --scale, or add --clip.{drop}";
        }

        if (2 * others.Length < _layout.Measured.Length && !_layout.Header.HoldsShares(column))
        {
            string names = string.Join(',', others.Select(each => _layout.Header.Names[each]));
            return $"Most columns are within it. To leave out the others, add {Header.DropFlag} \"{names}\"; or " +
                "else correct it, or give --scale.";
        }

        string scale = number switch
        {
            < 0 or > 100 => "If the values have another range, give it as in --scale=-10..10 or --scale 0-1000",
            <= 5 => "For ratings add --scale 1-5 or whatever their range is; for percentages --scale 0-100",
            _ => "For percentages add --scale 0-100, or give any other range likewise",
        };
        return _layout.Trials is null
            ? $"{scale}; for usage counts --usage.{drop}"
            : $"{scale}; for a number of successes use --successes.";
    }
}
