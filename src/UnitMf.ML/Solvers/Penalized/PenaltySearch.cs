namespace UnitMf.ML.Solvers;

/// <summary>Finds the multiple of a penalty with the least validation error, in as few fits as it can.</summary>
internal static class PenaltySearch
{
    private const double Ratio = 2.5;

    private const int MaxSteps = 8;

    /// <summary>A step that gains less than this share of the error is not worth another fit.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>Walks downhill from 1 in equal ratios, then interpolates between the last three points.</summary>
    public static (double Scale, double Error) Minimize(Func<double, double> errorAt)
    {
        Dictionary<int, double> known = [];
        int direction = Error(-1) < Error(0) ? -1 : 1;
        int best = 0;
        while (Math.Abs(best) < MaxSteps && Error(best + direction) < Error(best) * (1 - LeastGain))
        {
            best += direction;
        }

        double below = Error(best - 1), above = Error(best + 1), curvature = below + above - (2 * Error(best));
        double shift = curvature > 0 ? Math.Clamp((below - above) / (2 * curvature), -0.5, 0.5) : 0;
        return (Math.Pow(Ratio, best + shift), Error(best));

        double Error(int step) =>
            known.TryGetValue(step, out double error) ? error : known[step] = errorAt(Math.Pow(Ratio, step));
    }
}
