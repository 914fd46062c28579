using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace UnitMf.ML.Tests.Evaluation;

public sealed class TableTests
{
    [Fact]
    public void Markdown_shows_errors_counts_settings_and_rankings_beside_random_scores()
    {
        string markdown = InLocaleWithDecimalCommas(() => Compare().ToMarkdown());
        string[][] rows =
            [.. markdown.Split('\n').Select(line => line.Split(" | ").Select(c => c.Trim(' ', '|')).ToArray())];

        Assert.StartsWith("60 cells, 12 users × 5 items, 2-fold cross-validation.", markdown);
        Assert.Equal(
            "Method;Setting;Training RMSE;Test RMSE;Training MAE;Test MAE;NaN;Outside [0,1];Fit (s)",
            string.Join(';', rows.First(row => row[0] == "Method")));
        Assert.Equal(
            [@"High\|low", "", .. Enumerable.Repeat("2.0000 (0.0000)", 4), "0", "60"],
            rows.First(row => row[0] == @"High\|low")[..^1]);
        Assert.Equal(
            ["Tuned", "(4, 0.125)", .. Enumerable.Repeat("**0.1250 (0.0000)**", 4)],
            rows.First(row => row[0] == "Tuned")[..6]);
        Assert.Equal("60", rows.First(row => row[0] == "Blank")[6]);
        Assert.Equal(2, rows.Count(row => row is ["Tuned", "**100.00 (0.00)**", "n/a", ..]));

        // A constant score ranks at random.
        Assert.StartsWith(
            rows.Last(row => row[0] == "Random scores")[1] + " (", rows.Last(row => row[0] == "Blank")[1]);
        Assert.Contains("0 (5) at 50", markdown);
        Assert.EndsWith("Broken failed: No, \"never\". Sorry.\n", markdown);
    }

    [Fact]
    public void Csv_reads_back_to_the_typed_results()
    {
        UnitMfComparison comparison = Compare();
        using var parser = new TextFieldParser(new StringReader(InLocaleWithDecimalCommas(comparison.ToCsv)));
        parser.SetDelimiters(",");
        string[] headings = parser.ReadFields()!;

        foreach (MethodResult method in comparison.Methods)
        {
            string[] fields = parser.ReadFields()!;
            string Text(string heading) => fields[Array.IndexOf(headings, heading)];
            double Number(string heading) =>
                Text(heading) is "" ? double.NaN : double.Parse(Text(heading), CultureInfo.InvariantCulture);

            Assert.Equal(headings.Length, fields.Length);
            Assert.Equal((method.Name, method.Error?.Message ?? ""), (Text("method"), Text("error")));
            Assert.Equal(method.Test(m => m.RootMeanSquaredError), new(Number("test_rmse"), Number("test_rmse_se")));
            Assert.Equal(method.Training(m => m.RecallAt[2]).Mean, Number("training_recall@2"));
            Assert.Equal(method.Test(m => m.RandomNdcgAt[2]).Mean, Number("test_ndcg@2_random"));
            Assert.Equal(method.Error is null ? method.MeanFitTime.TotalSeconds : double.NaN, Number("fit_seconds"));
        }

        Assert.True(parser.EndOfData);
    }

    [Fact]
    public void Tables_say_why_when_every_method_failed()
    {
        var comparison = new MLContext().Regression.CompareUnitMf(
            CellViews.Additive(4, 4, 1).View(), [new("Broken", FakeTrainer.Failing("No."))]);

        Assert.Null(comparison.Best);
        Assert.EndsWith("Broken failed: No.\n", comparison.ToMarkdown());
        Assert.Contains("\nBroken,No.,", comparison.ToCsv());
    }

    private static UnitMfComparison Compare() => new MLContext().Regression.CompareUnitMf(
        CellViews.Additive(12, 5, 1).View(),
        [
            new("Broken", FakeTrainer.Failing("No, \"never\".\nSorry.")),
            new("High|low", FakeTrainer.OffBy(2)),
            new("Blank", FakeTrainer.Constant(float.NaN)),
            UnitMfMethod.Search("Tuned", [(2, 0.5f), (4, 0.125f)], setting => FakeTrainer.OffBy(setting.Item2)),
        ],
        new UnitMfComparisonOptions { Protocol = SplitProtocol.KFold(2), Cutoffs = [2, 50], IncludeNdcg = true });

    private static string InLocaleWithDecimalCommas(Func<string> write)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            return write();
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
