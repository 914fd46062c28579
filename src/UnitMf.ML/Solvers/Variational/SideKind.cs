using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The users or the items of SMF or of EMF. It hides the side's <see cref="ISideRule"/>, so that only the inner loops
/// are generic, and converts between the solver's parameters and the paper's.
/// </summary>
internal abstract class SideKind
{
    public static (SideKind Users, SideKind Items) Smf { get; } = (new SmfUsers(), new SmfItems());

    public static (SideKind Users, SideKind Items) Emf { get; } = (new EmfUsers(), new EmfItems());

    public static (SideKind Users, SideKind Items) Of(UnitMfModelParameters model) => model is EmfModelParameters ? Emf : Smf;

    /// <inheritdoc cref="ISideRule.SplitMap"/>
    public abstract (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank);

    /// <inheritdoc cref="ISideRule.Split"/>
    public abstract float Split(Span<float> vector);

    /// <inheritdoc cref="ISideRule.Join"/>
    public abstract void Join(Span<float> vector, float offset);

    public abstract (ICellScanner Scanner, IMemberSolver Solver) CreateKernels(Side side, VectorWidth width);

    /// <summary>Reads one row of a model's table as the solver's parameters.</summary>
    public virtual void Read(FactorTable table, int row, Span<float> parameters) =>
        table[row][..parameters.Length].CopyTo(parameters);

    /// <summary>Writes the solver's parameters as one row of a model's table.</summary>
    public virtual void Write(ReadOnlySpan<float> parameters, FactorTable table, int row) =>
        parameters.CopyTo(table[row]);

    /// <summary>Makes a table whose rows are all written meet the model's constraints exactly.</summary>
    public virtual void Finish(FactorTable table)
    {
    }
}

/// <inheritdoc/>
internal abstract class SideKind<TRule> : SideKind
    where TRule : ISideRule
{
    public override (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank) => TRule.SplitMap(rank);

    public override float Split(Span<float> vector) => TRule.Split(OneLane.Cast(vector)).Sum();

    public override void Join(Span<float> vector, float offset) => TRule.Join(OneLane.Cast(vector), offset);

    public override (ICellScanner Scanner, IMemberSolver Solver) CreateKernels(Side side, VectorWidth width) =>
        width.Run(new Kernels(side.Rank, side.Covariates.Table.Width));

    private sealed class Kernels(int rank, int terms) : IVectorized<(ICellScanner, IMemberSolver)>
    {
        public (ICellScanner, IMemberSolver) Run<T>()
            where T : unmanaged, ILanes<T> =>
            (new CellScanner<T, TRule>(rank), new MemberSolver<T, TRule>(rank, terms));
    }
}
