using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Watches one pass for blanks where a 0 never stands. Many exports write "no clicks" so, and to skip those lines as
/// unknown would raise every rate.
/// </summary>
internal sealed class BlankValues(Layout layout, ReadOptions options)
{
    public const string ZeroFlag = "--blank-is-zero", UnknownFlag = "--blank-is-unknown";

    /// <summary>Where some rates stand for fewer successes than this, others would be expected to be 0.</summary>
    private const double FewSuccesses = 2.5;

    private (Row Row, int Column) _first;
    private double _least = double.MaxValue;

    /// <summary>The blanks on lines that have trials, or need none.</summary>
    public long Count { get; private set; }

    public void AddBlank(Row row, int column) => _first = Count++ == 0 ? (row, column) : _first;

    public void Add(Observation seen) =>
        _least = Math.Min(_least, layout.Measure == Role.Value ? seen.Amount * seen.Trials : seen.Amount);

    /// <exception cref="UserException">The blanks could well be zeros, and the user has not said.</exception>
    public void RequireOneReading()
    {
        // A few new lines for a model may by chance have no failure, so for those only counts are doubted.
        bool isDoubtful = options.BlankIsZero is null && Count > 0 && _least > 0 && layout switch
        {
            { Measure: Role.Successes } => true,
            _ when options.Trained is not null => false,
            { Measure: Role.Value, Trials: not null } => _least < FewSuccesses,
            { Measure: Role.Value or Role.Outcome } => _least == 1,
            _ => false,
        };
        if (isDoubtful)
        {
            throw layout.Header.Fail(
                _first.Row,
                _first.Column,
                $"the file has {Words.Count(Count, "blank")} such as this, and never a 0. If a blank means none, add " +
                $"{ZeroFlag}; if it means unknown, add {UnknownFlag}.");
        }
    }
}
