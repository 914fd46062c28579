using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A partition in this process.</summary>
/// <param name="matrix">The users' cells, with the items numbered as everywhere else.</param>
/// <param name="context">The seed, the threads and the vector width.</param>
internal sealed class UserPartition(SparseMatrix matrix, SolverContext context) : IUserPartition
{
    private readonly HalfSweep _userHalf = new(context), _itemHalf = new(context);
    private Covariates? _covariates;
    private RowTable? _scratch;
    private Evidence? _evidence;

    /// <summary>The cells of the users that have been started.</summary>
    private SparseMatrix? _started;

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
        MemberTotals.Of(matrix.ByItem, context),
        RepeatCount.Of(matrix.ByItem));

    public RowTable Project(RowTable itemVectors) =>
        Patterns.Project(matrix, itemVectors, ScratchRows(itemVectors.Width), context);

    public Description Describe(RowTable itemProfiles, float mean, int firstUser, IMemberFeatures? attributes)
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
        return new(covariates.Summarise(patternWidth), Profiles.SumOver(matrix.ByItem, rows, context));
    }

    public void Standardise(CovariateScale[] scales) => _covariates!.Standardise(scales, context);

    public int Start(SideKind kind, int rank, int oneIn)
    {
        (_started, Covariates covariates) = (matrix, _covariates!);
        if (oneIn > 1)
        {
            int[] sample = [.. Sampling.Stratified(matrix.UserCount, 1 + ((matrix.UserCount - 1) / oneIn))];
            (_started, covariates) =
                (new(matrix.ByUser.Take(sample), matrix.ItemCount, context), covariates.Take(sample));
        }

        Users = new Side(kind, rank, covariates);
        return Users.Count;
    }

    public void Change(ISideChange change) => Users = change.Apply(Users, context);

    public Matrix<double> Moments() => Prior.MomentsOf(Users, context.Kernel);

    public Evidence ScanItems(Side items, Block block, NoiseLevel noise)
    {
        _evidence = Evidence.For(items.Rank, block, reusing: _evidence);
        _itemHalf.Scan(_started!.ByItem, items, Users, noise, _evidence);
        return _evidence;
    }

    public SweepSums Step(Side items, NoiseLevel noise, SweepTerms terms) =>
        _userHalf.Step(_started!.ByUser, Users, items, noise, terms);

    public SideState Save() => SideState.Of(Users);

    public FittedMembers Export(int rank, int most) => Users.Export(rank, most);

    public int[] CountCells() => matrix.ByUser.CellCounts();

    public PairList ListCells(int itemCount) => PairList.OfCells(matrix.ByUser, itemCount);

    public RecordTally Tally(int itemCount) => RecordTally.Of(matrix, itemCount);

    /// <summary>A row for each user. Touching new memory costs more than the sums that go in it.</summary>
    private RowTable ScratchRows(int width) => _scratch = _scratch?.Reuse(width) ?? new(matrix.UserCount, width);
}
