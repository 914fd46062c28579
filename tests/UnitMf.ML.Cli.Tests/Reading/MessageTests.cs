using System.IO.Compression;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Tests.Reading;

public sealed class MessageTests : ReadingTest
{
    private const string Start = "user,item,value\nana,fx,0.5\n";

    [Theory]
    [InlineData(Start + "bo,fx,85\n", "line 3, column 3 (\"value\"): \"85\"", "--scale 0-100")]
    [InlineData(Start + "bo,fx,4\n", "line 3, column 3", "--scale 0-5")]
    [InlineData(Start + "bo,fx,-0.1\n", "line 3, column 3", "--clip")]
    [InlineData(Start + "bo,fx,120%\n", "line 3, column 3", "between 0% and 100%")]
    [InlineData(Start + "bo,fx,about 0.5\n", "line 3, column 3", "not a number")]
    [InlineData(Start + "bo,fx,Infinity\n", "line 3, column 3", "not a number")]
    [InlineData(Start + "bo,fx\n", "line 3, column 3", "has 2 fields, but the header has 3. Complete")]
    [InlineData(Start + "bo,fx,0,85\n", "line 3, column 4", "has 4 fields, but the header has 3. Put quotes")]
    [InlineData(Start + "\"a\nb\",fx,1\n\nbo,fx,2\n", "line 6, column 3", "outside")]
    [InlineData(Start + "\"bo,fx,1\ncy,fx,1\n", "line 3", "never closed")]
    [InlineData(Start + "\"bo,fx,1\n\"cy,fx,1\n", "line 3", "follows a closing quote")]
    [InlineData("ad,item,clicks,impressions\na,b,12,10\n", "line 2, column 3 (\"clicks\")", "more than the 10 in")]
    [InlineData("ad,item,clicks,impressions\na,b,1,0\n", "line 2, column 3", "more than the 0 in")]
    [InlineData("ad,item,clicks,impressions\na,b,1,2.5\n", "line 2, column 4", "whole number")]
    [InlineData("user,item,plays\na,b,-3\n", "line 2, column 3", "not a count")]
    [InlineData("user;item;plays\na;b;1.200\n", "line 2, column 3", "1.2 or 1200. Add --decimal")]
    [InlineData("user,item,outcome\na,b,yes\na,b,maybe\n", "line 3, column 3", "not an outcome")]
    [InlineData("user,item,value,successes,trials\na,b,0.9,1,2\n", "line 2, column 3", "--successes \"successes\"")]
    [InlineData("user,item,value,score\na,b,1,1\n", "line 1", "--value \"value\", --value \"score\"")]
    [InlineData("user,item,rate,outcome\na,b,1,1\n", "line 1", "--value \"rate\", --outcome \"outcome\"")]
    [InlineData("student,customer,item,value\na,b,c,1\n", "line 1", "Choose one with --user")]
    [InlineData("user,item,successes\na,b,1\n", "line 1", "--trials")]
    [InlineData("user,item\na,b\n", "line 1", "found no value column")]
    [InlineData("user,value,trials\na,1,1\nb,1,1\n", "line 1", "--item")]
    [InlineData("a,b,c\n1,0,0.5\n1,1,0.5\n", "line 1", "among \"a\", \"b\", \"c\". Name it with --user")]
    [InlineData("ana,fx,0.5\nbo,fx,1\n", "line 1", "--no-header")]
    [InlineData("1,1,0.5\n2,0,1\n", "line 1", "--no-header")]
    [InlineData("user,song,rate\na,0.5,0.5\nb,1,1\n", "line 1", "add --wide")]
    [InlineData(",a,b\nana,1,0.5\nbo,,7\n", "line 3, column 3 (\"b\")", "--scale")]
    [InlineData(",a,b,a\nana,1,0.5,1\n", "columns 2 and 4", "its own name")]
    [InlineData(",a,,b\nana,1,,1\nbo,1,,1\ncy,1,1,1\n", "line 4, column 3", "without a name")]
    [InlineData("17,0,1\n18,1,0\n", "line 1", "--no-header")]
    [InlineData("a,b,c\n0.5,1,0\n0.2,1,1\n", "line 1", "found no user column")]
    [InlineData("who,a,b,c\n,1,1,0\n,0,1,1\n", "line 1", "found no user column")]
    [InlineData("user~item~value\na~b~1\n", "line 1", "--separator")]
    [InlineData("user,item,value\n", "no data", "Check the file")]
    [InlineData("user,item,value\na,b,NA\n", "1 line without a value", "no data")]
    [InlineData("", "is empty", "header")]
    [InlineData("%PDF-1.7", "PDF", "Save the table as CSV")]
    public void What_is_wrong_or_ambiguous_gets_its_place_and_cure(string file, string place, string cure) =>
        AssertRefused(Bytes.Utf8(file), "", place, cure);

