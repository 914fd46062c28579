using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The users or the items of SMF or of EMF. It hides the side's <see cref="ISideRule"/>, so that only the inner loops
/// are generic.
/// </summary>
internal abstract class SideKind(SideLayout layout)
{
    public static (SideKind Users, SideKind Items) Smf { get; } =
        (new SideKind<ProbitRule>(SmfFamily.UserLayout), new SideKind<ProbitRule>(SmfFamily.ItemLayout));

    public static (SideKind Users, SideKind Items) Emf { get; } =
        (new SideKind<SkillRule>(EmfFamily.Instance.Users), new SideKind<NeedRule>(EmfFamily.Instance.Items));

    public static ImmutableArray<SideKind> All { get; } = [Smf.Users, Smf.Items, Emf.Users, Emf.Items];

    /// <summary>Converts between the solver's parameters and the paper's.</summary>
    public SideLayout Layout => layout;

    /// <summary>Whether it is a side of SMF, whose noise is in units of p (1 − p).</summary>
    public bool IsProbit => this is SideKind<ProbitRule>;

    /// <summary>The kind that fits a model's side.</summary>
    public static SideKind Of(SideLayout layout) => All.Single(kind => kind.Layout == layout);

    /// <summary>One cell's log likelihood, as the sweeps have it.</summary>
    public abstract CellTerms<OneLane> Evaluate(float affinity, float value);

    /// <inheritdoc cref="ISideRule.SplitMap"/>
    public abstract (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank);

    /// <inheritdoc cref="ISideRule.Split"/>
    public abstract float Split(Span<float> vector);

    /// <inheritdoc cref="ISideRule.Join"/>
    public abstract void Join(Span<float> vector, float offset);

    public abstract (ICellScanner Scanner, IMemberSolver Solver) CreateKernels(Side side, VectorWidth width);
}

/// <inheritdoc/>
internal sealed class SideKind<TRule>(SideLayout layout) : SideKind(layout)
    where TRule : ISideRule
{
    public override (Matrix<double> Features, Vector<double> Offset) SplitMap(int rank) => TRule.SplitMap(rank);

    public override CellTerms<OneLane> Evaluate(float affinity, float value) =>
        TRule.Evaluate<OneLane>(affinity, value);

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
