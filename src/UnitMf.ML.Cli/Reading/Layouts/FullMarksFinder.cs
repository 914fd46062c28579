using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Finds a gradebook's maxima: in a row, in a column beside each mark or beside all, or in the headings.
/// </summary>
internal sealed partial class FullMarksFinder(Header header, ReadOptions options)
{
    /// <summary>
    /// These match a name without its spaces and punctuation. "Max" alone may also be part of a name.
    /// </summary>
    private const string Unit = "(points|pts|marks?|score|grade)",
        MaximumWords =
            $"(?<sure>(max|maximum|possible|full){Unit}|{Unit}(possible|available|max)|outof)|maximum|max|possible";

    private const string Amount = "(?<points>[0-9]+([.,][0-9]+)?)";
    private const RegexOptions Loosely = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>Each column of maxima, and the one column of marks that it is for.</summary>
    public Dictionary<int, int> Partners => field ??= FindPartners();

    /// <summary>The maxima in a row such as "Points Possible", for those columns that have a number there.</summary>
    public FullMarks? InRow(int[] columns) =>
        Array.FindAll(
            header.Sample, row => row.Fields.Any(text => Vocabulary.IsFullMarks(text) && !options.Keeps(text)))
            is [Row row, ..]
            ? Of($"line {row.Line}", columns, column => Above0(row.Bare[column]) is double points ? new(points) : null)
                with
            { Row = row }
            : null;

    /// <summary>The maxima anywhere else. Values that all lie in [0,1] are taken to be shares already.</summary>
    public FullMarks? Find(int[] marks) => marks.All(header.HoldsShares)
        ? null
        : InPartners(marks) ?? InHeadings(marks) ?? InOneColumn(marks);

    private static FullMarks Of(string place, int[] marks, Func<int, Maximum?> find) => new(
        place,
        marks.Select(column => (Column: column, Maximum: find(column))).Where(each => each.Maximum is not null)
            .ToDictionary(each => each.Column, each => each.Maximum!.Value));

    [GeneratedRegex($"^(?<stem>.*?)({MaximumWords})[0-9]?$|^({MaximumWords})(?<stem>.+)$", Loosely)]
    private static partial Regex MaximumName();

    [GeneratedRegex($"{Unit}?(earned)?$", Loosely)]
    private static partial Regex MarkEnding();

    /// <summary>"Lab (40 pts)", "Lab out of 40", and the forms of Blackboard, Brightspace and Moodle.</summary>
    [GeneratedRegex(
        $@"(\b(max(imum|\.)? ?{Unit}?|out of|total {Unit}|points possible)[:= ]+(up to )?" +
        $@"|(^|[^0-9\s][ (\[]+)/ ?){Amount}" +
        $@"|{Amount} ?(points?|pts?|marks?)\b|\p{{L}}/(?<points>[0-9]+[.,]00)$|[0-9] /{Amount}$",
        Loosely)]
    private static partial Regex StatedMaximum();

    /// <summary>"Lab (40)" or "Lab/40". Such a number may also be an id, a year or part of a date.</summary>
    [GeneratedRegex(
        $@"[(\[]{Amount}[)\]]$|(?<![0-9]|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*)/{Amount}$",
        Loosely)]
    private static partial Regex BareMaximum();

    private double? Above0(string text) =>
        Numeral.Guess(text, options.DecimalMark) is > 0 and var points ? points : null;

    /// <summary>Pairs "Essay - Max Points" with "Essay", and each of several "Max" with the column before it.</summary>
    private Dictionary<int, int> FindPartners()
    {
        static string Stem(string name) => MarkEnding().Replace(ColumnNames.Simplify(name), "");
        (int Column, Match Name)[] maxima =
        [
            .. header.Columns.Where(column => !options.Keeps(header.Names[column]))
                .Select(column =>
                    (Column: column, Name: MaximumName().Match(ColumnNames.Simplify(header.Names[column]))))
                .Where(each => each.Name.Success),
        ];
        ILookup<string, int> byStem = (maxima is [] ? [] : header.Columns)
            .Except(maxima.Select(each => each.Column)).Where(header.HasName)
            .ToLookup(column => Stem(header.Names[column]));
        bool standBeside = maxima.Count(each => each.Name.Groups["stem"].Length == 0) > 1;
        return (
            from each in maxima
            let stem = Stem(each.Name.Groups["stem"].Value)
            let marks = stem is "" && standBeside ? each.Column - 1 : byStem[stem].FirstOrDefault(-1)
            where marks >= 0 && (each.Name.Groups["sure"].Success || Bounds(each.Column, marks))
            select (each.Column, marks)).ToDictionary();
    }

    /// <summary>Whether a column holds points that are all the same, or that another column never exceeds.</summary>
    private bool Bounds(int maxima, int marks) =>
        header.Known(maxima).All(text => Above0(text) >= 1) && !header.HoldsShares(marks)
        && (header.Known(maxima).Distinct().Count() == 1
            || !header.Sample.Any(row => Above0(row.Bare[marks]) > Above0(row.Bare[maxima])));

    private FullMarks? InPartners(int[] marks)
    {
        var maximaOf = Partners.DistinctBy(pair => pair.Value).ToDictionary(pair => pair.Value, pair => pair.Key);
        string place =
            marks is [int only] && maximaOf.TryGetValue(only, out int own) ? header.Quote(own) : "its own column";
        return marks.Any(maximaOf.ContainsKey)
            ? Of(place, marks, column => maximaOf.TryGetValue(column, out int at) ? new(Column: at) : null)
            : null;
    }

    private FullMarks? InOneColumn(int[] marks) =>
        header.Columns.Except(marks).Where(each => Vocabulary.IsFullMarks(header.Names[each])).ToArray() is [int only]
            ? Of(header.Quote(only), marks, _ => new(Column: only))
            : null;

    /// <summary>
    /// A bare number counts only if the marks bear it out, and a given scale yields only to such maxima.
    /// </summary>
    private FullMarks? InHeadings(int[] marks)
    {
        FullMarks Read(Regex form) => Of("its heading", marks, column =>
            Above0(form.Match(header.Names[column]).Groups["points"].Value) is double points ? new(points) : null);
        double Highest(int column) => header.Known(column).Max(Above0) ?? 0;
        int[] needy = Array.FindAll(
            marks, column => !header.HoldsShares(column) && TotalWords.Judge(header.Names[column]) < Wording.Plain);
        bool Fits(FullMarks found, double leastShare) => needy is [_, ..] && needy.All(column =>
            found.OfColumn.TryGetValue(column, out Maximum top) && Highest(column) <= top.Points
            && Highest(column) >= leastShare * top.Points);

        FullMarks stated = Read(StatedMaximum()), bare = Read(BareMaximum());
        return options.Scale is not null ? (Fits(stated, leastShare: 0) ? stated : null)
            : stated.OfColumn.Count > 0 && 2 * needy.Count(stated.OfColumn.ContainsKey) >= needy.Length ? stated
            : options.Trained?.Scale is null && Fits(bare, leastShare: 0.4) ? bare
            : null;
    }
}
