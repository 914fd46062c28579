using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>
/// The posterior of all users, or of all items; either is called a member. A member's covariance is approximated as
/// its own spread times a shape that the side shares, so that a cell costs one number and not a matrix.
/// </summary>
internal sealed unsafe class Side
{
    private AlignedBuffer<float> _features;

    /// <summary>Starts with features of zero, and no uncertainty.</summary>
    public Side(CellGroups cells, Covariates[] covariates, Prior prior)
    {
        Cells = cells;
        Covariates = covariates;
        Prior = prior;
        Rank = prior.Rank;
        Shape = CreateMatrix.Dense<double>(Rank, Rank);
        Blocks = MemberBlocks.Split(cells);
        Members = new Member[Count];
        Array.Fill(Members, new Member { Reliability = 1 });
        _features = Allocate(Rank);
    }

    public CellGroups Cells { get; }

    public Covariates[] Covariates { get; }

    /// <summary>The ranges of members that are updated as one task.</summary>
    public (int First, int End)[] Blocks { get; }

    public Member[] Members { get; }

    public Prior Prior { get; set; }

    /// <summary>The posterior covariance of a member whose spread is 1.</summary>
    public Matrix<double> Shape { get; set; }

    public int Count => Cells.Count;

    public int Rank { get; private set; }

    /// <summary>The distance between members' features, which are padded with zeros.</summary>
    public int Stride => VectorWidths.Pad(Rank);

    public float* Features => _features.Pointer;

    public Span<float> FeaturesOf(int member) => _features.Span.Slice(member * Stride, Rank);

    /// <summary>Gets a member's parameters.</summary>
    public void Read<TRule>(int member, Span<float> parameters)
        where TRule : ISideRule
    {
        FeaturesOf(member).CopyTo(parameters);
        TRule.Join(OneLane.Cast(parameters[..Rank]), Members[member].Offset);
    }

    /// <summary>Sets a member's parameters.</summary>
    public void Write<TRule>(int member, ReadOnlySpan<float> parameters)
        where TRule : ISideRule
    {
        parameters.CopyTo(FeaturesOf(member));
        Members[member].Offset = TRule.Split(OneLane.Cast(FeaturesOf(member))).Sum();
    }

    /// <summary>
    /// Changes coordinates to map × θ, which may drop dimensions or add ones that start at zero. The map must leave
    /// the offset and any constant feature as they are.
    /// </summary>
    public void Transform<T>(Matrix<double> map, SolverContext context)
        where T : unmanaged, ILanes<T>
    {
        int oldRank = Rank, oldStride = Stride;
        AlignedBuffer<float> old = _features;
        Rank = map.RowCount;
        _features = Stride == oldStride ? old : Allocate(Rank);

        float[] columns = new float[oldRank * Stride];
        foreach ((int row, int column, double entry) in map.EnumerateIndexed())
        {
            columns[(column * Stride) + row] = (float)entry;
        }

        context.ForEachBlock(Blocks.Length, block =>
        {
            (int first, int end) = Blocks[block];
            RowKernel.Multiply<T>(
                old.Span[(first * oldStride)..(end * oldStride)],
                oldStride,
                columns,
                _features.Span[(first * Stride)..(end * Stride)],
                Stride);
        });
        Shape = Symmetric.Transform(Shape, map);
        Prior = Prior.Transform(map);
    }

    private AlignedBuffer<float> Allocate(int rank)
    {
        long length = (long)Count * VectorWidths.Pad(rank);
        return length <= SparseMatrix.MaxCellCount ? new((int)length) : throw new ArgumentException(
            $"{Count} users or items at rank {rank} need more than the limit of {SparseMatrix.MaxCellCount} factors. " +
            "Set a lower Rank, or filter out the ids with the fewest cells.");
    }
}

/// <summary>What a cell needs to know of its user or item beside the features.</summary>
internal struct Member
{
    /// <summary>The part of the affinity that does not depend on the other side.</summary>
    public float Offset;

    /// <summary>The inverse of the member's own scale, which multiplies both its noise and its prior covariance.</summary>
    public float Reliability;

    /// <summary>The mean variance that the member's uncertainty gives the affinities of its cells.</summary>
    public float Spread;

    /// <summary>Its cells' squared errors over those that the noise level predicts.</summary>
    public float Misfit;
}
