using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>The shortcut for plain lines, against the full rules.</summary>
public sealed class PlainLineTests : ReadingTest
{
    private static readonly string[] OddIds =
    [
        "", " a", "a ", "\"a\"", "'=a", "''=a", "Total", "Grand Total", "a Total", "zoë", "a\u200B", "user", "gone",
        new('x', 300),
    ];

    private static readonly string[] OddNumbers =
    [
        "", "NA", "1.", ".5", "1.000", "0.125", "2.500", "1e-1", "+1", "-0", " 1", "50%", "0.1234567890123456789",
        "1.2.3", "7", "0", "0.5", "01", "yes", "value", "\"1\"", "1,0", "1.00000001", "999999999999999",
    ];

    [Theory]
    [InlineData("user,item,value", "0.25"), InlineData("user;item;value;trials", "0.731;12")]
    [InlineData("user,item,successes,trials", "3,12"), InlineData("user\titem\tapproved", "1")]
    [InlineData("user,item,plays", "40"), InlineData("day,user,item,value", "0.3")]
    public void It_gives_the_same_observations_counts_and_refusals(string header, string usual)
    {
        char separator = header.First(each => !char.IsLetter(each));
        int read = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            string Line(int number)
            {
                string[] day = header.StartsWith("day", StringComparison.Ordinal) ? ["2026-01-05"] : [];
                string[] fields = [.. day, $"u{number % 7}", $"i{number % 5}", .. usual.Split(separator)];
                int odd = random.Next(fields.Length * 12);
                if (number > 5 && odd < fields.Length)
                {
                    fields[odd] = random.GetItems(odd < day.Length + 2 ? OddIds : OddNumbers, 1)[0];
                }

                return string.Join(separator, fields);
            }

            string path = Save(string.Join('\n', Enumerable.Range(0, 30).Select(Line).Prepend(header)));
            var options = new ReadOptions
            {
                DropIds = ["gone"],
                Clip = seed % 3 == 0,
                Scale = seed % 2 == 0 && header.Contains("value") ? new(0, 5) : null,
            };

            string[] expected = Outcome(path, options, takesShortcut: false);
            Assert.Equal(expected, Outcome(path, options, takesShortcut: true));
            read += expected.Length > 1 ? 1 : 0;
        }

        Assert.InRange(read, 100, 399);
    }

    [Fact]
    public void It_spares_a_plain_line_its_strings()
    {
        string path = Save("user,item,value\n" + string.Concat(Enumerable.Repeat("ana,fx,0.25\nbo,fx,1\n", 50_000)));
        long Allocated(bool takesShortcut)
        {
            using var file = InputFile.Open(path, default);
            var reader = new ObservationReader(file, new()) { TakesShortcut = takesShortcut };
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(100_000, reader.Read().Count());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(takesShortcut: true), 0, Allocated(takesShortcut: false) / 3);
    }

    private static string[] Outcome(string path, ReadOptions options, bool takesShortcut)
    {
        try
        {
            using var file = InputFile.Open(path, default);
            var reader = new ObservationReader(file, options) { TakesShortcut = takesShortcut };
            return [.. reader.Read().Select(each => $"{each}"), reader.Describe("all"), .. reader.Doubts()];
        }
        catch (UserException refusal)
        {
            return [refusal.Message];
        }
    }
}
