using static System.FormattableString;

namespace UnitMf.ML.AspNetCore;

/// <summary>A source has given a row that no model should learn from. The message names it by its position.</summary>
internal sealed class BadRowException(long position, string problem)
    : Exception(Invariant($"The source's row at position {position} {problem}"))
{
    /// <summary>One mistyped year would move the model's clock there, and make all later outcomes late.</summary>
    private static readonly TimeSpan s_furthestAhead = TimeSpan.FromDays(366);

    public static void ThrowIfInvalid(UnitMfOutcomeRow row, UnitMfModelParameters model)
    {
        if ((FindProblem(row.Outcome) ?? FindProblem(row.Outcome.Time, model.LatestDate)) is { } problem)
        {
            throw new BadRowException(row.Position, $"{problem}. Correct or delete it; the rows after it are waiting.");
        }
    }

    /// <summary>Gets the row's position, if that is above the previous one.</summary>
    public static long RequireRising(long previous, UnitMfOutcomeRow row) => row.Position > previous
        ? row.Position
        : throw new BadRowException(
            row.Position,
            Invariant($"came where one above {previous} was due. ") +
            "Give each row its own position, select those above 'after', and order them by it.");

    private static string? FindProblem(UnitMfOutcome outcome) => outcome switch
    {
        { User: null or "" } => "has no user",
        { Item: null or "" } => "has no item",
        { Value: not (>= 0 and <= 1) } => Invariant($"has the value {outcome.Value}, which is not in [0,1]"),
        { Trials: not (null or (>= 1 and <= float.MaxValue)) } =>
            Invariant($"has {outcome.Trials} trials, and not a finite number of at least 1"),
        _ => null,
    };

    private static string? FindProblem(DateTime? time, DateTime? latestInModel) =>
        latestInModel is null ? null
        : time is null || time == default(DateTime) ? "has no Time, which a model with dates needs"
        : time - DateTime.UtcNow > s_furthestAhead && time - latestInModel > s_furthestAhead
            ? Invariant($"is dated {time:yyyy-MM-dd}, over a year from now")
        : null;
}
