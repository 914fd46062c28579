namespace UnitMf.ML.Cli.Report;

/// <summary>One page with no script and no link, whose policy forbids the browser to fetch anything.</summary>
internal static class ReportPage
{
    /// <param name="name">The data file's name.</param>
    /// <param name="account">How the file was read.</param>
    /// <param name="findings">What to show.</param>
    public static Html Write(string name, string account, Findings findings)
    {
        UnitMfComparison comparison = findings.Comparison;
        ComparisonVerdict verdict = comparison.GetVerdict();
        var matrix = new MatrixSection(findings);
        string advice = verdict.BeatsBiases
            ? $"{verdict.Best} has {Words.Percent(verdict.Gain / verdict.BiasesRmse)} less error than you get from " +
                "knowing only how well each user does overall, and how easy each item is."
            : "Biases know only how well each user does overall, and how easy each item is. That may be all there " +
                "is to find here, or it may take more cells for each user to find the rest.";
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{name}: unitmf report</title>
            <style>{Style()}</style></head>
            <body><main>
            <header><p class="kicker">UNITMF REPORT</p><h1>{name}</h1></header>
            <section class="verdict{(verdict.BeatsBiases ? " clear" : "")}"><h2>{verdict.Headline}</h2>
            <p>{verdict.Detail}</p><p>{advice}</p>
            <p class="note">These errors are measured on pairs that somebody chose to try. People choose what
            suits them, so on untried pairs expect larger errors, and scores that are somewhat too high.</p>
            {DataSection.Tiles(findings)}</section>
            {TrustSection.Cautions(findings)}
            {MethodsSection.Errors(comparison)}
            {DataSection.Write(findings, account)}
            {TrustSection.Write(findings)}
            {matrix.Completed()}
            {matrix.Skills()}
            {MethodsSection.Rankings(comparison)}
            <footer>Made by unitmf compare, with seed {findings.Seed}.</footer>
            </main></body></html>

            """);
    }

    private static Html Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
