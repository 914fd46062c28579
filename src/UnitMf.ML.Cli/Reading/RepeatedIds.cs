using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Watches one pass over a wide sheet for an id on several lines. Those may be namesakes, who must not become one; or
/// one id that was measured again; or a sign that the table is not wide.
/// </summary>
internal sealed class RepeatedIds(Layout layout, ReadOptions options)
{
    private readonly WideIds _columns = new(layout.Header);
    private readonly Dictionary<string, (long Line, string Others)> _first = [];
    private readonly HashSet<string> _repeated = [];

    /// <summary>What to tell the user once the pass is over, if any id has repeated.</summary>
    public string? Warning => _repeated.Count == 0 ? null
        : $"several lines have the same id, and count as those of one {layout.Down.Word()}: " +
            $"{Words.QuoteAll(_repeated)}. If they are not, give each its own id.";

    private Header Header => layout.Header;

    /// <summary>The columns that would tell namesakes apart. Where ids repeat by design, there are none.</summary>
    private int[] OtherIds => field ??= _columns.AreMostlyUnique(layout.User) ? _columns.Beside(layout.User) : [];

    public void Check(string id, Row row)
    {
        string others = string.Join('\n', OtherIds.Select(column => row[column]));
        if (_first.TryAdd(id, (row.Line, others)))
        {
            return;
        }

        string cause = $"{Words.Quote(id)} is on line {_first[id].Line} too", flag = layout.Down.Flag();
        if (others != _first[id].Others && !options.Columns.ContainsKey(layout.Down))
        {
            int differing =
                OtherIds.Zip(_first[id].Others.Split('\n')).First(each => row[each.First] != each.Second).First;
            string cure = _columns.BetterThan(layout.User) is int better && row[better].Length > 0
                ? $"To tell them apart, add {Header.Flag(flag, better)}."
                : "Give each its own id.";
            throw Header.Fail(
                row,
                layout.User,
                $"{cause}, with another {Header.Quote(differing)}. {cure} " +
                $"If they are one, name this column with {flag}.");
        }

        if (!options.ForcesWide)
        {
            throw Header.Fail(row, layout.User, $"{cause}, so this may not be a wide sheet. If it is, add " +
                $"{(layout.IsTransposed ? "--transpose" : "--wide")}; " +
                "if not, name the columns with --user, --item and --value.");
        }

        _repeated.Add(id);
    }
}
