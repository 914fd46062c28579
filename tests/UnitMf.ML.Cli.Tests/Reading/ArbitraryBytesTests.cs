using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Whatever the bytes, the reader ends, with sound observations or with a message for the user.</summary>
public sealed class ArbitraryBytesTests : ReadingTest
{
    // Only so that a hang fails the run and does not block it.
    private const int Patience = 120_000;

    private static readonly string[] Pieces =
    [
        ",", ";", "\t", "\"", "\n", "\r", " ", "%", "-", ".", "'", "\0", "\uFEFF", "é", "😀", "0", "1", "1e999", "1,000",
        "NA", "yes", "user", "item", "value", "trials", "clicks", "outcome", "Total", "sep=", "=1", "2147483647",
    ];

    private static readonly string[] Texts =
    [
        Example.WithTrials,
        Example.WithTrials.Replace(',', ';').Replace('.', ','),
        Example.Csv("user,item,clicks,impressions", c => $"{c.User},{c.Item},{c.Successes},{c.Trials}"),
        Example.Csv("user,item,outcome", c => $"{c.User},{c.Item},{c.Value > 0.5}"),
        Example.Join(Example.Wide("", c => c.Value)),
        Example.WithTrials.Replace(",", "  "),
        Example.WithTrials.Replace(",", "::"),
        Encoding.UTF8.GetString(Tables.JsonLines(Example.Wide("user", c => c.Value))),
        File.ReadAllText(Export("matrix-market.mtx")),
        File.ReadAllText(Export("pandas-pivot-two-level-header.csv")),
        File.ReadAllText(Export("gradebook-points-possible.csv")),
        File.ReadAllText(Export("subtotal-in-item-column.csv")),
        File.ReadAllText(Export("r-write-table-rownames.tsv")),
    ];

    private static readonly ReadOptions[] Options =
    [
        new(), new(), new(), new() { Wide = true }, new() { NoHeader = true }, new() { PairsOnly = true },
        new() { Transpose = true }, new() { FillDown = true },
    ];

    private static readonly byte[] Workbook = Bytes.Workbook(("Data", Example.Wide("", c => c.Value)));

    [Fact(Timeout = Patience)]
    public Task Random_bytes() => Check(1000, leastRead: 0, random =>
    {
        byte[][] signatures = [[], [], [0x1F, 0x8B, 8], [0x50, 0x4B, 3, 4], [0xFF, 0xFE], [0xFF, 0xFE, 0, 0]];
        byte[] bytes = new byte[random.Next(200)];
        random.NextBytes(bytes);
        return [.. Pick(signatures, random), .. bytes];
    });

    [Fact(Timeout = Patience)]
    public Task Random_pieces_of_tables() =>
        Check(2000, leastRead: 1, random => Bytes.Utf8(string.Concat(random.GetItems(Pieces, random.Next(40)))));

    [Fact(Timeout = Patience)]
    public Task Mistyped_tables() =>
        Check(4000, leastRead: 400, random => Bytes.Utf8(Mistype(Pick(Texts, random), random)));

    [Fact(Timeout = Patience)]
    public Task Mistyped_workbooks() => Check(400, leastRead: 10, random => Bytes.Edit(
        Workbook, Pick(["sheet1.xml", "sheet1.xml", "workbook.xml", "styles"], random), xml => Mistype(xml, random)));

    [Fact(Timeout = Patience)]
    public Task Damaged_files() => Check(1000, leastRead: 10, random =>
    {
        string table = Pick(Texts, random);
        byte[] bytes = [.. Pick([Bytes.Gzip(Bytes.Utf8(table)), Encoding.Unicode.GetBytes(table), Workbook], random)];
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    });

    [Theory(Timeout = Patience)]
    [InlineData("pandas.parquet"), InlineData("r.parquet"), InlineData("libreoffice.xls"), InlineData("pandas.csv.zip")]
    public Task Damaged_binary_files(string name) => Check(600, leastRead: 10, random =>
    {
        byte[] bytes = File.ReadAllBytes(Fixture("written", name));
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return random.Next(8) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    });

    [Theory, InlineData(","), InlineData("\t"), InlineData(" "), InlineData("::")]
    public void No_whole_line_vanishes_uncounted(string separator)
    {
        string[] lines =
            [.. Enumerable.Range(0, 30).Select(n => string.Join(separator, $"u{n}", $"i{n % 4}", "0.5", "ok"))];
        string clean = string.Join('\n', lines.Prepend(string.Join(separator, "user", "item", "value", "note")));
        int read = 0;
        for (int seed = 0; seed < 600; seed++)
        {
            // Quotes are what swallows lines, so each file gets up to two more of them.
            var random = new Random(seed);
            string text = Enumerable.Range(0, random.Next(3)).Aggregate(
                Mistype(clean, random), (damaged, _) => damaged.Insert(random.Next(damaged.Length), "\""));
            try
            {
                (Learning.Cell[] cells, string said) = Read(Save(text));
                int lost = text.Split('\n').Intersect(lines)
                    .Count(line => !cells.Any(cell => cell.User == line.Split(separator)[0]));
                int counted = Regex.Matches(said.Split("; skipped")[1], @"(\d+) lines?")
                    .Sum(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
                Assert.True(lost <= counted, $"Seed {seed} lost {lost} lines: {said}");
                read++;
            }
            catch (Exception refusal) when (refusal is UserException || refusal.InnerException is UserException)
            {
                Assert.Contains("data.csv", refusal.GetBaseException().Message);
            }
        }

        Assert.InRange(read, 60, 599);
    }

    private static T Pick<T>(T[] choices, Random random) => choices[random.Next(choices.Length)];

    private static string Mistype(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int place = random.Next(text.Length - 3);
            text = text[..place] + Pick(Pieces, random) + text[(place + random.Next(3))..];
        }

        return Encoding.UTF8.GetString(Bytes.Utf8(text));
    }

    private static bool IsRead(string path, ReadOptions options)
    {
        try
        {
            using var file = InputFile.Open(path, CancellationToken.None);
            var reader = new ObservationReader(file, options);
            Assert.All(reader.Read(), seen =>
            {
                Assert.True(seen.User.Length > 0 && seen.Item.Length > 0);
                Assert.True(seen.Trials >= 1 || (options.PairsOnly && seen.Trials == 0));
                Assert.InRange(seen.Amount, 0, reader.Layout.Measure is Role.Count or Role.Successes ? 1e15 : 1);
            });
            return true;
        }
        catch (UserException refusal)
        {
            Assert.Contains(path, refusal.Message);
            return false;
        }
    }

    /// <param name="cases">How many files to make, one from each seed.</param>
    /// <param name="leastRead">How many must be accepted, which shows that the files get past the header.</param>
    /// <param name="make">Makes a file.</param>
    private Task Check(int cases, int leastRead, Func<Random, byte[]> make) => Task.Run(() =>
    {
        int read = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            string path = Save(make(random));
            Exception? crash = Record.Exception(() => read += IsRead(path, Pick(Options, random)) ? 1 : 0);
            Assert.True(crash is null, $"Seed {seed}: {crash}");
        }

        Assert.InRange(read, leastRead, cases - 1);
    });
}
