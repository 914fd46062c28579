using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Models;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Rewrites a column of attributes that holds numbers or dates, as people write them, in the plain form that the
/// library reads. Any other column stays as it is, and the library warns if it only comes close.
/// </summary>
internal sealed partial class AttributeText(Header header, Row[] rows, ReadOptions options)
{
    private const string Currency = @"(?<currency>[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|CNY|kr|zł)";

    /// <summary>Gives floats, with NaN for a blank, or else strings.</summary>
    /// <param name="column">The column.</param>
    /// <param name="trained">What it held in training, if it is read for a model.</param>
    public Array Read(int column, AttributeKind? trained)
    {
        string[] fields = Array.ConvertAll(rows, row => row.Bare[column]);
        bool holdsDates = trained == AttributeKind.Dates
            || (trained is null && fields.All(text => DateReader.IsBlank(text) || DateText.CouldBe(text)));
        return holdsDates ? AsDates(fields)
            : trained is null or AttributeKind.Numbers ? AsNumbers(column, fields, isSure: trained is not null)
            : fields;
    }

    private static (Numeral Number, string Currency) Parse(string text) =>
        Numeral.Parse(text) is var plain && !plain.IsNumber && Money().Match(text) is { Success: true } money
            ? (Numeral.Parse((money.Groups["minus"].Success ? "-" : "") + money.Groups["amount"].Value),
                money.Groups["currency"].Value)
            : (plain, "");

    /// <summary>"$52,000", "52.000 €" or "USD 52000". Accountants put a loss in brackets.</summary>
    [GeneratedRegex(
        $@"^(?<minus>[-(])?({Currency}\s?(?<amount>-?[0-9][0-9.,'\s]*)" +
        $@"|(?<amount>[0-9][0-9.,'\s]*?)\s?{Currency})\)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Money();

    /// <summary>
    /// The fields stay as they are unless all are numbers. If they must be, the first that is not is named.
    /// </summary>
    private Array AsNumbers(int column, string[] fields, bool isSure)
    {
        UserException Fail(int row, string problem) =>
            header.Fail(rows[row], column, $"{Words.Quote(fields[row])} {problem}");
        var parsed = new List<(int Row, Numeral Number, string Currency)>(fields.Length);
        foreach ((int row, string text) in fields.Index().Where(field => !DateReader.IsBlank(field.Item)))
        {
            // A postal code such as 02139 is no amount. The library reads a time such as 01:30 itself.
            (Numeral number, string currency) = Parse(text);
            if (!number.IsNumber || (!isSure && text is ['0', >= '0' and <= '9', ..]))
            {
                return isSure && !text.Contains(':')
                    ? throw Fail(row, "is not a number, as in training. Correct it, or leave it blank.")
                    : fields;
            }

            parsed.Add((row, number, currency));
        }

        // Sums in several currencies cannot be ranked.
        if (!isSure && parsed.Select(each => each.Currency).Where(sign => sign is not "").Distinct().Skip(1).Any())
        {
            return fields;
        }

        char?[] proofs = [.. parsed.Select(each => each.Number.Mark).Distinct()];
        char? proven = Numeral.MarkOf(proofs, separator: null, options.DecimalMark);
        char? mark = header.Table.Separator is { } separator
            ? Numeral.MarkOf(proofs, separator, options.DecimalMark)
            : proven ?? '.';
        float[] numbers = new float[fields.Length];
        Array.Fill(numbers, float.NaN);
        foreach ((int row, Numeral numeral, string currency) in parsed)
        {
            // Money has two decimals at most, so three digits after a mark are thousands.
            double number = currency is not ""
                ? numeral.With(proven) ?? Math.MaxMagnitude(numeral.WithPoint, numeral.WithComma)
                : numeral.With(mark) ?? throw Fail(row, numeral.Ambiguity);
            numbers[row] = (float)(numeral.IsPercent ? number / 100 : number);
        }

        // An id such as 12e45678 only looks like a number.
        return Array.Exists(numbers, float.IsInfinity) ? fields : numbers;
    }

    /// <summary>
    /// A date that needs an order of day and month is rewritten only if the column, or the user, settles it.
    /// </summary>
    private string[] AsDates(string[] fields)
    {
        string[] open = [.. fields.Where(text => DateText.Parse(text) is null && DateText.CouldBe(text))];
        DateOrder[] fitting =
            [.. Enum.GetValues<DateOrder>().Where(order => open.All(text => DateText.Parse(text, order) is not null))];
        DateOrder? settled = fitting switch
        {
            _ when options.DateOrder is { } given && fitting.Contains(given) => given,
            [DateOrder only] => only,
            [DateOrder usual, DateOrder.YearFirst] when !open.Any(text => text.Contains('-')) => usual,
            _ => null,
        };
        return Array.ConvertAll(fields, text =>
            DateReader.IsBlank(text) ? "" : DateText.Parse(text, settled) is { } date ? FieldText.Of(date) : text);
    }
}
