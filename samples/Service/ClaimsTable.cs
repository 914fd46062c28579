using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using UnitMf.ML.AspNetCore;

namespace UnitMf.ML.Service;

/// <summary>Some claims of one artist in one department, and how many of them were approved.</summary>
internal sealed record Claim(string Artist, string Department, DateOnly Week, int Approved, int Claims);

/// <summary>The app's own table, in a SQLite file. It is the source of outcomes.</summary>
internal sealed class ClaimsTable(string path) : IUnitMfOutcomeSource
{
    // AUTOINCREMENT never gives an id out twice, and SQLite has one writer at a time, so ids appear in order.
    private const string Schema =
        """
        PRAGMA journal_mode = WAL;
        CREATE TABLE IF NOT EXISTS claims (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            artist TEXT NOT NULL CHECK (artist <> ''),
            department TEXT NOT NULL CHECK (department <> ''),
            week TEXT NOT NULL,
            approved INTEGER NOT NULL CHECK (approved BETWEEN 0 AND claims),
            claims INTEGER NOT NULL CHECK (claims > 0));
        """;

    public async IAsyncEnumerable<UnitMfOutcomeRow> ReadAsync(
        long after, int count, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await using SqliteConnection database = Open(SqliteOpenMode.ReadOnly);
        await using SqliteCommand query = Command(
            database,
            """
            SELECT id, artist, department, 1.0 * approved / claims, claims, week
            FROM claims WHERE id > $after ORDER BY id LIMIT $count
            """,
            new("$after", after),
            new("$count", count));
        await using SqliteDataReader row = await query.ExecuteReaderAsync(cancellationToken);
        while (await row.ReadAsync(cancellationToken))
        {
            var outcome = new UnitMfOutcome(row.GetString(1), row.GetString(2), row.GetDouble(3), row.GetDouble(4));
            yield return new(row.GetInt64(0), outcome with { Time = row.GetDateTime(5) });
        }
    }

    /// <summary>Adds all of the claims, or none if one is bad. It makes the file and the table if need be.</summary>
    public void Add(IEnumerable<Claim> claims)
    {
        using SqliteConnection database = Open(SqliteOpenMode.ReadWriteCreate);
        using SqliteCommand create = Command(database, Schema);
        create.ExecuteNonQuery();
        using SqliteTransaction transaction = database.BeginTransaction();
        foreach (Claim claim in claims)
        {
            using SqliteCommand insert = Command(
                database,
                "INSERT INTO claims VALUES (NULL, $artist, $department, $week, $approved, $claims)",
                new("$artist", claim.Artist),
                new("$department", claim.Department),
                new("$week", claim.Week),
                new("$approved", claim.Approved),
                new("$claims", claim.Claims));
            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }

    private static SqliteCommand Command(SqliteConnection database, string sql, params SqliteParameter[] parameters)
    {
        SqliteCommand command = database.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(parameters);
        return command;
    }

    private SqliteConnection Open(SqliteOpenMode mode)
    {
        var database = new SqliteConnection($"{new SqliteConnectionStringBuilder { DataSource = path, Mode = mode }}");
        database.Open();
        return database;
    }
}