    [Theory]
    [InlineData("--user nobody", "no column \"nobody\". Give --user one of \"user\", \"item\", \"value\"")]
    [InlineData("--user 1 --item user", "name the same column")]
    [InlineData("--scale 1-5", "outside the range 1 to 5")]
    [InlineData("--usage --scale 1-5", "--scale applies to values")]
    [InlineData("--sheet Data", "not a workbook")]
    [InlineData("--min-user-cells 5", "leave no cells")]
    public void A_flag_that_does_not_fit_the_file_is_explained(string flags, string message) =>
        AssertRefused(Bytes.Utf8(Start), flags, message);

    [Fact]
    public void Column_numbers_do_not_swallow_a_line_of_data() =>
        AssertRefused(Bytes.Utf8("ana,fx,1\nbo,fx,0\n"), "--user 1 --item 2 --value 3", "line 1", "--no-header");

    [Fact]
    public void A_file_that_only_starts_like_a_wide_sheet_is_refused() => AssertRefused(
        Bytes.Utf8("a,b,c\n" + string.Concat(Enumerable.Range(0, 301).Select(n => $"u{n % 300},1,0\n"))),
        "",
        "line 302, column 1",
        "--wide");

    [Fact]
    public void Ids_that_differ_only_in_case_stay_apart_with_a_warning()
    {
        Outcome outcome = Succeed("train", Save(Start + "Ana,fx,1\n"), "--model", Model);
        Assert.Contains("2 users", outcome.Output);
        Assert.Contains("\"ana\" and \"Ana\", count as different users", outcome.Error);
    }

    [Fact]
    public void A_stray_byte_in_UTF8_is_not_taken_for_another_code_page() => AssertRefused(
        [.. Bytes.Utf8(Start + "José,fx,1\n"), .. Bytes.CodePage("bo,é,1\n", 1252)], "", "line 4, column 2", "UTF-8");

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused() =>
        AssertRefused(Bytes.Gzip(Bytes.Utf8(Example.Plain))[..^20], "", "incomplete gzip");

    [Fact]
    public void A_zip_whose_table_has_changed_is_refused()
    {
        using var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        using (Stream entry = archive.CreateEntry("cells.csv", CompressionLevel.NoCompression).Open())
        {
            entry.Write(Bytes.Utf8(Start));
        }

        byte[] bytes = zip.ToArray();
        bytes[bytes.IndexOf("0.5"u8) + 2] = (byte)'9';
        AssertRefused(bytes, "", "damaged");
    }

    [Fact]
    public void Workbooks_get_messages_in_their_own_terms()
    {
        object[][] rows = [["user", "item", "value"], ["a", "b", 0.5], ["a", "c", 85]];
        AssertRefused(Bytes.Workbook(("Q1", rows)), "", "sheet \"Q1\", row 3, column C", "--scale 0-100");
        AssertRefused(Bytes.Workbook(("Q1", rows), ("Q2", rows)), "", "\"Q1\", \"Q2\"", "--sheet");
        AssertRefused(Bytes.Workbook(("Q1", rows)), "--sheet Q3", "no sheet \"Q3\"");
        AssertRefused(Bytes.Workbook(("Q1", rows))[..^40], "", "damaged workbook");
        AssertRefused([0xD0, 0xCF, 0x11, 0xE0, 0xA1], "", "damaged workbook");
    }

