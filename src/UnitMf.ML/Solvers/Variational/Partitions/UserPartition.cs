using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A partition in this process. A fit on one machine has one, with all the users.</summary>
/// <param name="matrix">The users' cells, with the items numbered as everywhere else.</param>
/// <param name="firstUser">The number of users in the partitions before this one.</param>
/// <param name="attributes">The users' attributes, if the side has any.</param>
/// <param name="context">The seed, the threads and the vector width.</param>
internal sealed class UserPartition(
    SparseMatrix matrix, int firstUser, MemberAttributes? attributes, SolverContext context) : IUserPartition
{
    private readonly HalfSweep _userHalf = new(context), _itemHalf = new(context);
    private Covariates? _covariates;
    private RowTable? _scratch;

    public Side Users
    {
        get => field ?? throw new InvalidOperationException("The partition has not been started.");
        private set;
    }

    public MatrixSummary Summarise() => new(
        matrix.UserCount,
        matrix.CellCount,
        matrix.Mean,
        matrix.Variance,
        matrix.ByUser.Trials?.Sum(trials => 1.0 / trials),
        matrix.ByUser.Weights?.Sum(weight => (double)weight) ?? matrix.CellCount,
        MemberTotals.Of(matrix.ByItem, context));

    public RowTable Project(RowTable itemVectors) =>
        Patterns.Project(matrix, itemVectors, ScratchRows(itemVectors.Width), context);

    public (ColumnSummary[] Covariates, RowTable ItemSums) Describe(RowTable itemProfiles, float mean)
    {
        RowTable rows = Profiles.SumOver(matrix.ByUser, itemProfiles, context, ScratchRows(itemProfiles.Width));
        _scratch = null;
        Covariates covariates = _covariates =
            Covariates.Of(firstUser, MemberTotals.Of(matrix.ByUser, context), rows, mean, attributes, context);

        // The sums have served, and their rows become the users' own profiles.
        int patternWidth = rows.Width - Profiles.VectorStart;
        MemberBlocks.ForEach(new Block(0, rows.Count), context, [MethodImpl(Hot.Loop)] (block) =>
        {
            for (int user = block.First; user < block.End; user++)
            {
                Profiles.Write(rows[user], covariates.CellCounts[user], covariates.Levels[user], mean);
                covariates.Table[user].Slice(Covariates.PatternStart, patternWidth)
                    .CopyTo(rows[user][Profiles.VectorStart..]);
            }
        });
        return (covariates.Summarise(patternWidth), Profiles.SumOver(matrix.ByItem, rows, context));
    }

    public void Start(CovariateScale[] scales, Role role, int rank) =>
        Users = new Side(role, rank, _covariates!.Standardise(scales, context));

    public void Change(ISideChange change) => Users = change.Apply(Users, context);

    public Matrix<double> Moments() => Prior.MomentsOf(Users, context.Kernel);

    public void ScanItems(Side items, NoiseLevel noise, Evidence evidence) =>
        _itemHalf.Scan(matrix.ByItem, items, Users, noise, evidence);

    public SweepSums Step(Side items, NoiseLevel noise, SweepTerms terms) =>
        _userHalf.Step(matrix.ByUser, Users, items, noise, terms);

    public FittedMembers Export(int rank, int most) => Users.Export(rank, most);

    /// <summary>A row for each user. Touching new memory costs more than the sums that go in it.</summary>
    private RowTable ScratchRows(int width) => _scratch = _scratch?.Reuse(width) ?? new(matrix.UserCount, width);
}
