using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits one newcomer to a finished model, as half sweeps over a side of one.</summary>
/// <param name="model">The model, which stays as it is.</param>
/// <param name="beliefs">What its solver learned.</param>
/// <param name="isUser">Whether the newcomer is a user, or else an item.</param>
internal sealed class FoldIn(UnitMfModelParameters model, Beliefs beliefs, bool isUser)
{
    /// <summary>With all else fixed the problem is convex, and this many steps solve it.</summary>
    private const int Steps = 25;

    /// <summary>Cells are far fewer than usual this many deviations below the mean of their log.</summary>
    private const double FewCells = 2;

    private readonly SolverContext _context = new(Seed: 0, Threads: 1);

    private ModelSide OwnSide => isUser ? model.State.Users : model.State.Items;

    private Population Own => isUser ? beliefs.Users : beliefs.Items;

    private Population Other => isUser ? beliefs.Items : beliefs.Users;

    /// <summary>Returns the newcomer as a side's one member.</summary>
    /// <param name="cells">
    /// Its cells, as one group that refers to the model's other side; none if it has attributes.
    /// </param>
    /// <param name="attributes">Its attributes, if the model's side has any.</param>
    public FittedMembers Fit(CellGroups cells, MemberAttributes? attributes)
    {
        (SideKind users, SideKind items) = model.Family!.StartsWithBias ? SideKind.Smf : SideKind.Emf;
        (SideKind ownKind, SideKind otherKind) = isUser ? (users, items) : (items, users);
        if (cells.CellCount == 0)
        {
            return AttributeOnlyIds.Predict(OwnSide.Attributes!, attributes!, ownKind.Layout, model.Rank, _context);
        }

        // Only the members that the newcomer meets are restored, one for each cell.
        int[] met = cells.Others;
        cells = cells with { Others = [.. Enumerable.Range(0, met.Length)] };
        Side other = new RestoredMembers((isUser ? model.State.Items : model.State.Users).Table, Other, met)
            .Apply(new Side(otherKind, beliefs.Rank, Covariates.None(met.Length)), _context);
        Covariates covariates = Covariates.None(count: 1);
        covariates.Levels[0] = MemberTotals.Of(cells, _context).LevelOf(member: 0, model.OverallRate);
        Side own = new RestoredMembers(OwnSide.Table, Own, [IdMap.Unknown])
            .Apply(new Side(ownKind, beliefs.Rank, covariates), _context);

        var terms = SweepTerms.Create(PriorOf(cells, met, attributes), otherKind, Expand(Other.Shape));
        var half = new HalfSweep(_context);
        for (int step = 0; step < Steps; step++)
        {
            half.Step(cells, own, other, beliefs.Noise, terms);
        }

        return own.Export(model.Rank);
    }

    private Matrix<double> Expand(float[] lower) => Symmetric.FromLower(beliefs.Rank, [.. lower]);

    /// <summary>
    /// The prior that training would have given the newcomer. Cells that are far fewer than a trained member had say
    /// that it is new, and not what it is like; then the prior leans toward that of a member with no cell.
    /// </summary>
    private Prior PriorOf(CellGroups cells, int[] met, MemberAttributes? attributes)
    {
        bool described = attributes?.Describes(member: 0) ?? false;
        Vector<double> mean =
            CreateVector.Dense<double>([.. described ? OwnSide.Attributes!.Predict(attributes!, member: 0) : Own.Mean]);
        Matrix<double> covariance = Expand(described ? OwnSide.Attributes!.Covariance : Own.Covariance);
        if (Own.Regression is { } regression)
        {
            Span<float> covariates = Describe(cells, met, attributes).Standardise(regression.Scales, _context).Table[0];
            Matrix<double> slopes = CreateMatrix.Dense<double>(
                beliefs.Rank, regression.Slopes.Length / beliefs.Rank, [.. regression.Slopes]);

            // Without attributes the row ends early, as if they were all 0.
            Vector<double> fitted = slopes * CreateVector.Dense<double>(
                [.. covariates, .. new float[slopes.ColumnCount - covariates.Length]]);
            CovariateScale logCells = regression.Scales[0];
            double share = Math.Min(1, met.Length / Math.Exp(logCells.Mean - (FewCells / logCells.Factor)));
            mean += share * (fitted - mean);
            covariance +=
                share * ((Expand(regression.Covariance) * (described ? 1 : regression.Widening)) - covariance);
        }

        return new Prior(mean, covariance, groups: []);
    }

    private Covariates Describe(CellGroups cells, int[] met, MemberAttributes? attributes)
    {
        (TriedPairs seen, RowTable vectors) = (model.State.Tried, beliefs.PatternVectors!);
        var profiles = new RowTable(met.Length, Profiles.VectorStart + vectors.Width);
        foreach ((int cell, int member) in met.Index())
        {
            // The newcomer's own cell is not among the member's, and so has no share to take out of its level.
            int count = isUser ? seen.OfItems[member] : seen.OfUsers[member];
            Span<float> profile = profiles[cell], vector = profile[Profiles.VectorStart..];
            (profile[Profiles.LogCells], profile[Profiles.Level]) =
                (MathF.Log(count + 1), Other[member].Level);

            // A model keeps no vectors for its users, since they follow from the items'.
            IEnumerable<int> items =
                isUser || vectors.Width == 0 ? [member] : seen.Require("FoldInItem").PairsOf(member).SelectMany(pair => Enumerable.Repeat(pair.Item, pair.Cells));
            foreach (int item in items.Where(item => item < vectors.Count))
            {
                TensorPrimitives.Add(vector, vectors[item], vector);
            }

            Patterns.FromSum(vector, isUser ? 1 : count, vector);
        }

        RowTable sums = Profiles.SumOver(cells, profiles, _context);
        return Covariates.Of(first: 0, MemberTotals.Of(cells, _context), sums, model.OverallRate, attributes, _context);
    }
}
