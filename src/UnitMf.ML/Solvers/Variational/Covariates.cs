using System.Numerics;
using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What is known of a member apart from its own values, which its prior mean may depend on: who is seen where is
/// rarely random. Each is standardised over the side.
/// </summary>
/// <remarks>
/// In order: the log of its number of cells; the mean of that over the members that it meets; their mean level,
/// leaving its own cells out; and the log of its mean number of trials.
/// </remarks>
internal readonly record struct Covariates(Vector4 Values)
{
    public const int Count = 4;

    /// <summary>A level is shrunk toward the overall mean, as if by this many cells.</summary>
    private const int LevelPrior = 2;

    public static (Covariates[] Users, Covariates[] Items) Of(SparseMatrix matrix, SolverContext context)
    {
        float mean = (float)matrix.Mean;
        CellGroups[] sides = [matrix.ByUser, matrix.ByItem];
        var summaries = new Summary[2][];
        var covariates = new Covariates[2][];
        context.ForEachBlock(2, side => summaries[side] = Summarise(sides[side], mean));
        context.ForEachBlock(2, side => covariates[side] = Describe(sides[side], summaries[side], summaries[1 - side]));
        return (covariates[0], covariates[1]);
    }

    [MethodImpl(Hot.Loop)]
    private static Summary[] Summarise(CellGroups cells, float mean)
    {
        var summaries = new Summary[cells.Count];
        for (int member = 0; member < summaries.Length; member++)
        {
            int count = cells.CellCountOf(member);
            float share = 1f / (count + LevelPrior);
            double excess = Sum(cells.Values.AsSpan(cells.CellsOf(member))) - ((count - 1.0) * mean);
            summaries[member] = new Summary(MathF.Log(count), (float)excess * share, share);
        }

        return summaries;
    }

    [MethodImpl(Hot.Loop)]
    private static Covariates[] Describe(CellGroups cells, Summary[] own, Summary[] others)
    {
        var result = new Covariates[cells.Count];
        for (int member = 0; member < result.Length; member++)
        {
            Range range = cells.CellsOf(member);
            ReadOnlySpan<int> met = cells.Others.AsSpan(range);
            ReadOnlySpan<float> values = cells.Values.AsSpan(range);
            double popularity = 0, level = 0;
            for (int cell = 0; cell < met.Length; cell++)
            {
                Summary other = others[met[cell]];
                popularity += other.LogCount;
                level += other.Level - (other.Share * values[cell]);
            }

            double logTrials = cells.Trials is null ? 0 : Math.Log(Sum(cells.Trials.AsSpan(range)) / met.Length);
            result[member] = new(new Vector4(
                own[member].LogCount, (float)(popularity / met.Length), (float)(level / met.Length), (float)logTrials));
        }

        Standardise(result);
        return result;
    }

    [MethodImpl(Hot.Loop)]
    private static void Standardise(Span<Covariates> members)
    {
        // Sums of deviations from the first member, which floats hold well enough.
        Vector4 origin = members[0].Values, sum = default, squares = default;
        foreach (Covariates member in members)
        {
            sum += member.Values - origin;
            squares += (member.Values - origin) * (member.Values - origin);
        }

        // The added constant keeps a covariate that hardly varies from being blown up into noise.
        Vector4 mean = sum / members.Length;
        Vector4 deviation =
            Vector4.SquareRoot(Vector4.Abs((squares / members.Length) - (mean * mean)) + new Vector4(1e-7f));
        foreach (ref Covariates member in members)
        {
            member = new((member.Values - origin - mean) / deviation);
        }
    }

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

    /// <summary>Without a cell of value x, the member's mean lies Level − Share × x above the overall one.</summary>
    private readonly record struct Summary(float LogCount, float Level, float Share);
}
