using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Reads a line of text straight from its bytes, if it has nothing to think about: ordinary ids, and plain numbers in
/// range. Nearly all lines of a large file are such. Any other is left to the full rules, which alone skip or refuse.
/// </summary>
internal sealed class PlainLines
{
    /// <summary>A double holds every whole number of this many digits.</summary>
    private const int ExactDigits = 15;

    private const int LongestId = 256;

    private readonly Layout _layout;
    private readonly Scale _scale;
    private readonly Ids _users, _items;
    private readonly DateReader? _dates;

    private PlainLines(TextTable table, Layout layout, ReadOptions options, DateReader? dates) =>
        (Table, _layout, _scale, _users, _items, _dates) =
            (table, layout, options.Scale ?? Scale.Unit, new(options), new(options), dates);

    public TextTable Table { get; }

    /// <summary>Null if the table has no such lines, or if a line's meaning may depend on more than itself.</summary>
    public static PlainLines? For(DataLines lines, ReadOptions options, DateReader? dates) =>
        lines.Layout
            is { IsWide: false, HasPoints: false, SuccessesToCheck: null, Measure: not null, Measured: [int] } layout
        && !lines.FillsDown
        && layout.Header.Table is TextTable { Separator.Length: 1 } table
        && options is { SkipWords: [], SuccessWords: [], FailureWords: [], Levels: [] }
        && (layout.Header.Line == 0 || !Numeral.Parse(layout.Header.Names[layout.Measured[0]]).IsNumber)
            ? new(table, layout, options, dates)
            : null;

    [MethodImpl(Hot.Loop)]
    public Observation? TryRead(CsvReader record)
    {
        // A first column that holds no id may word a total.
        Layout layout = _layout;
        if (record.LineNumber <= layout.Header.Line || record.FieldCount != layout.Header.Names.Length
            || record.RawRecord.Contains((byte)'"')
            || (layout is { User: > 0, Item: > 0 }
                && record.GetRawSpan(0).ContainsAnyExceptInRange((byte)' ', (byte)':')))
        {
            return null;
        }

        double amount = Number(record.GetRawSpan(layout.Measured[0]));
        double trials = layout.Trials is int column ? Number(record.GetRawSpan(column)) : 1;
        amount = layout.Measure == Role.Value ? _scale.ToUnit(amount) : amount;
        bool isInRange = trials >= 1 && double.IsInteger(trials) && layout.Measure switch
        {
            Role.Value => amount is >= 0 and <= 1,
            Role.Outcome => amount is 0 or 1,
            Role.Successes => amount <= trials,
            _ => amount >= 0,
        };
        return isInRange && _users.Find(record.GetRawSpan(layout.User)) is { } user
            && _items.Find(record.GetRawSpan(layout.Item!.Value)) is { } item
            && TimeOf(record) is { } time
                ? new Observation(user, item, amount, trials) { Time = time }
                : null;
    }

    /// <summary>A number such as 12 or 0.85. NaN for any other text, and for 1.200, which has two readings.</summary>
    [MethodImpl(Hot.Loop)]
    private static double Number(ReadOnlySpan<byte> text)
    {
        int point = -1;
        long digits = 0, divisor = 1;
        for (int index = 0; index < text.Length; index++)
        {
            if (char.IsAsciiDigit((char)text[index]) && index < ExactDigits)
            {
                (digits, divisor) = ((10 * digits) + (text[index] - '0'), point < 0 ? 1 : 10 * divisor);
            }
            else if (text[index] == '.' && point < 0 && index > 0)
            {
                point = index;
            }
            else
            {
                return double.NaN;
            }
        }

        // Both are exact, so their quotient is rounded just as the text would be.
        return text.IsEmpty || (divisor == 1000 && text[0] != '0') ? double.NaN : (double)digits / divisor;
    }

    private DateTime? TimeOf(CsvReader record) =>
        _dates is null ? default(DateTime) : _dates.TryRead(Encoding.UTF8.GetString(record.GetRawSpan(_dates.Column)));

    /// <summary>The ids of one column, each judged once.</summary>
    private sealed class Ids(ReadOptions options)
    {
        private readonly Dictionary<string, string?>.AlternateLookup<ReadOnlySpan<char>> _judged =
            new Dictionary<string, string?>().GetAlternateLookup<ReadOnlySpan<char>>();

        private readonly char[] _chars = new char[LongestId];
        private string? _last;

        /// <summary>The field as an id, or null unless it is an ordinary one.</summary>
        [MethodImpl(Hot.Loop)]
        public string? Find(ReadOnlySpan<byte> field)
        {
            if (!Encoding.UTF8.TryGetChars(field, _chars, out int length))
            {
                return null;
            }

            // Files are often sorted by one of their ids.
            ReadOnlySpan<char> text = _chars.AsSpan(0, length);
            if ((_last is null || !text.SequenceEqual(_last)) && !_judged.TryGetValue(text, out _last))
            {
                string id = text.ToString();
                _judged.Dictionary.Add(id, _last = IsOrdinary(id) ? id : null);
            }

            return _last;
        }

        private bool IsOrdinary(string id) => !Vocabulary.IsMissing(id) && !Vocabulary.IsNoId(id)
            && SpreadsheetText.Unescape(Row.Trim(id)) == id
            && !id.Contains(TextEncodings.Undecodable) && !TotalWords.CouldBe(id) && !options.Drops(id)
            && options.TrainedPoints(id) is null;
    }
}
