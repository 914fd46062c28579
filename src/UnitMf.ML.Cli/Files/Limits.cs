namespace UnitMf.ML.Cli.Files;

/// <summary>Sizes past which a file is refused, so that a wrong or damaged one cannot exhaust the machine.</summary>
internal static class Limits
{
    public const int Mebibyte = 1 << 20;

    public const int LineBytes = 8 * Mebibyte;

    public const int Columns = 100_000;

    /// <summary>Rows times columns of a worksheet or of JSON. Blanks count, because each is visited.</summary>
    public const long SheetCells = 500_000_000;

    private const long AlwaysUnpackedBytes = 256 * Mebibyte;

    // Tables shrink 3 to 30 times; a ratio lets honest files be any size, yet stops the others early.
    private const int PackingRatio = 200;

    public static string TooManyColumns => $"there are more than {Words.Whole(Columns)} columns, which is the " +
        "limit. Write one line a cell instead: user, item, value.";

    public static long UnpackedBytes(long packedBytes) => Math.Max(AlwaysUnpackedBytes, PackingRatio * packedBytes);

    public static UserException UnpacksTooLarge(string name, string cure) => new(
        $"{name} unpacks to more than {AlwaysUnpackedBytes / Mebibyte} MiB and more than {PackingRatio} times its " +
        $"size, which is the limit. If it really is a table, {cure}.");
}
