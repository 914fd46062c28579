namespace UnitMf.ML.Cli.Report;

/// <summary>The report of <c>unitmf compare</c>.</summary>
internal static class ComparisonPage
{
    public static Html Write(ReportPage page, Findings findings)
    {
        UnitMfComparison comparison = findings.Comparison;
        ComparisonVerdict verdict = comparison.GetVerdict();
        var matrix = new MatrixSection(findings);
        string advice = verdict.BeatsBiases
            ? $"{verdict.Best} has {Words.Percent(verdict.Gain / verdict.BiasesRmse)} less error than you get from " +
                "knowing only how well each user does overall, and how easy each item is."
            : "Biases know only how well each user does overall, and how easy each item is. That may be all there " +
                "is to find here, or it may take more cells for each user to find the rest.";
        return page.Around("compare", findings.Seed, Html.Of($"""
            <section class="verdict{(verdict.BeatsBiases ? " clear" : "")}"><h2>{verdict.Headline}</h2>
            <p>{verdict.Detail}</p><p>{advice}</p>
            <p class="note">These errors are measured on pairs that somebody chose to try. People choose what
            suits them, so on untried pairs expect larger errors, and scores that are somewhat too high.</p>
            {DataSection.Tiles(findings)}</section>
            {TrustSection.Cautions(findings)}
            {MethodsSection.Errors(comparison)}
            {DataSection.Write(findings, page.Account)}
            {TrustSection.Write(findings)}
            {matrix.Completed()}
            {matrix.Skills()}
            {MethodsSection.Rankings(comparison)}
            """));
    }
}
