using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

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
        Blocks = MemberBlocks.Split(cells.Starts);
        Members = new Member[Count];
        Array.Fill(Members, new Member { Reliability = 1 });
        _features = Allocate(Rank);
    }

    public CellGroups Cells { get; }

    public Covariates[] Covariates { get; }

    /// <summary>The ranges of members that are updated as one task.</summary>
    public Block[] Blocks { get; }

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

    /// <summary>Changes the rank, and returns the old features, from which the caller writes the new ones.</summary>
    public AlignedBuffer<float> Resize(int rank)
    {
        AlignedBuffer<float> old = _features;
        _features = VectorWidths.Pad(rank) == Stride ? old : Allocate(rank);
        Rank = rank;
        return old;
    }

    private AlignedBuffer<float> Allocate(int rank)
    {
        FactorTable.CheckSize(Count, VectorWidths.Pad(rank));
        return new(Count * VectorWidths.Pad(rank));
    }
}

/// <summary>What a cell needs to know of its user or item beside the features.</summary>
internal struct Member
{
    /// <summary>The part of the affinity that does not depend on the other side.</summary>
    public float Offset;

    /// <summary>The inverse of the member's own scale, which multiplies its noise and its prior covariance.</summary>
    public float Reliability;

    /// <summary>The mean variance that the member's uncertainty gives the affinities of its cells.</summary>
    public float Spread;

    /// <summary>Its cells' squared errors over those that the noise level predicts.</summary>
    public float Misfit;
}
