using UnitMf.ML.Cli.Learning;
using static System.FormattableString;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>
/// Every flag that an error suggests is pasted, and so is every flag of the next error. Each path must end in the
/// right cells or in a refusal.
/// </summary>
public sealed class SuggestedFlagTests : ReadingTest
{
    private const int MostSteps = 4;

    /// <summary>
    /// The fixtures that need flags, with each set that reads them rightly. Other tests check those cells.
    /// </summary>
    private static readonly Dictionary<string, string[][]> Cures = new()
    {
        ["ads-total-colon-rows.csv"] = [["--item", "Device"]],
        ["average-row-na.csv"] = [["--wide"]],
        ["blank-clicks.csv"] = [["--blank-is-zero"], ["--blank-is-unknown"]],
        ["double-colon.dat"] = [["--no-header", "--scale", "1-5"]],
        ["inch-mark-then-open-quote.csv"] = [["--no-quotes"]],
        ["level-words.csv"] = [["--levels", "Beginner,Intermediate,Expert"]],
        ["libreoffice-ref-error.xls"] = [["--skip-words", "#REF!"]],
        ["long-name.csv"] = [["--wide", "--drop-columns", "2,3"]],
        ["percent-points-train.csv"] = [["--scale", "0-100"]],
        ["same-surname.csv"] = [["--wide", "--user", "Email"]],
        ["space-separated.txt"] = [["--no-header"]],
        ["user-written-once-per-group.csv"] = [["--fill-down"], ["--no-fill-down"]],
        ["ticket-log.csv"] =
        [
            ["--user", "Agent", "--item", "Topic", "--outcome", "Resolved"],
            ["--user", "Agent", "--item", "Topic", "--outcome", "Picked up"],
        ],
    };

    /// <summary>Headings that are no usual names, and that a shell or the tool's own flags could trip over.</summary>
    private static readonly string[] Headings =
    [
        "Wer", "it's \"this\" one", "cost in $HOME", "-x", "a, b", "all `id` of *", "back\\slash!", "größe (α)",
        "line\nbreak", "How many days a week do you come to the office in person?", new string('w', 300),
    ];

    public static TheoryData<string, string> Fixtures
    {
        get
        {
            TheoryData<string, string> all = [];
            foreach (string folder in (string[])["exports", "written"])
            {
                Array.ForEach(
                    Directory.GetFileSystemEntries(Fixture(folder)), path => all.Add(folder, Path.GetFileName(path)));
            }

            return all;
        }
    }

    [Theory, MemberData(nameof(Fixtures))]
    public void No_suggestion_misreads_a_fixture(string folder, string name)
    {
        string path = Fixture(folder, name);
        string[][] cures = Cures.GetValueOrDefault(name, []);
        (string, double)[][] right =
            [.. cures.DefaultIfEmpty([]).Select(flags => TryRead(path, flags).Cells).OfType<Cell[]>().Select(ListOf)];

        int reached = Follow(path, [], right);

        Assert.True(cures is [] || (right.Length == cures.Length && reached > 0), "No suggestion led to the cells.");
    }

    [Theory]
    [InlineData("shares"), InlineData("percent"), InlineData("stars"), InlineData("signed"), InlineData("levels")]
    [InlineData("log"), InlineData("no header"), InlineData("wide"), InlineData("wide with a trait")]
    [InlineData("wide stars")]
    public void Suggestions_lead_to_the_cells_of_synthetic_files_with_any_headings(string shape)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            string[] names = [.. Headings];
            random.Shuffle(names);
            int users = seed % 2 == 0 ? 6 : 90;
            (string User, string Item, int Step)[] cells =
            [
                .. from user in Enumerable.Range(0, users)
                   from item in Enumerable.Range(0, 4)
                   select ($"u{user}", $"i{item}", user == 0 ? item + (item / 2) : user == 1 ? 2 : random.Next(5)),
            ];
            double ValueOf(int step) => shape == "log" ? step % 2 : step / 4.0;
            (string, double)[] right =
                [.. cells.Select(cell => ($"{cell.User} {cell.Item}", ValueOf(cell.Step))).Order()];

