using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>
/// Whole commands of the tool, side by side with those of the build that <c>UNITMF_BASELINE</c> names.
/// </summary>
internal static class ToolReport
{
    private const int Copies = 10;

    public static void Print()
    {
        string ours = Child.PathOf("UnitMf.ML.Cli");
        string[] tools = Environment.GetEnvironmentVariable("UNITMF_BASELINE") is { } other ? [ours, other] : [ours];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("unitmf-bench-");
        try
        {
            string jester = Path.Combine(CellSet.Folder, "jester", "train.csv");
            string students = Path.Combine(CellSet.Folder, "assistments2009", "train.csv");
            string zip = Path.Combine(folder.FullName, "model.zip");
            string tiny = Path.Combine(folder.FullName, "tiny.csv"), large = Path.Combine(folder.FullName, "large.csv");
            string[] lines = File.ReadAllLines(jester);
            File.WriteAllLines(tiny, lines[..1000]);
            IEnumerable<string> copies =
                from copy in Enumerable.Range(0, Copies) from line in lines.Skip(1) select $"{copy}_{line}";
            File.WriteAllLines(large, copies.Prepend(lines[0]));

            long idle = Child.Run(tools[0], "train", tiny, "--model", zip).PeakBytes;
            Markdown.Table(
                $"The tool: medians of interleaved runs. Bytes a cell are beyond the {idle / 1e6:F0} MB of 1,000 lines",
                "Command", "Runs", "Time", "Peak memory", "Bytes a cell", "Baseline", "Its peak", "Over baseline");
            Row("train, jester", runs: 7, lines.Length - 1, "train", jester, "--model", zip);
            Row($"train, {Copies} times jester", runs: 3, Copies * (lines.Length - 1), "train", large, "--model", zip);
            Row("compare, assistments2009", runs: 3, cells: null, "compare", students);

            void Row(string name, int runs, int? cells, params string[] arguments)
            {
                Child[][] rounds =
                    [.. Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(tools, t => Child.Run(t, arguments)))];
                double Time(int tool) => Trial.Median(rounds, round => round[tool].Seconds);
                double Peak(int tool) => Trial.Median(rounds, round => round[tool].PeakBytes);
                string[] baseline = tools.Length == 1
                    ? ["", "", ""]
                    : [$"{Time(1):F1} s", $"{Peak(1) / 1e6:F0} MB", $"{Time(0) / Time(1):F2}"];
                string perCell = $"{(Peak(0) - idle) / cells:F0}";
                Markdown.Row([name, $"{runs}", $"{Time(0):F1} s", $"{Peak(0) / 1e6:F0} MB", perCell, .. baseline]);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
