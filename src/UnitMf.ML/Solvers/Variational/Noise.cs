using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Learns how far values scatter: overall, by the number of trials, and for each user and item.</summary>
internal static class Noise
{
    /// <summary>Data that the model fits exactly would otherwise drive the dispersion to 0.</summary>
    private const double LeastDispersion = 1e-7;

    /// <summary>A floor always remains, so that no cell's trials can outweigh all others.</summary>
    private const double MostDueToTrials = 0.98;

    /// <summary>Trials beyond this are as good as infinite, and would overflow the level's floats.</summary>
    private const double MostTrials = 1e12;

    /// <summary>A member's scale is shrunk toward 1, as if by this many typical cells.</summary>
    private const float ScalePrior = 30;

    /// <summary>Bounds that keep one member from vanishing, or from outweighing its side.</summary>
    private const float LeastReliability = 0.2f, MostReliability = 100;

    /// <summary>A level whose typical cell has the given dispersion, half of it due to trials, if any.</summary>
    public static NoiseLevel Start(double dispersion, CellGroups cells)
    {
        dispersion = Math.Max(dispersion, LeastDispersion);
        if (cells.Trials is null)
        {
            return new NoiseLevel((float)dispersion, PerTrial: 0, TypicalTrials: 1);
        }

        double typical = Math.Min(1 / cells.Trials.Average(trials => 1.0 / trials), MostTrials);
        return new NoiseLevel((float)(dispersion / 2), (float)(dispersion / 2 * typical), (float)typical);
    }

    /// <summary>Regresses the dispersion on 1 / trials, so the data says how much trials are worth.</summary>
    public static NoiseLevel Refit(NoiseLevel level, SweepSums sums)
    {
        double meanX = sums[Total.FitX] / sums[Total.FitWeight];
        double meanY = Math.Max(sums[Total.FitY] / sums[Total.FitWeight], LeastDispersion);
        double variance = (sums[Total.FitXX] / sums[Total.FitWeight]) - (meanX * meanX);
        double covariance = (sums[Total.FitXY] / sums[Total.FitWeight]) - (meanX * meanY);
        double slope = variance > 1e-3 * meanX * meanX && meanX > 1 / MostTrials
            ? Math.Clamp(covariance / variance, 0, MostDueToTrials * meanY / meanX)
            : 0;

        // The regression is weighted by the level itself, and can swing between two answers: so go half the way.
        double earlierRatio = (double)level.PerTrial / level.Floor, fittedRatio = slope / (meanY - (slope * meanX));
        double ratio = Math.Sqrt((1 + earlierRatio) * (1 + fittedRatio)) - 1;
        double floor = meanY / (1 + (ratio * meanX));
        return level with { Floor = (float)floor, PerTrial = (float)(floor * ratio) };
    }

    /// <summary>Sets each member's scale to its misfit relative to the side's, shrunk toward 1.</summary>
    public static void RefitMembers(Side side, SweepSums sums, SolverContext context)
    {
        float typical = (float)(sums[Total.Misfit] / sums[Total.Variance]);
        if (typical > 1e-20f)
        {
            context.ForEachBlock(side.Blocks.Length, block => RefitBlock(side, side.Blocks[block], typical));
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void RefitBlock(Side side, Block block, float typical)
    {
        for (int index = block.First; index < block.End; index++)
        {
            ref Member member = ref side.Members[index];
            float cells = side.Cells.CellCountOf(index);
            float reliability = (ScalePrior + cells) / (ScalePrior + (cells * member.Misfit / typical));

            // Half the way, since both sides answer the same errors.
            reliability = MathF.Sqrt(reliability * member.Reliability);
            member.Reliability = float.ClampNative(reliability, LeastReliability, MostReliability);
        }
    }
}
