using System.Globalization;
using CsvHelper;
using Microsoft.Data.Sqlite;
using Microsoft.ML;
using UnitMf.ML.AspNetCore;

namespace UnitMf.ML.Service;

/// <summary>What other programs would do beside a running service: record claims, and train now and then.</summary>
internal static class Jobs
{
    /// <summary>SQLite's code for a row that breaks a constraint.</summary>
    private const int Constraint = 19;

    public static async Task Run(Flags flags)
    {
        ClaimsTable table = flags.Claims ?? throw new ArgumentException("--add and --train need --sqlite CLAIMS.db.");
        if (flags.Add is { } csv)
        {
            Add(table, csv);
        }

        if (flags.Train is { } zip)
        {
            await Train(table, zip);
        }
    }

    private static void Add(ClaimsTable table, string path)
    {
        using var csv = CsvReader.Create(File.OpenText(path), new CsvReaderOptions { TrackLineNumbers = true });
        try
        {
            table.Add(Read(csv));
        }
        catch (Exception problem) when (problem
            is FormatException or KeyNotFoundException or SqliteException { SqliteErrorCode: Constraint })
        {
            throw new InvalidDataException(
                $"Line {csv.LineNumber} of {path} does not fit, so nothing was added. Give the columns " +
                "artist,department,week,approved,claims, with lines such as Ana,fx,2026-05-25,3,4.",
                problem);
        }

        Console.WriteLine($"Added the claims of {path}.");
    }

    private static IEnumerable<Claim> Read(CsvReader csv)
    {
        while (csv.Read())
        {
            yield return new(
                csv.GetString("artist"),
                csv.GetString("department"),
                DateOnly.ParseExact(csv.GetString("week"), "O", CultureInfo.InvariantCulture),
                csv.Parse<int>("approved"),
                csv.Parse<int>("claims"));
        }
    }

    private static async Task Train(ClaimsTable table, string path)
    {
        // One query gives both the rows and the last one's position, so no row can slip in between.
        List<UnitMfOutcomeRow> rows = await table.ReadAsync(after: 0, int.MaxValue, default).ToListAsync();
        if (rows is [])
        {
            throw new InvalidDataException("The table has no claims to train on. Give it some with --add.");
        }

        var ml = new MLContext(seed: 1);
        IDataView cells = ml.Data.LoadFromEnumerable(
            from row in rows
            let each = row.Outcome
            select new Cell(each.User, each.Item, each.Value, each.Trials!.Value, each.Time!.Value));
        var options = new SmfTrainer.Options { TrialsColumnName = "Trials", TimeColumnName = "Date" };
        SmfModelParameters model =
            ml.Regression.Trainers.Smf(options).Fit(cells).Model.WithOutcomePosition(rows[^1].Position);

        // Renamed into place, so that a service never meets half a zip.
        ml.Model.Save(ml.Model.CreateUnitMfTransformer(model, cells.Schema), cells.Schema, $"{path}.new");
        File.Move($"{path}.new", path, overwrite: true);
        Console.WriteLine($"Saved {path}, trained on the claims up to row {model.OutcomePosition}.");
    }

    private sealed record Cell(string User, string Item, double Label, double Trials, DateTime Date);
}
