using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.NoiseConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Learns how far values scatter: overall, and by the number of trials.</summary>
internal static class NoiseModel
{
    /// <summary>A level whose typical cell has the given dispersion, half of it due to trials, if any.</summary>
    public static NoiseLevel Start(double dispersion, MatrixSummary matrix)
    {
        dispersion = Math.Max(dispersion, LeastDispersion * matrix.ErrorScale);
        if (matrix.InverseTrials is not double inverseTrials)
        {
            return new NoiseLevel((float)dispersion, PerTrial: 0, TypicalTrials: 1);
        }

        double typical = Math.Min(matrix.CellCount / inverseTrials, MostTrials);
        return new NoiseLevel((float)(dispersion / 2), (float)(dispersion / 2 * typical), (float)typical);
    }

    /// <summary>Regresses the dispersion on 1 / trials, so the data says how much trials are worth.</summary>
    public static NoiseLevel Refit(NoiseLevel level, SweepSums sums, MatrixSummary matrix, SideKind kind)
    {
        double meanX = sums[Total.InverseTrials] / sums[Total.NoiseWeight];
        double meanY = Math.Max(sums[Total.Dispersion] / sums[Total.NoiseWeight], Least(matrix, kind));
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

    /// <summary>
    /// The least dispersion that the cells can show. Counts with hardly a success, or hardly a failure, are fitted
    /// exactly by scores of 0 or 1, and yet are no sign that there is no noise.
    /// </summary>
    private static double Least(MatrixSummary matrix, SideKind kind)
    {
        double room = Forecast.Room(matrix.Mean), least = LeastDispersion * matrix.ErrorScale;

        // Only values that are all 0 or 1 have as much variance as their mean leaves room for.
        bool areLabels = matrix.Variance >= (1 - 1e-4) * matrix.Mean * (1 - matrix.Mean);
        if ((matrix.InverseTrials ?? (areLabels ? matrix.CellCount : null)) is not double inverseTrials)
        {
            return least;
        }

        double successes = room * (matrix.Items.Trials?.Sum() ?? matrix.CellCount);
        double binomial = (kind.IsProbit ? 1 : room) * inverseTrials / matrix.CellCount;
        return Math.Max(least, binomial * SuccessPrior / (SuccessPrior + successes));
    }
}

/// <summary>Sets each member's scale to its misfit relative to the side's, shrunk toward 1.</summary>
internal sealed record ReliabilityUpdate(float TypicalMisfit) : ISideChange
{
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