    [Fact]
    public void Lines_and_columns_have_limits()
    {
        AssertRefused(Bytes.Utf8(Start + new string('x', Limits.LineBytes + 1)), "", "line 3", "8 MiB");
        AssertRefused(Bytes.Utf8(Start + '"' + new string('\n', 3 * Limits.LineBytes)), "", "line 3", "8 MiB");
        AssertRefused(Bytes.Utf8(Start + new string(',', Limits.Columns)), "", "line 3", "100,000 columns");
        AssertRefused(Bytes.Sheet("<row r='900000'><c r='XFD900000'><v>1</v></c></row>"), "", "limit");
        AssertRefused(Bytes.Sheet("<row r='9000000'><c r='B9000000'><v>1</v></c></row>"), "", "limit");
    }

    [Fact]
    public void Unpacked_size_has_a_limit()
    {
        byte[] block = Bytes.Utf8(new string('\n', Limits.Mebibyte));
        byte[] packed = Bytes.Gzip(block);
        AssertRefused([.. Enumerable.Repeat(packed, 257).SelectMany(part => part)], "", "256 MiB", "unpack it");

        using var workbook = new MemoryStream();
        using (var zip = new ZipArchive(workbook, ZipArchiveMode.Create))
        using (Stream entry = zip.CreateEntry("xl/sharedStrings.xml").Open())
        {
            Enumerable.Repeat(block, 257).ToList().ForEach(part => entry.Write(part));
        }

        AssertRefused(workbook.ToArray(), "", "256 MiB", "unpack it");
        AssertRefused(Bytes.Edit(Bytes.Sheet(""), "styles", _ => new(' ', 257 << 20)), "", "256 MiB", "as CSV");
    }

    [Fact]
    public void Hidden_parts_of_a_workbook_count_toward_its_size() => AssertRefused(
        Bytes.Edit(Bytes.Sheet(""), "_rels/.rels", _ => new(' ', 257 << 20)), "", "256 MiB", "as CSV");

    [Theory, InlineData("BZh11AY&SY"), InlineData("BZh91AY&SY")]
    public void Bzip2_is_named_at_any_level(string start) => AssertRefused(Bytes.Utf8(start), "", "bzip2");

    [Fact]
    public void Parquet_and_JSON_have_limits()
    {
        // The footer of a file of 16 rows is made to claim 2^27: that is how Thrift writes the two counts.
        object?[][] rows = [["user", "item", "value"], .. Enumerable.Repeat<object?[]>(["a", "b", 0.5], 16)];
        byte[] file = Tables.Parquet(rows, rowsPerGroup: 16);
        int start = file.Length - 8 - BitConverter.ToInt32(file, file.Length - 8);
        byte[] footer = System.Text.Encoding.Latin1.GetBytes(System.Text.Encoding.Latin1.GetString(file[start..^8])
            .Replace("\u0016\u0020", "\u0016\u0080\u0080\u0080\u0080\u0001", StringComparison.Ordinal));
        string keys = string.Join(',', Enumerable.Range(0, 60_000).Select(key => $"\"{key}\":1"));

        AssertRefused(
            [.. file[..start], .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8], "", "256 MiB");
        AssertRefused(Bytes.Utf8($"{{{keys}}}{new string('\n', 9000)}"), "", "line 8334", "limit");
        AssertRefused(Bytes.Gzip(Bytes.Gzip(Bytes.Gzip(Bytes.Utf8(Start)))), "", "packed more than 2 times");
    }

    [Fact]
    public void A_sheet_as_wide_as_the_limit_is_read()
    {
        string items = string.Join(',', Enumerable.Range(1, Limits.Columns - 1).Select(n => $"item {n}"));
        string file = Save($",{items}\nana,1{new string(',', Limits.Columns - 2)}0\n");
        Assert.Contains("99,999 items across", Succeed("train", file, "--model", Model, "--method", "mean").Error);
    }
}
