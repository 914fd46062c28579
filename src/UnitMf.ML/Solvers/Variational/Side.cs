using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The posterior of some users, or of the items; either is called a member. A member's covariance is approximated as
/// its own spread times a shape that all of its kind share, so that a cell costs one number and not a matrix.
/// </summary>
internal sealed class Side
{
    /// <summary>Starts with features of zero, and no uncertainty.</summary>
    public Side(SideKind kind, int rank, Covariates covariates)
    {
        (Kind, Covariates) = (kind, covariates);
        Features = new RowTable(Count, rank);
        Members = new Member[Count];
        Array.Fill(Members, new Member { Reliability = 1 });
    }

    public SideKind Kind { get; }

    public Covariates Covariates { get; }

    public RowTable Features { get; set; }

    public Member[] Members { get; }

    public int Count => Covariates.CellCounts.Length;

    public int Rank => Features.Width;

    /// <summary>Gets a member's parameters.</summary>
    public void Read(int member, Span<float> parameters)
    {
        Features[member].CopyTo(parameters);
        Kind.Join(parameters[..Rank], Members[member].Offset);
    }

    /// <summary>Sets a member's parameters. Any that are left out stay as they are.</summary>
    public void Write(int member, ReadOnlySpan<float> parameters)
    {
        parameters.CopyTo(Features[member]);
        Members[member].Offset = Kind.Split(Features[member]);
    }

    /// <summary>Does work that costs the same for each member, a block at a time on all threads.</summary>
    public void ForEachBlock(Workers workers, Action<Block> body) =>
        MemberBlocks.ForEach(new Block(0, Count), workers, body);

    /// <summary>Gives evenly spaced members in the paper's terms, with zeros past the side's own rank.</summary>
    public FittedMembers Export(int rank, int most = int.MaxValue)
    {
        int count = Math.Min(Count, most);
        var table = new FactorTable(count, rank);
        var beliefs = new MemberBeliefs(new float[count], new float[count], new float[count]);
        float[] parameters = new float[Rank];
        for (int row = 0; row < count; row++)
        {
            int member = (int)((long)row * Count / count);
            Read(member, parameters);
            table.Biases[row] = Kind.Layout.Write(parameters, table[row]);
            (beliefs.Spreads[row], beliefs.Reliabilities[row]) = (Members[member].Spread, Members[member].Reliability);
            beliefs.Levels[row] = Covariates.Levels[member];
        }

        return new FittedMembers(table, beliefs);
    }
}

/// <summary>What a cell needs to know of its user or item beside the features. It is loaded as one quad.</summary>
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

/// <summary>Members as a model holds them.</summary>
internal sealed record FittedMembers(FactorTable Table, MemberBeliefs Beliefs)
{
    /// <summary>The parts, end to end. Each is copied once, however many there are.</summary>
    public static FittedMembers Join(FittedMembers[] parts)
    {
        return parts is [FittedMembers only] ? only : new(
            new(parts[0].Table.Rank, All(part => part.Table.Factors), All(part => part.Table.Biases)),
            new(
                All(part => part.Beliefs.Spreads),
                All(part => part.Beliefs.Reliabilities),
                All(part => part.Beliefs.Levels)));

        float[] All(Func<FittedMembers, float[]> column) => [.. parts.SelectMany(column)];
    }
}

/// <summary>
/// A change to each member that needs no cells. It is data, so it can go to wherever the members are.
/// </summary>
internal interface ISideChange
{
    /// <summary>Returns the changed side, which may be the same one.</summary>
    Side Apply(Side side, SolverContext context);
}

/// <summary>Gives every member the same first parameters.</summary>
internal sealed record EqualParameters(float[] Parameters) : ISideChange
{
    public Side Apply(Side side, SolverContext context)
    {
        side.ForEachBlock(context, block =>
        {
            for (int member = block.First; member < block.End; member++)
            {
                side.Write(member, Parameters);
            }
        });
        return side;
    }
}
