using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Tests.Reading;

public sealed class ParquetTests : ReadingTest
{
    private static readonly object?[][] Rows = [["user", "item", "value"], ["a", "x", 0.5], ["b", "x", 1.0]];

    [Fact]
    public void Run_length_booleans_keep_their_values() =>
        Assert.Equal(34, Read(Export("log-page-v2.parquet")).Cells.Sum(cell => Math.Round(cell.Label * cell.Trials)));

    [Fact]
    public void Ids_with_shared_prefixes_keep_their_letters() => Assert.Equal(
        ["Müller, Anna", "Müller, Bernd", "Müller, Clara"],
        Read(Export("delta-encoded-ids.parquet")).Cells.Select(cell => cell.User).Distinct());

    [Theory, InlineData(""), InlineData("--wide")]
    public void An_index_that_is_only_in_the_metadata_gives_the_users(string flags) => Assert.Equal(
        from user in Enumerable.Range(101, 30) from item in "abcde" select $"{user} {item}",
        Read(Export("wide-range-index.parquet"), flags).Cells.Select(cell => $"{cell.User} {cell.Item}"));

    [Fact]
    public void A_matrix_without_ids_is_refused() =>
        AssertRefused(
            Tables.Parquet([["p", "q", "r"], [0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]), "--wide", "\"p\" holds values");

    [Fact]
    public void Timestamps_in_delta_encoding_are_read()
    {
        (Learning.Cell[] cells, string said) = Read(Export("unused-timestamp.parquet"));

        Assert.Equal(472, cells.Length);
        Assert.Contains("from 2026-01-01 to 2026-01-01 00:07", said);
    }

    [Fact]
    public void Other_types_are_written_as_text()
    {
        using var file = InputFile.Open(Fixture("written", "duckdb-v2.parquet"), CancellationToken.None);
        string[] fields = new ParquetTable(file).ReadRows().First().Fields;

        // DuckDB made the last from the MD5 hash of "ana".
        Assert.Equal(["ana", "fx", "0.05", "[1, 2]", "{\"a\": 1}"], fields[..5]);
        Assert.Equal("276b6c46-92e7-8d47-99c1-2ada515bc3e4", fields[^1]);
    }

    [Fact]
    public void Binary_ids_that_differ_only_in_their_zero_bytes_stay_apart() => AssertCells(
        Save(Tables.Parquet([Rows[0], ["\0\0z", "x\0", 0.5], ["\0z\0", "x", 1.0]])), "", "00007A x .5, 007A00 x 1");

    [Fact]
    public void Only_a_column_that_is_used_can_fail_a_file()
    {
        // The first column's first page starts right after the signature.
        byte[] file = Tables.Parquet([["note", "user", "item", "value"], ["p", "a", "x", 0.5], ["q", "b", "x", 1.0]]);
        Array.Fill(file, (byte)0xFF, 4, 8);

        AssertCells(Save(file), "", "a x .5, b x 1", "skipped column \"note\"");
        AssertRefused(file, "--user note", "row 1 (\"note\"): the column is damaged");
    }

    [Fact]
    public void A_folder_of_parts_is_one_table() => Assert.Equal(
        ListOf(Read(Fixture("people", "cells.csv")).Cells), ListOf(Read(Export("parts.parquet") + "/").Cells));

    [Fact]
    public void Keys_come_from_the_folders_and_columns_may_be_in_any_order()
    {
        Put("t/item=a%2Fb/day=2026-01-05/0.parquet", Tables.Parquet([["user", "value"], ["u", 0.5]]));
        Put("t/item=c/day=2026-01-12/0.parquet", Tables.Parquet([["value", "user"], [1.0, "v"]]));
        Put(
            "t/item=__HIVE_DEFAULT_PARTITION__/day=2026-01-12/0.parquet",
            Tables.Parquet([["user", "value"], ["w", 0.0]]));
        Put("t/_temporary/0.parquet", [1]);
        Put("t/.0.parquet.crc", [1]);

        AssertCells(
            In("t"), "", "u a/b .5, v c 1", "1 line without an id; found 2 cells, from 2026-01-05 to 2026-01-12");
    }

    [Fact]
    public void An_error_names_the_part_and_its_row()
    {
        Put("t/0.parquet", Tables.Parquet(Rows));
        string last = Put("t/1.parquet", Tables.Parquet([.. Rows[..2], ["c", "x", 1.1]]));

        Assert.Contains($"{last}, row 2", Refuse("train", In("t"), "--model", Model));
    }

    [Theory]
    [InlineData("_delta_log/0.json", "Delta Lake"), InlineData("1.csv", "1.csv is not")]
    [InlineData("1.parquet", "not one table")]
    public void A_folder_that_is_not_plainly_one_table_is_refused(string other, string cause)
    {
        Put("t/0.parquet", Tables.Parquet(Rows));
        Put($"t/{other}", other == "1.parquet" ? Tables.Parquet([["user", "age"], ["a", 3.0]]) : Bytes.Utf8("a,b\n"));

        Assert.Contains(cause, Refuse("train", In("t"), "--model", Model));
    }

    [Fact]
    public void A_zip_of_parts_is_not_offered_one_of_them() => AssertRefused(
        Tables.Zip(("t/part-0.parquet", Tables.Parquet(Rows)), ("t/part-1.parquet", Tables.Parquet(Rows))),
        "",
        "Unpack it");

    private string Put(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(In(path))!);
        return Path.GetFullPath(Save(content, path));
    }
}
