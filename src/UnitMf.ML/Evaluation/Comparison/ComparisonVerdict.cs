using MathNet.Numerics.Distributions;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>Whether a method beats the biases and its nearest rival by more than the noise between folds.</summary>
public sealed class ComparisonVerdict
{
    private const string Biases = BiasesModelParameters.Name;

    /// <summary>Scores are floats, so a smaller gain is rounding, however steady it is from fold to fold.</summary>
    private readonly double _leastGain;

    internal ComparisonVerdict(MethodResult method, UnitMfComparison comparison)
    {
        (Best, Rmse) = (method.Name, method.Test(RmseOf).Mean);
        (_, BiasesRmse, Noise) = Against(comparison[Biases]);
        _leastGain = 1e-6 * Math.Max(comparison.MeanValue, 1e-4);
        RunnerUp = comparison.Methods
            .Where(other => other != method && other.Error is null).Select(Against).MinBy(rival => rival.Rmse);

        ComparisonRival Against(MethodResult other) => new(
            other.Name,
            other.Test(RmseOf).Mean,
            Margin(other.TestDifferenceFrom(method, RmseOf).StandardError, comparison.Protocol.SplitCount));
    }

    /// <summary>The name of the method that is judged, as if it were the best.</summary>
    public string Best { get; }

    /// <summary>Its mean test RMSE.</summary>
    public double Rmse { get; }

    /// <summary>The mean test RMSE of the biases.</summary>
    public double BiasesRmse { get; }

    /// <summary>The 95% margin of the difference between those two.</summary>
    public double Noise { get; }

    /// <summary>By how much its RMSE is lower than that of the biases.</summary>
    public double Gain => BiasesRmse - Rmse;

    /// <summary>Whether the gain is more than the noise.</summary>
    public bool BeatsBiases => Gain > Math.Max(Noise, _leastGain);

    /// <summary>Of the other methods, the one with the lowest test RMSE; null if there is none.</summary>
    public ComparisonRival? RunnerUp { get; }

    /// <summary>Whether its lead over the runner-up is within the noise.</summary>
    public bool IsLevelWithRunnerUp => RunnerUp is { } rival && rival.Rmse - Rmse <= Math.Max(rival.Noise, _leastGain);

    /// <summary>The verdict in English, for people to read. The wording may change.</summary>
    public string Headline => OnBiases + (OtherRival is null || !IsLevelWithRunnerUp ? ""
        : $" {(Best == Biases ? "They are" : "It is")} level with {OtherRival.Name}.");

    /// <summary>The figures behind the <see cref="Headline"/>, likewise.</summary>
    public string Detail => FiguresOfBiases + (OtherRival is not var (name, rmse, noise) ? ""
        : $" The runner-up, {name}, has {Write(rmse)}: {Write(rmse - Rmse)} more, where noise could " +
            $"explain {Write(noise)}, so {(IsLevelWithRunnerUp ? "either will do" : "the lead is clear")}.");

    /// <summary>The runner-up, unless it is the biases, of which all has been said.</summary>
    private ComparisonRival? OtherRival => RunnerUp?.Name == Biases ? null : RunnerUp;

    private string OnBiases => BeatsBiases
        ? $"{Best} is best, and beats simple biases by more than the noise."
        : Best == Biases
            ? "Simple biases are best: no other method does better on this data."
            : $"{Best} is best, but does not beat simple biases by more than the noise.";

    private string FiguresOfBiases => Best == Biases
        ? $"Their error on held-out cells (RMSE) is {Write(Rmse)}."
        : $"Its error on held-out cells (RMSE) is {Write(Rmse)}, against {Write(BiasesRmse)} for " +
            $"biases: a gain of {Write(Gain)}, where noise could explain {Write(Noise)}.";

    /// <summary>The headline, and then the detail.</summary>
    public override string ToString() => $"{Headline} {Detail}";

    /// <summary>
    /// Student's 95% margin for a paired difference. Folds share training cells, which hides some of the noise, so
    /// the variance is raised from 1/k to 1/k + 1/(k − 1) of that of one fold (Nadeau and Bengio's correction).
    /// </summary>
    internal static double Margin(double standardError, int folds) =>
        StudentT.InvCDF(0, 1, folds - 1, 0.975) * standardError * Math.Sqrt(1 + (folds / (folds - 1.0)));

    private static double RmseOf(UnitMfMetrics metrics) => metrics.RootMeanSquaredError;

    private string Write(double error) => Digits.WriteFixed(error, Digits.DecimalsFor(Rmse, least: 4));
}

/// <summary>Another method in a <see cref="ComparisonVerdict"/>.</summary>
public sealed class ComparisonRival
{
    internal ComparisonRival(string name, double rmse, double noise) => (Name, Rmse, Noise) = (name, rmse, noise);

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its mean test RMSE.</summary>
    public double Rmse { get; }

    /// <summary>The 95% margin of its difference from the method that is judged.</summary>
    public double Noise { get; }

    internal void Deconstruct(out string name, out double rmse, out double noise) =>
        (name, rmse, noise) = (Name, Rmse, Noise);
}
