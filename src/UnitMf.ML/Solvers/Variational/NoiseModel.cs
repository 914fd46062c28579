using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Learns how far values scatter: overall, and by the number of trials.</summary>
internal static class NoiseModel
{
    /// <summary>Data that the model fits exactly would otherwise drive the dispersion to 0.</summary>
    private const double LeastDispersion = 1e-7;

    /// <summary>A floor always remains, so that no cell's trials can outweigh all others.</summary>
    private const double MostDueToTrials = 0.98;

    /// <summary>Trials that proved worthless keep a trace, since 0 says that they were all alike.</summary>
    private const double LeastDueToTrials = 1e-6;

    /// <summary>Trials beyond this are as good as infinite, and would overflow the level's floats.</summary>
    private const double MostTrials = 1e12;

    /// <summary>A level whose typical cell has the given dispersion, half of it due to trials, if any.</summary>
    public static NoiseLevel Start(double dispersion, MatrixSummary matrix)
    {
        dispersion = Math.Max(dispersion, LeastDispersion * matrix.Fineness);
        if (matrix.InverseTrials is not double inverseTrials)
        {
            return new NoiseLevel((float)dispersion, PerTrial: 0, TypicalTrials: 1);
        }

        double typical = Math.Min(matrix.CellCount / inverseTrials, MostTrials);
        return new NoiseLevel((float)(dispersion / 2), (float)(dispersion / 2 * typical), (float)typical);
    }

    /// <summary>Regresses the dispersion on 1 / trials, so the data says how much trials are worth.</summary>
    public static NoiseLevel Refit(NoiseLevel level, SweepSums sums, MatrixSummary matrix)
    {
        double meanX = sums[Total.InverseTrials] / sums[Total.NoiseWeight];
        double meanY = Math.Max(sums[Total.Dispersion] / sums[Total.NoiseWeight], LeastDispersion * matrix.Fineness);
        double variance = (sums[Total.SquaredInverseTrials] / sums[Total.NoiseWeight]) - (meanX * meanX);
        double covariance = (sums[Total.DispersionOverTrials] / sums[Total.NoiseWeight]) - (meanX * meanY);
        if (!(variance > 1e-3 * meanX * meanX && meanX > 1 / MostTrials))
        {
            return level with { Floor = (float)meanY, PerTrial = 0 };
        }

        double slope = Math.Clamp(
            covariance / variance, LeastDueToTrials * meanY / meanX, MostDueToTrials * meanY / meanX);

        // The regression is weighted by the level itself, and can swing between two answers: so go half the way.
        double earlierRatio = (double)level.PerTrial / level.Floor, fittedRatio = slope / (meanY - (slope * meanX));
        double ratio = Math.Sqrt((1 + earlierRatio) * (1 + fittedRatio)) - 1;
        double floor = meanY / (1 + (ratio * meanX));
        return level with { Floor = (float)floor, PerTrial = (float)(floor * ratio) };
    }
}

/// <summary>Sets each member's scale to its misfit relative to the side's, shrunk toward 1.</summary>
internal sealed record ReliabilityUpdate(float TypicalMisfit) : ISideChange
{
    /// <summary>A member's scale is shrunk toward 1, as if by this many typical cells.</summary>
    private const float ScalePrior = 30;

    /// <summary>Bounds that keep one member from vanishing, or from outweighing its side.</summary>
    private const float LeastReliability = 0.2f, MostReliability = 100;

    public Side Apply(Side side, SolverContext context)
    {
        if (TypicalMisfit > 1e-20f)
        {
            side.ForEachBlock(context, block => Refit(side, block));
        }

        return side;
    }

    [MethodImpl(Hot.Loop)]
    private void Refit(Side side, Block block)
    {
        for (int index = block.First; index < block.End; index++)
        {
            ref Member member = ref side.Members[index];
            float cells = side.Covariates.CellCounts[index];
            float reliability = (ScalePrior + cells) / (ScalePrior + (cells * member.Misfit / TypicalMisfit));

            // Half the way, since both sides answer the same errors.
            reliability = MathF.Sqrt(reliability * member.Reliability);
            member.Reliability = float.ClampNative(reliability, LeastReliability, MostReliability);
        }
    }
}
