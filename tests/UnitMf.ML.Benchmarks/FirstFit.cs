using System.Globalization;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>The first <c>Fit</c> of a new process, which pays for the JIT compiler too.</summary>
internal static class FirstFit
{
    /// <summary>The argument that makes this program the measured child.</summary>
    public const string Command = "first-fit";

    private const int Runs = 3;

    public static void Print()
    {
        double seconds = Trial.Median(Enumerable.Range(0, Runs), _ => RunChild());
        Console.WriteLine(
            $"\nFirst SMF fit of a new process, jester, rank {SpeedReport.Rank}, median of {Runs}: {seconds:F2} s");
    }

    public static void RunHere()
    {
        var cells = CellSet.Load("jester");
        IDataView view = cells.ToCachedView();
        Console.WriteLine(
            Trial.Of(Contenders.Create("SMF", cells.TrialsColumnName, rank: SpeedReport.Rank), view, cells).Seconds);
    }

    private static double RunChild() =>
        double.Parse(Child.Run(Child.Self, Command).Output, CultureInfo.InvariantCulture);
}