            static string Quote(object field) => $"\"{Invariant($"{field}").Replace("\"", "\"\"")}\"";
            string path = Save(string.Concat(
                Write(shape, names, cells).Select(row => string.Join(',', row.Select(Quote)) + "\n")));

            Assert.True(Follow(path, [], [right]) > 0, $"Seed {seed}: {TryRead(path, []).Refusal}");
        }
    }

    [Theory]
    [InlineData("who,what,x\na,p,0.5\na,q,1\nb,p,0\nb,q,1\n", "--wide")]
    [InlineData("user,value,trials\na,1,1\nb,0.5,2\n", "--wide")]
    [InlineData("who,what,x\na,p,0.5\na,q,1\nb,p,0\nb,q,1\n", "--no-header")]
    [InlineData("user,item,value\na,p,0.5\na,q,1\nb,p,0\nb,q,0.3\nc,p,85\n", "--scale")]
    [InlineData("user,item,value\na,p,0.5\na,q,1\nb,p,0\nb,q,0.3\nc,p,85\n", "--clip")]
    [InlineData("user,item,value\na,p,0.5\na,q,1.02\n", "--scale")]
    [InlineData("user,item,value\na,p,0.5\na,q,8/10\nb,p,1\n", "--skip-words")]
    [InlineData("user,item,rating\na,p,4\na,q,2\n", "--usage")]
    [InlineData("student,Essay,Lab\na,8,30\nb,5,40\nc,10,10\n", "--scale")]
    [InlineData("ad,item,clicks,impressions\na,p,200,4\na,q,100,1\n", "--clip")]
    [InlineData("ad,item,clicks,impressions\na,p,1,2.5\n", "--no-trials")]
    [InlineData("who,a,b\nx,gold,tin\ny,tin,lead\nz,lead,gold\n", "--levels")]
    [InlineData("user,item,rating\na,p,4\na,q,99\nb,p,1\n", "--scale")]
    [InlineData("who,p,q,r,saved\na,8,70,9,1700000000\nb,5,95,7,1700000000\n", "--usage")]
    [InlineData("w,t,stars,secs\na,p,1,40\na,q,5,90\nb,p,3,45\nb,q,2,20\n", "--successes")]
    public void A_flag_that_would_give_nonsense_is_not_offered(string file, string flag) => Assert.DoesNotContain(
        flag, Suggestions.In(Refuse("train", Save(file), "--model", Model)).SelectMany(flags => flags));

    [Theory]
    [InlineData("user,item,value\na,p,0.5\na,q,-1\nb,p,1\n", "a p .5, b p 1")]
    [InlineData("user,item,value\na,p,0.5\na,q,$x\nb,p,1\n", "a p .5, b p 1")]
    [InlineData("user,item,ctr\na,p,0.5\na,q,2.5\nb,p,4\n", "a p .005, a q .025, b p .04")]
    [InlineData("who,p,q,r,pay\na,1,5,3,700\nb,5,4,5,900\n", "a p 0, a q 1, a r .5, b p 1, b q .75, b r 1")]
    [InlineData(
        "who,p,q\na,x,\nb,,x\nc,x,x\n", "a p 1, a q 0, b p 0, b q 1, c p 1, c q 1", "a p 1, b q 1, c p 1, c q 1")]
    [InlineData("w,t,won,attempts\na,p,1,4\na,q,2,4\nb,p,3,4\nb,q,0,2\n", "a p .25, a q .5, b p .75, b q 0")]
    [InlineData("user,item,rating\na,p,2 - Fair\na,q,1 - Poor\nb,p,3 - Fine\n", "a p .5, a q 0, b p 1")]
    [InlineData("who,p,q\na,None,High\nb,Low,None\nc,High,Low\n", "a p 0, a q 1, b p .5, b q 0, c p 1, c q .5")]
    [InlineData("w,t,alle,gut\na,p,4,1\na,q,4,2\nb,p,4,3\nb,q,2,0\n", "a p .25, a q .5, b p .75, b q 0")]
    [InlineData("who,p,q\na,-5,99\nb,10,0\n", "a p .25, b p 1, b q .5")]
    [InlineData("who,p,q\na,-1,1\nb,1,0\n", "a q 1, b p 1, b q 0", "a p 0, a q 1, b p 1, b q .5")]
    public void Suggestions_lead_to_the_cells_of_odd_files(string file, params string[] readings) =>
        Assert.Equal(readings.Length, Follow(Save(file), [], [.. readings.Select(ListOf)]));

    [Theory]
    [InlineData("who,p,q\na,0.5,1\nb,1,x1\n", "(UTF-8, commas) as a wide sheet with users down and 2 items across.")]
    [InlineData("user;item;clicks;n\na;p;9;2\n", "semicolons) as successes out of trials with user \"user\"")]
    [InlineData("who\twhat\na\tp\n", "as a table (UTF-8, tabs).")]
    public void An_error_says_how_the_file_was_being_read(string file, string manner) =>
        AssertRefused(Bytes.Utf8(file), "", "The file was being read ", manner);

    private static IEnumerable<object[]> Write(
        string shape, string[] names, (string User, string Item, int Step)[] cells)
    {
        object Value(int step) => shape switch
        {
            "percent" => 25 * step,
            "stars" or "wide stars" => step + 1,
            "signed" => (5 * step) - 10,
            "levels" => ((string[])["Never", "Rarely", "Sometimes", "Often", "Always"])[step],
            "log" => step % 2 == 1 ? "Y" : "N",
            _ => step / 4.0,
        };
        object[] Trait(object field) => shape == "wide with a trait" ? [field] : [];
        return shape.StartsWith("wide", StringComparison.Ordinal)
            ? cells.Chunk(4)
                .Select((row, n) => (object[])[row[0].User, .. Trait(20 + n), .. row.Select(cell => Value(cell.Step))])
                .Prepend([names[0], .. Trait(names[1]), .. cells[..4].Select(cell => cell.Item)])
            : cells.Select(cell => (object[])[cell.User, cell.Item, Value(cell.Step)])
                .Prepend(names[..3]).Skip(shape == "no header" ? 1 : 0);
    }

    private static (Cell[]? Cells, string? Refusal) TryRead(string path, string[] flags)
    {
        try
        {
            return (Read(path, flags).Cells, null);
        }
        catch (Exception refusal) when (refusal.GetBaseException() is UserException mistake)
        {
            return (null, Words.Printable(mistake.Message.ReplaceLineEndings(" ")));
        }
    }

    /// <returns>How many paths end in the right cells.</returns>
    private static int Follow(string path, string[] flags, (string, double)[][] right, int steps = 0)
    {
        (Cell[]? cells, string? refusal) = TryRead(path, flags);
        string pasted = string.Join(' ', flags);
        if (cells is not null)
        {
            Assert.True(
                right.Any(ListOf(cells).SequenceEqual), $"'{pasted}' gave {string.Join(", ", ListOf(cells).Take(9))}");
            return 1;
        }

        // A flag whose column is not found did not survive being pasted.
        Assert.DoesNotContain("there is no column", refusal);
        Assert.True(steps < MostSteps, $"'{pasted}' has led nowhere: {refusal}");
        return Suggestions.In(refusal!).Where(more => !more.All(flags.Contains))
            .Sum(more => Follow(path, [.. flags, .. more], right, steps + 1));
    }
}
