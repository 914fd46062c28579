using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Cli.Learning;

/// <summary>Which method is best, and whether it beats biases and the runner-up by more than the noise.</summary>
/// <param name="Best">The name of the method with the lowest test RMSE.</param>
/// <param name="Rmse">That RMSE.</param>
/// <param name="BiasesRmse">The test RMSE of the biases.</param>
/// <param name="Noise">The 95% margin of the difference between the two.</param>
internal sealed record Verdict(string Best, double Rmse, double BiasesRmse, double Noise)
{
    public double Gain => BiasesRmse - Rmse;

    public bool BeatsBiases => Gain > Math.Max(Noise, LeastGain);

    /// <summary>The method with the next lowest test RMSE; null if there is no other.</summary>
    public Rival? RunnerUp { get; private init; }

    public bool IsLevelWithRunnerUp => RunnerUp is { } rival && rival.Rmse - Rmse <= Math.Max(rival.Noise, LeastGain);

    public string Headline => OnBiases + (OtherRival is null || !IsLevelWithRunnerUp ? ""
        : $" {(Best == Method.Biases.Name ? "They are" : "It is")} level with {OtherRival.Name}.");

    public string Detail => FiguresOfBiases + (OtherRival is not var (name, rmse, noise) ? ""
        : $" The runner-up, {name}, has {Write(rmse)}: {Write(rmse - Rmse)} more, where noise could " +
            $"explain {Write(noise)}, so {(IsLevelWithRunnerUp ? "either will do" : "the lead is clear")}.");

    /// <summary>Scores are floats, so a smaller gain is rounding, however steady it is from fold to fold.</summary>
    private double LeastGain { get; init; }

    /// <summary>The runner-up, unless it is the biases, of which all has been said.</summary>
    private Rival? OtherRival => RunnerUp?.Name == Method.Biases.Name ? null : RunnerUp;

    private string OnBiases => BeatsBiases
        ? $"{Best} is best, and beats simple biases by more than the noise."
        : Best == Method.Biases.Name
            ? "Simple biases are best: no other method does better on this data."
            : $"{Best} is best, but does not beat simple biases by more than the noise.";

    private string FiguresOfBiases => Best == Method.Biases.Name
        ? $"Their error on held-out cells (RMSE) is {Write(Rmse)}."
        : $"Its error on held-out cells (RMSE) is {Write(Rmse)}, against {Write(BiasesRmse)} for " +
            $"biases: a gain of {Write(Gain)}, where noise could explain {Write(Noise)}.";

    /// <summary>The verdict on <paramref name="method"/>, as if it were the best.</summary>
    public static Verdict On(MethodResult method, UnitMfComparison comparison)
    {
        Rival biases = Against(comparison[Method.Biases.Name]);
        return new Verdict(method.Name, method.Test(RmseOf).Mean, biases.Rmse, biases.Noise)
        {
            LeastGain = 1e-6 * Math.Max(comparison.MeanValue, 1e-4),
            RunnerUp = comparison.Ranked().Where(other => other != method).Select(Against).FirstOrDefault(),
        };

        Rival Against(MethodResult other) => new(
            other.Name,
            other.Test(RmseOf).Mean,
            Margin(other.TestDifferenceFrom(method, RmseOf).StandardError, comparison.Protocol.SplitCount));
    }

    public static double RmseOf(UnitMfMetrics metrics) => metrics.RootMeanSquaredError;

    /// <summary>
    /// Student's 95% margin for a paired difference. Folds share training cells, which hides some of the noise, so
    /// the variance is raised from 1/k to 1/k + 1/(k − 1) of that of one fold (Nadeau and Bengio's correction).
    /// </summary>
    public static double Margin(double standardError, int folds) =>
        StudentT.InvCDF(0, 1, folds - 1, 0.975) * standardError * Math.Sqrt(1 + (folds / (folds - 1.0)));

    private string Write(double error) => Words.Rate(error, beside: Rmse);
}

/// <summary>Another method, its test RMSE, and the 95% margin of its difference from the best.</summary>
internal sealed record Rival(string Name, double Rmse, double Noise);
