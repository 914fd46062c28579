using System.Globalization;
using UnitMf.ML.Numerics;
using static System.FormattableString;

namespace UnitMf.ML.Evaluation;

/// <summary>Writes a comparison as the paper's tables.</summary>
internal static class ComparisonMarkdown
{
    private delegate Estimate Summary(MethodResult method, Func<UnitMfMetrics, double> figure);

    public static string Write(UnitMfComparison comparison)
    {
        MethodResult[] methods = [.. comparison.Methods.Where(method => method.Error is null)];
        List<string> paragraphs = [Introduction(comparison)];
        if (methods.Length > 0)
        {
            paragraphs.Add(ErrorTable(methods));
            paragraphs.Add("The counts are of test scores, over all splits. A NaN is measured as the training mean.");
            paragraphs.AddRange(
                from method in methods
                from input in method.Ignored
                group method.Name by input into names
                select $"These cannot use {names.Key}, and ran without them: {string.Join(", ", names)}.");
            paragraphs.AddRange(Intervals(comparison, methods));
            paragraphs.AddRange(Ranking(comparison, methods, "test", (method, figure) => method.Test(figure)));
            paragraphs.AddRange(Ranking(comparison, methods, "training", (method, figure) => method.Training(figure)));
        }

        paragraphs.AddRange(comparison.Methods
            .Except(methods)
            .Select(method => $"{method.Name} failed: {method.Error?.Message}".ReplaceLineEndings(" ")));
        return string.Join("\n\n", paragraphs) + '\n';
    }

    private static string Introduction(UnitMfComparison comparison) =>
        Invariant($"{comparison.CellCount:N0} cells, {comparison.UserCount:N0} users × {comparison.ItemCount:N0} items")
        + $", {comparison.Protocol}. Figures are mean (standard error), the best in bold."
        + (comparison.SkippedRowCount > 0
            ? Invariant($" Rows skipped for a NaN label, or a missing id or date: {comparison.SkippedRowCount:N0}.")
            : "");

    private static string ErrorTable(MethodResult[] methods)
    {
        List<string[]> columns = [Column("Method", method => method.Name)];
        if (methods.Any(method => method.Folds[0].Setting is not null))
        {
            columns.Add(Column("Setting", method => method.Settings));
        }

        foreach (Figure figure in Figure.Errors)
        {
            columns.Add([$"Training {figure.Name}", .. Errors(methods.Select(method => method.Training(figure.Of)))]);
            columns.Add([$"Test {figure.Name}", .. Errors(methods.Select(method => method.Test(figure.Of)))]);
        }

        columns.Add(Column("NaN", method => Invariant($"{method.Folds.Sum(fold => fold.Test.NaNScoreCount):N0}")));
        columns.Add(Column(
            "Outside [0,1]", method => Invariant($"{method.Folds.Sum(fold => fold.Test.OutOfRangeScoreCount):N0}")));
        columns.Add(Column("Fit (s)", method => Invariant($"{method.MeanFitTime.TotalSeconds:F3}")));
        return MarkdownTable.Write(columns);

        string[] Column(string heading, Func<MethodResult, string> cell) => [heading, .. methods.Select(cell)];

        IEnumerable<string> Errors(IEnumerable<Estimate> errors) =>
            Cells([.. errors], Enumerable.Min, 1, Format(methods));
    }

    private static string[] Intervals(UnitMfComparison comparison, MethodResult[] methods)
    {
        methods = [.. methods.Where(method => !double.IsNaN(method.Folds[0].Test.IntervalCoverage))];
        if (comparison.IntervalLevel is not { } level || methods is [])
        {
            return [];
        }

        IEnumerable<string[]> figures = Figure.Intervals.Select(figure =>
            (string[])[figure.Name, .. methods.Select(method => Number(method.Test(figure.Of).Mean, Format(methods)))]);
        return
        [
            Invariant($"Intervals of level {level} on the test cells. A lower interval score is better."),
            MarkdownTable.Write([["Method", .. methods.Select(method => method.Name)], .. figures]),
        ];
    }

