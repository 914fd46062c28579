namespace UnitMf.ML.AspNetCore;

/// <summary>Reads an app's own table of outcomes, so that the served model can learn from them.</summary>
/// <remarks>
/// Each row needs a position that rises as rows are added, such as an identity column. Reading must change nothing:
/// every replica reads the same rows, and recent rows are read again. The source is created in a new service scope for
/// each read, so it can depend on a <c>DbContext</c>.
/// </remarks>
public interface IUnitMfOutcomeSource
{
    /// <summary>Reads the first rows whose position is above <paramref name="after"/>, in order of position.</summary>
    /// <param name="after">The position of the last row that is not wanted.</param>
    /// <param name="count">The most rows to give. A source that gives fewer is asked again for the rest.</param>
    /// <param name="cancellationToken">Fires when the app stops, or the read has taken too long.</param>
    IAsyncEnumerable<UnitMfOutcomeRow> ReadAsync(long after, int count, CancellationToken cancellationToken);
}

/// <summary>One row of a table of outcomes.</summary>
/// <param name="Position">The row's number in the table. No two rows share one, and there may be gaps.</param>
/// <param name="Outcome">What happened. For a model with dates it needs its <see cref="UnitMfOutcome.Time"/>.</param>
public readonly record struct UnitMfOutcomeRow(long Position, UnitMfOutcome Outcome);
