using UnitMf.ML.Cli.Output;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Report;

/// <summary>One page with no script and no link, whose policy forbids the browser to fetch anything.</summary>
/// <param name="path">The data file.</param>
/// <param name="account">How it was read.</param>
internal sealed class ReportPage(string path, string account)
{
    /// <summary>A report gets passed on, and the folders of its author's machine should not go with it.</summary>
    public string Account => account.Replace(path, Path.GetFileName(path), StringComparison.Ordinal);

    private string Name => path == "-" ? "Standard input" : Path.GetFileName(path);

    /// <summary>Checks that a page can be written where a flag says, if it was given.</summary>
    public static AtomicFile? Prepare(string? target, string?[] inputs)
    {
        if (target is null)
        {
            return null;
        }

        var file = AtomicFile.Prepare(target, inputs);
        Endings.Require(target, ".html", ".htm");
        return file;
    }

    /// <summary>The page about the data file, given its sections and the command and seed that made them.</summary>
    public Html Around(string command, int seed, Html sections) => Frame(Name, command, seed, sections);

    /// <summary>A whole page with any title. The seed is null if nothing in it is random.</summary>
    public static Html Frame(string title, string command, int? seed, Html sections) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel="icon" href="data:,">
        <title>{title}: unitmf report</title>
        <style>{Style()}</style></head>
        <body><main>
        <header><p class="kicker">UNITMF REPORT</p><h1>{title}</h1></header>
        {sections}
        <footer>Made by unitmf {command}{(seed is null ? "" : $", with seed {seed}")}.</footer>
        </main></body></html>

        """);

    private static Html Style()
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
