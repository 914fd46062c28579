using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.CovariateConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What each member adds to the covariates of those that it meets: a row with the log of its cells, its level, a
/// cell's share in that level, and its vector for the pattern.
/// </summary>
internal static unsafe class Profiles
{
    public const int LogCells = 0, Level = 1, Share = 2, VectorStart = 3;

    /// <summary>Writes all of a profile but its vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(Span<float> profile, int cellCount, float level, float mean)
    {
        // Without a cell of value x, the level is this one less share × x.
        float share = 1f / (cellCount + LevelPrior);
        (profile[LogCells], profile[Level], profile[Share]) =
            (MathF.Log(Math.Max(1, cellCount)), level + (share * mean), share);
    }

    /// <summary>
    /// For each member, the sum of the profiles that it meets, with each share times the cell's value: so that its own
    /// cells can be left out of their levels.
    /// </summary>
    public static RowTable SumOver(CellGroups cells, RowTable profiles, SolverContext context, RowTable? sums = null)
    {
        sums ??= new RowTable(cells.Count, profiles.Width);
        RowKernel kernel = context.Kernel;
        MemberBlocks.ForEach(cells, context, [MethodImpl(Hot.Loop)] (int first, int end) =>
        {
            float* shares = profiles.Address(0) + Share;
            nint stride = profiles.Stride;
            for (int member = first; member < end; member++)
            {
                ReadOnlySpan<int> met = cells.Others.AsSpan(cells.CellsOf(member));
                ReadOnlySpan<float> values = cells.Values.AsSpan(cells.CellsOf(member));
                kernel.Sum(profiles, met, weights: default, sums.Rows(member, 1));
                double ownPart = 0;
                for (int cell = 0; cell < met.Length; cell++)
                {
                    ownPart += shares[met[cell] * stride] * values[cell];
                }

                sums[member][Share] = (float)ownPart;
            }
        });
        return sums;
    }
}

/// <summary>For each member of a side, the number of its cells and the sums of their values and trials.</summary>
internal sealed record MemberTotals(int[] Counts, double[] Values, double[]? Trials)
{
    public static MemberTotals Of(CellGroups cells, Workers workers)
    {
        var totals = new MemberTotals(
            new int[cells.Count], new double[cells.Count], cells.Trials is null ? null : new double[cells.Count]);
        MemberBlocks.ForEach(cells, workers, [MethodImpl(Hot.Loop)] (int first, int end) =>
        {
            for (int member = first; member < end; member++)
            {
                totals.Counts[member] = cells.CellCountOf(member);
                totals.Values[member] = Sum(cells.Values.AsSpan(cells.CellsOf(member)));
                totals.Trials?[member] = Sum(cells.Trials.AsSpan(cells.CellsOf(member)));
            }
        });
        return totals;
    }

    public static MemberTotals operator +(MemberTotals left, MemberTotals right) => new(
        [.. left.Counts.Zip(right.Counts, (one, other) => one + other)],
        [.. left.Values.Zip(right.Values, (one, other) => one + other)],
        left.Trials?.Zip(right.Trials!, (one, other) => one + other).ToArray());

    /// <summary>How far a member's mean value lies above the overall rate.</summary>
    public float LevelOf(int member, float mean) =>
        (float)((Values[member] - ((double)Counts[member] * mean)) / (Counts[member] + LevelPrior));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values)
        {
            sum += value;
        }

        return sum;
    }
}