    private static string[] Ranking(UnitMfComparison comparison, MethodResult[] methods, string cells, Summary summary)
    {
        // Every method is measured on the same cells, so the first speaks for all on groups and on random scores.
        UnitMfMetrics first = methods[0].Folds[0].Test;
        if (first.PrecisionAt.Count == 0)
        {
            return [];
        }

        List<string[]> columns = [["Method", .. methods.Select(method => method.Name), "Random scores"]];
        columns.AddRange(Figure.Rankings(first).Select(figure => (string[])
        [
            figure.Name,
            .. Cells([.. methods.Select(method => summary(method, figure.Of))], Enumerable.Max, 100, "F2"),
            Number(100 * summary(methods[0], figure.OfRandom!).Mean, "F2"),
        ]));

        string group = comparison.RankPer == RankingGroup.Item ? "item" : "user";
        string relevant = comparison.RelevanceThreshold is { } threshold
            ? Invariant($"values of at least {threshold}")
            : "the N highest values";
        var counts = first.PrecisionAt.Keys.Select(n => Invariant(
            $"{Mean(m => m.RankedGroupCountAt[n]):N0} ({Mean(m => m.SkippedGroupCountAt[n]):N0}) at {n}"));
        return
        [
            $"Ranking of each {group}'s {cells} cells, in percent. Relevant cells are those with {relevant}.",
            MarkdownTable.Write(columns),
            $"Mean number of {group}s ranked (left out, with at most N cells): {string.Join(", ", counts)}.",
        ];

        double Mean(Func<UnitMfMetrics, double> count) => summary(methods[0], count).Mean;
    }

    private static IEnumerable<string> Cells(
        Estimate[] estimates, Func<IEnumerable<double>, double> pickBest, double scale, string format)
    {
        // Compared as printed, so that two figures which read the same are both bold.
        string best = Number(scale * pickBest(estimates.Select(estimate => estimate.Mean)), format);
        foreach (var (mean, error) in estimates)
        {
            string figure = Number(scale * mean, format);
            string text = double.IsNaN(error) ? figure : $"{figure} ({Number(scale * error, format)})";
            yield return figure == best && !double.IsNaN(mean) ? $"**{text}**" : text;
        }
    }

    /// <summary>A format that shows the digits of the lowest test error.</summary>
    private static string Format(MethodResult[] methods) =>
        $"F{Digits.DecimalsFor(methods.Min(method => method.Test(m => m.RootMeanSquaredError).Mean), least: 4)}";

    private static string Number(double value, string format) =>
        double.IsNaN(value) ? "n/a" : value.ToString(format, CultureInfo.InvariantCulture);
}

/// <summary>Lays out a Markdown table that also reads well as plain text.</summary>
internal static class MarkdownTable
{
    /// <summary>Each column starts with its heading. The first is aligned left, and the others right.</summary>
    public static string Write(IEnumerable<string[]> columns)
    {
        string[][] laidOut = [.. columns.Select((column, index) => LayOut(column, alignLeft: index == 0))];
        var lines = laidOut[0].Select((_, row) => $"| {string.Join(" | ", laidOut.Select(column => column[row]))} |");
        return string.Join('\n', lines);
    }

    private static string[] LayOut(string[] column, bool alignLeft)
    {
        string[] cells = Array.ConvertAll(column, Escape);
        int width = cells.Max(cell => cell.Length);
        cells = Array.ConvertAll(cells, cell => alignLeft ? cell.PadRight(width) : cell.PadLeft(width));
        return [cells[0], (alignLeft ? "-" : ":").PadLeft(width, '-'), .. cells[1..]];
    }

    private static string Escape(string cell) =>
        cell.ReplaceLineEndings(" ").Replace("|", @"\|", StringComparison.Ordinal);
}
