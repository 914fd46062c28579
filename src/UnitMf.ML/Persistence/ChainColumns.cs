using Microsoft.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>
/// The working columns of a <see cref="StockChain"/>, which its last stage drops. Saved zips refer to them by name. A
/// custom mapping's input has fixed types, so each side has one column of each type, and fills the one that it needs.
/// </summary>
internal abstract class ChainColumns
{
    public const string Model = "UnitMf.Model";
    public const string User = "UnitMf.User";
    public const string Item = "UnitMf.Item";
    public const string Trials = "UnitMf.Trials";
    public const string Time = "UnitMf.Time";
    public const string Text = "Text";
    public const string Signed = "Signed";
    public const string Unsigned = "Unsigned";

    public static IEnumerable<string> All =>
        [Model, User + Text, User + Signed, User + Unsigned, Item + Text, Item + Signed, Item + Unsigned];

    [ColumnName(User + Text)]
    public ReadOnlyMemory<char> UserText { get; set; }

    [ColumnName(User + Signed)]
    public long UserSigned { get; set; }

    [ColumnName(User + Unsigned)]
    public ulong UserUnsigned { get; set; }

    [ColumnName(Item + Text)]
    public ReadOnlyMemory<char> ItemText { get; set; }

    [ColumnName(Item + Signed)]
    public long ItemSigned { get; set; }

    [ColumnName(Item + Unsigned)]
    public ulong ItemUnsigned { get; set; }
}
