using System.Globalization;
using static System.FormattableString;

namespace UnitMf.ML.Evaluation;

/// <summary>Writes a comparison as CSV, one line a method. A figure that is undefined is an empty field.</summary>
internal static class ComparisonCsv
{
    public static string Write(UnitMfComparison comparison)
    {
        UnitMfMetrics? first = comparison.Best?.Folds[0].Test;
        Figure[] figures =
        [
            .. Figure.Errors,
            .. comparison.IntervalLevel is null ? [] : Figure.Intervals,
            .. first is null ? [] : Figure.Rankings(first),
        ];
        Column[] columns =
        [
            new("method", method => method.Name),
            new("error", method => method.Error?.Message),
            new("setting", method => method.Settings),
            Number("fit_seconds", method => method.MeanFitTime.TotalSeconds),
            .. Columns("training", fold => fold.Training, figures, first),
            .. Columns("test", fold => fold.Test, figures, first),
        ];
        var lines = comparison.Methods
            .Select(method => columns.Select(column => column.Field(method)))
            .Prepend(columns.Select(column => column.Heading));
        return string.Concat(lines.Select(fields => string.Join(',', fields.Select(Quote)) + '\n'));
    }

    private static IEnumerable<Column> Columns(
        string cells, Func<FoldResult, UnitMfMetrics> side, Figure[] figures, UnitMfMetrics? first)
    {
        foreach (Figure figure in figures)
        {
            string heading = $"{cells}_{figure.Name.ToLowerInvariant().Replace(' ', '_')}";
            yield return Mean(heading, figure.Of);
            yield return Number($"{heading}_se", method => Over(method, figure.Of).StandardError);
            if (figure.OfRandom is { } random)
            {
                yield return Mean($"{heading}_random", random);
            }
        }

        foreach (int n in first?.PrecisionAt.Keys ?? [])
        {
            yield return Mean(Invariant($"{cells}_ranked@{n}"), m => m.RankedGroupCountAt[n]);
            yield return Mean(Invariant($"{cells}_skipped@{n}"), m => m.SkippedGroupCountAt[n]);
        }

        yield return Number($"{cells}_nan", method => method.Folds.Sum(fold => side(fold).NaNScoreCount));
        yield return Number($"{cells}_outside", method => method.Folds.Sum(fold => side(fold).OutOfRangeScoreCount));

        Column Mean(string heading, Func<UnitMfMetrics, double> figure) =>
            Number(heading, method => Over(method, figure).Mean);

        Estimate Over(MethodResult method, Func<UnitMfMetrics, double> figure) =>
            Estimate.Of(method.Folds.Select(side).Select(figure));
    }

    private static Column Number(string heading, Func<MethodResult, double> figure) => new(
        heading,
        method => method.Error is null && figure(method) is var value and not double.NaN
            ? value.ToString(CultureInfo.InvariantCulture)
            : null);

    private static string? Quote(string? field) => field.AsSpan().ContainsAny(",\"\r\n")
        ? $"\"{field!.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : field;

    private sealed record Column(string Heading, Func<MethodResult, string?> Field);
}
