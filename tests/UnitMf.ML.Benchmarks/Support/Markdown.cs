namespace UnitMf.ML.Benchmarks.Support;

/// <summary>Prints results in the form that the docs hold them.</summary>
internal static class Markdown
{
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n{title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static string Change(double figure, double from) => $"{(figure / from) - 1:+0.0%;-0.0%;0.0%}";

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
