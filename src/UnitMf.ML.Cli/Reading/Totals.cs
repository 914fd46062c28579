using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Tells the labels of totals from ids. Where the wording leaves that open, the numbers decide, in a pass of their own.
/// </summary>
/// <param name="layout">The table.</param>
/// <param name="options">What the user has said.</param>
/// <param name="file">The file, which may be in the midst of a pass.</param>
/// <param name="rows">The rows below the header.</param>
internal sealed class Totals(Layout layout, ReadOptions options, InputFile file, IEnumerable<Row> rows)
{
    private readonly Dictionary<string, Wording> _wordings = [];
    private readonly Dictionary<(Role Side, string Label), bool> _verdicts = [];

    private TotalSurvey Numbers => field ??= file.Aside(() => new TotalSurvey(layout, options, rows));

    /// <summary>The labels that were taken for totals, or else for ids, though their wording left some doubt.</summary>
    public IEnumerable<string> Doubtful(bool asTotals) => _verdicts
        .Where(each => each.Value == asTotals && _wordings[each.Key.Label] is var wording
            && (wording == Wording.Plain || (wording == Wording.Loose && asTotals)))
        .Select(each => each.Key.Label).Distinct();

    /// <param name="side">Whether the label stands among the users or the items.</param>
    /// <param name="label">The label.</param>
    /// <param name="other">The other id of its line, if that has one.</param>
    public bool IsTotal(Role side, string label, string other = "")
    {
        if (!TotalWords.CouldBe(label))
        {
            return false;
        }

        if (!_wordings.TryGetValue(label, out Wording wording))
        {
            _wordings[label] = wording = options.Keeps(label) ? Wording.None : TotalWords.Judge(label);
        }

        if (wording == Wording.None || options.IsKnown(side, label))
        {
            return false;
        }

        return TotalWords.IsSubtotalOf(label, other) || (wording > Wording.Loose && other is "" && !layout.IsWide)
            || (_verdicts.TryGetValue((side, label), out bool isTotal)
                ? isTotal
                : _verdicts[(side, label)] = Decide(side, label, wording));
    }

    private bool Decide(Role side, string label, Wording wording) => wording switch
    {
        Wording.Certain => true,

        // A wide sheet's totals may rest on weights or rows that it does not show.
        Wording.Plain when layout.IsWide => !label.Equals("all", StringComparison.OrdinalIgnoreCase)
            || IsLast(side, label) || Numbers.Agreement(side, label) > 0.5,
        Wording.Plain => Numbers.MeetsAnotherTotal(side, label) || Numbers.Agreement(side, label) > 0.5,
        _ => Numbers.Agreement(side, label) >= 0.9 && Numbers.Reach(side, label) > 0.5,
    };

    private bool IsLast(Role side, string label) => label == (side == layout.Down
        ? Numbers.LastRow
        : layout.Header.Names[layout.Measured[^1]]);
}
