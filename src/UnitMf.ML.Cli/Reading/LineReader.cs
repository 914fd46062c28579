using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Turns the lines of one pass into observations.</summary>
internal sealed class LineReader(DataLines lines, FieldReader fields, DateReader? dates, ReadOptions options)
{
    // A value may have been rounded to two decimals.
    private const double Rounding = 0.0051;

    public BlankValues Blanks { get; } = new(lines.Layout, options);

    /// <summary>Null unless the table is a wide sheet.</summary>
    public RepeatedIds? Repeats { get; } = lines.Layout.IsWide ? new(lines.Layout, options) : null;

    private Layout Layout => lines.Layout;

    private Header Header => Layout.Header;

    /// <param name="row">The line, unless it is a plain one.</param>
    /// <param name="plain">The observation of a line that <see cref="PlainLines"/> has read.</param>
    /// <param name="found">Gets the line's observations.</param>
    public void Read(Row row, Observation? plain, List<Observation> found)
    {
        if (plain is null)
        {
            Observe(row, found);
        }
        else
        {
            found.Add(plain);
        }

        foreach (Observation seen in found)
        {
            Blanks.Add(seen);
        }
    }

    private void Observe(Row row, List<Observation> found)
    {
        (string down, Row bare) = (fields.Id(row, Layout.User), row.Bare);
        Repeats?.Check(down, row);
        DateTime? time = dates is null ? default(DateTime) : dates.Read(bare);
        if (time is null && Layout.Measure is not null)
        {
            Skip(" without a date");
            return;
        }

        if (Layout is { Measure: null, Item: int itemColumn })
        {
            double trials = Layout.Trials is int at && !Vocabulary.IsMissing(bare[at]) ? fields.Trials(bare, at) : 0;
            found.Add(new Observation(down, fields.Id(row, itemColumn), Trials: trials) { Time = time ?? default });
        }

        foreach (int column in Layout.Measured)
        {
            if (Layout.Measure is not null && !HasValue(bare, column))
            {
                continue;
            }

            string other = fields.Id(Layout.IsWide ? new Row(Header.Line, Header.Names) : row, Layout.Item ?? column);
            (string user, string item) = Layout.IsTransposed ? (other, down) : (down, other);
            if ((Layout.Measure is null ? new(user, item, Trials: 0) : Measure(bare, column, user, item)) is { } one)
            {
                found.Add(dates is null ? one : one with { Time = time ?? default });
            }
        }
    }

    private bool HasValue(Row row, int column)
    {
        string field = row[column];
        bool isSkipped = options.Skips(field), isBlank = !isSkipped && options.IsBlank(field);
        if (isBlank && (Layout.Trials is not int trials || Numeral.Guess(row[trials]) > 0))
        {
            Blanks.AddBlank(row, column);
        }

        string? reason = isSkipped ? " with a skipped word"
            : isBlank && options.BlankIsZero != true ? " without a value"
            : null;

        // Blanks are what a wide sheet is expected to have.
        if (reason is not null && !(Layout.IsWide && field is ""))
        {
            lines.Skip(Layout.IsWide ? "cell" : "line", reason);
        }

        return reason is null;
    }

    private Observation? Measure(Row row, int column, string user, string item)
    {
        double amount = Layout.Measure switch
        {
            _ when options.BlankIsZero == true && options.IsBlank(row[column]) => 0,
            Role.Value => fields.Value(row, column, item),
            Role.Outcome => fields.Outcome(row, column) ? 1 : 0,
            _ => fields.Amount(row, column),
        };
        if (Layout.Trials is not int trialsColumn)
        {
            return new Observation(user, item, amount);
        }

        if (Vocabulary.IsMissing(row[trialsColumn]))
        {
            return Skip(" without trials");
        }

        double trials = fields.Trials(row, trialsColumn);
        if (Layout.Measure == Role.Successes && amount > trials)
        {
            amount = options.Clip ? fields.Clipped(trials) : throw fields.Fail(row, column,
                $"is more than the {Words.Short(trials)} in {Header.Quote(trialsColumn)}. " +
                CureExcess(column, trialsColumn));
        }

        if (trials > 0 && Layout.SuccessesToCheck is int successes && !Vocabulary.IsMissing(row[successes])
            && Math.Abs((fields.Amount(row, successes) / trials) - amount) > Rounding)
        {
            throw fields.Fail(row, column,
                $"is not {Header.Quote(successes)} divided by {Header.Quote(trialsColumn)}. " +
                $"Choose with {Header.Flag("--value", column)} or {Header.Flag("--successes", successes)}.");
        }

        return trials > 0 ? new Observation(user, item, amount, trials) : Skip(" with 0 trials");
    }

    /// <summary>If most lines have too many successes, clipping would make most rates 1.</summary>
    private string CureExcess(int successes, int trials) =>
        2 * Header.RowsExceeding(successes, trials).Count() > Header.Sample.Length
            ? "So it is on most lines. If the columns are swapped, name them with --successes and --trials."
            : "Correct the line, or add --clip.";

    private Observation? Skip(string reason)
    {
        lines.Skip("line", reason);
        return null;
    }
}
