using System.CommandLine;
using Microsoft.ML;

namespace UnitMf.ML.Samples;

/// <summary>The command line around one call of <c>CompareUnitMf</c>. The MlNetBaseline sample shares it.</summary>
internal static class StudyCommand
{
    private static readonly Argument<string> Data = new("data")
    {
        Description = "A CSV file of user,item,value and optional trials, or a folder with train.csv and test.csv.",
    };

    private static readonly Option<string[]> Methods = new("--methods")
    {
        Description = "The rows to run, as in --methods Biases SMF. Otherwise all.",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<int[]> Ranks = new("--ranks")
    {
        Description = "Ranks to search by validation RMSE, as in --ranks 10 15 20. Otherwise each method's default.",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<bool> MonteCarlo = new("--monte-carlo")
    {
        Description = "Hold out 20% of the cells three times, in place of 3-fold cross-validation.",
    };

    private static readonly Option<int> Seed = new("--seed") { Description = "Seeds the splits and the methods." };

    private static readonly Option<bool> Csv = new("--csv") { Description = "Print CSV in place of Markdown." };

    public static int Run(string[] args, Func<MLContext, UnitMfComparisonOptions, IEnumerable<UnitMfMethod>> methods)
    {
        var command = new RootCommand("Cross-validates matrix completion methods, and prints the paper's tables.")
        {
            Data, Methods, Ranks, MonteCarlo, Seed, Csv,
        };
        command.SetAction(given =>
        {
            try
            {
                return Compare(given, methods);
            }
            catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
            {
                Console.Error.WriteLine(error.Message);
                return 1;
            }
        });
        return command.Parse(args).Invoke();
    }

    private static int Compare(
        ParseResult given, Func<MLContext, UnitMfComparisonOptions, IEnumerable<UnitMfMethod>> methods)
    {
        var ml = new MLContext(given.GetValue(Seed));
        IDataView data = CellFiles.Load(ml, given.GetRequiredValue(Data));
        var options = new UnitMfComparisonOptions
        {
            TrialsColumnName = data.Schema.GetColumnOrNull(CellFiles.Trials)?.Name,
            Protocol = given.GetValue(MonteCarlo) ? SplitProtocol.MonteCarlo() : SplitProtocol.KFold(),
            Ranks = given.GetValue(Ranks) ?? [],
            Seed = given.GetValue(Seed),
            UseOwnRecord = false,
            Progress = new ProgressLines(),
        };

        UnitMfMethod[] chosen = Choose([.. methods(ml, options)], given.GetValue(Methods) ?? []);
        UnitMfComparison comparison = ml.Regression.CompareUnitMf(data, chosen, options);

        Console.Write(given.GetValue(Csv) ? comparison.ToCsv() : comparison.ToMarkdown());
        return comparison.Best is null ? 1 : 0;
    }

    private static UnitMfMethod[] Choose(UnitMfMethod[] all, string[] names) => names.Length == 0
        ? all
        : Array.ConvertAll(names, name => all.FirstOrDefault(method => method.Name == name)
            ?? throw new ArgumentException(
                $"No method is named '{name}'. Use any of: {string.Join("; ", all.Select(method => method.Name))}."));

    private sealed class ProgressLines : IProgress<ComparisonProgress>
    {
        public void Report(ComparisonProgress value) =>
            Console.Error.WriteLine($"[{value.CompletedSteps + 1}/{value.TotalSteps}] {value.Name}");
    }
}
