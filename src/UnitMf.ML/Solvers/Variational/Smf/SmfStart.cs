using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.SmfStartConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Where a fit of SMF starts: random user factors, under priors scaled to the spread of the values.</summary>
internal static class SmfStart
{
    public static Posterior Create(PartitionedMatrix matrix, int? rank, Schedule schedule, SolverContext context)
    {
        // A trace of each outcome keeps data that is all zeros or all ones off the asymptotes.
        MatrixSummary cells = matrix.Summary;
        double mean = ((cells.Mean * cells.CellCount) + 1e-3) / (cells.CellCount + 2e-3);
        double level = Gaussian.Quantile(mean);
        double scale = Math.Clamp(Math.Sqrt(cells.Variance) / Gaussian.Density(level), 1e-3, 1);
        int size = Math.Min(RankConstants.RankStep, SmfSolver.MaxRank(cells.UserCount, cells.ItemCount, rank));
        double variance = scale / Math.Sqrt(size);

        bool hasCamps = matrix.Users.TypicalCells >= LeastCellsPerUser
            && matrix.PatternStrengths is [double first, double second, ..]
            && second >= CovariateConstants.LeastStrength * first;
        int pinned = hasCamps && size >= LeastRankForPatterns ? PatternFactors : 0;
        double slope = Math.Sqrt(PatternVariance * variance);
        var posterior = Posterior.Start(
            matrix,
            new(SideKind.Smf.Users, Pin(CreatePrior(matrix.Users, bias: 0), pinned, slope)),
            new(SideKind.Smf.Items, CreatePrior(matrix.Items, bias: level)),
            NoiseModel.Start(NoiseShare(cells.CellCount) * cells.Variance / (mean * (1 - mean)), cells),
            context,
            UsersPerSampled(cells, schedule));
        posterior.Change(posterior.Items, new EqualParameters([(float)level]));
        posterior.Change(posterior.Users, new EqualParameters([0]));
        posterior.Change(
            posterior.Users, new RandomFactors(First: 1, variance) { Pinned = pinned, Slope = (float)slope });
        return posterior;

        Prior CreatePrior(CovariateLayout layout, double bias) => new(
            CreateVector.Dense(size, k => k == 0 ? bias : 0),
            CreateMatrix.DenseDiagonal(size, size, k => k == 0 ? scale * scale / 2 : variance),
            layout.Groups);
    }

    /// <summary>
    /// The share of the unexplained variance that is first taken to be noise. With few cells a high start switches off
    /// factors that are real; with many, a low one spends sweeps on factors that are not.
    /// </summary>
    private static double NoiseShare(long cellCount) => Math.Clamp(0.15 * Math.Pow(cellCount / 1e4, 0.2), 0.15, 0.4);

    /// <summary>The first sweeps find the rough factors, which a sample of many users shows as well as all.</summary>
    private static int UsersPerSampled(MatrixSummary cells, Schedule schedule)
    {
        long oneIn = Math.Min(cells.CellCount / cells.ItemCount / SampledCellsPerItem, cells.UserCount / SampledUsers);
        bool pays = oneIn >= LeastThinning && schedule.SweepsLeft >= 2 * SampledSweeps;
        return pays ? (int)Math.Min(oneIn, MostThinning) : 1;
    }

    private static Prior Pin(Prior prior, int count, double slope)
    {
        for (int k = 1; k <= count; k++)
        {
            prior.Slopes[k, Covariates.PatternStart + k - 1] = slope;
            prior.Covariance[k, k] *= OwnVariance;
        }

        // Slopes are measured against that variance, so their ridge must fall with it.
        CovariateGroup leading = Array.Find(prior.Groups, Patterns.IsPattern);
        return count == 0 ? prior : prior with
        {
            Groups =
            [
                .. prior.Groups.Select(
                    group => group == leading ? group with { Ridge = group.Ridge * (float)OwnVariance } : group),
            ],
        };
    }
}

/// <summary>Gives the factors from the given one on uniform random values of the given variance.</summary>
internal sealed record RandomFactors(int First, double Variance) : ISideChange
{
    /// <summary>How many of them are mostly the member's leading patterns instead, times <see cref="Slope"/>.</summary>
    public int Pinned { get; init; }

    public float Slope { get; init; }

    public Side Apply(Side side, SolverContext context)
    {
        float width = (float)Math.Sqrt(12 * Variance);
        side.ForEachBlock(context, block =>
        {
            for (int member = block.First; member < block.End; member++)
            {
                // A stream for each user, so that the values depend on neither blocks nor partitions.
                Span<float> factors = side.Features[member][First..];
                new SplitMix(context.Seed, purpose: First, side.Covariates.First + member).FillCentred(factors, width);
                for (int k = 0; k < Pinned; k++)
                {
                    factors[k] =
                        (0.1f * factors[k]) + (Slope * side.Covariates.Table[member][Covariates.PatternStart + k]);
                }
            }
        });
        return side;
    }
}
