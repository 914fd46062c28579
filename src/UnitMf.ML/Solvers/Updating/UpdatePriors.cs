using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.UpdateConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What it says of an id, apart from its values, which pairs it has newly tried. Training regressed each side's prior
/// mean on such <see cref="Covariates"/>: a newcomer starts from that regression, and a trained id follows it.
/// </summary>
/// <param name="side">The side.</param>
/// <param name="attributes">Its newcomers' attributes, if any.</param>
/// <param name="usePatterns">Whether pairs say anything.</param>
internal sealed class UpdatePriors(SideView side, MemberAttributes? attributes, bool usePatterns)
{
    private readonly Dictionary<int, float[]> _profiles = [];

    /// <summary>Null if the model lacks slopes (format version 1), or the pairs behind an item's pattern.</summary>
    private readonly PriorRegression? _regression =
        usePatterns && (side.IsUsers || side.State.Tried.HasPairs || side.Beliefs.PatternVectors?.Width == 0)
            ? side.Population.Regression
            : null;

    /// <summary>Notes that an id has tried a partner for the first time.</summary>
    public void Meet(MovingId id, int partner, double trials)
    {
        // An id that came after training may have a far wider prior than the regression's, and would overshoot. Among
        // separate groups a pattern mostly says which group an id is of, and a pair across them does not change that.
        bool follows = id.Index >= side.Model.Count
            || (id.Index < side.Model.TrainedCount && !id.IsHeld && side.Beliefs.Groups is null);
        if (_regression is not null && follows && partner < side.Other.Model.Count)
        {
            ref float[]? profile = ref CollectionsMarshal.GetValueRefOrAddDefault(_profiles, partner, out _);
            profile ??= ProfileOf(partner);
            id.ProfileSum ??= new float[profile.Length];
            TensorPrimitives.Add(id.ProfileSum, profile, id.ProfileSum);
            id.Met = (id.Met.Count + 1, id.Met.Trials + trials);
        }
    }

    /// <summary>
    /// Gives a newcomer its prior. Cells that are far fewer than a trained id had say that it is new, and not what it
    /// is like; then the prior leans toward that of an id with no cell.
    /// </summary>
    public void Start(MovingId id)
    {
        (int newcomer, float[] mean) = (id.Index - side.Model.Count, id.Parameters!.Mean);
        AttributeModel? described = attributes?.Describes(newcomer) == true ? side.Model.Attributes : null;
        (described?.Predict(attributes!, newcomer) ?? side.Population.Mean).CopyTo(mean.AsSpan());
        float[] covariance = described?.Covariance ?? side.Population.Covariance;
        if (id.ProfileSum is not null && _regression is (_, CovariateScale[] scales, float[] slopes, _, float widening))
        {
            Span<float> covariates = stackalloc float[slopes.Length / mean.Length];
            Covariates.Write(covariates, id.ProfileSum, id.Met.Count, id.Met.Trials);
            Covariates.StandardiseOne(covariates, scales, id.Met.Count);
            if (described is not null)
            {
                attributes!.Encode(newcomer, covariates[(1 + scales.Length)..]);
            }

            float share = (float)Math.Min(1, id.Met.Count / Math.Exp(scales[0].Mean - (FewCells / scales[0].Factor)));
            TensorPrimitives.Multiply(mean, 1 - share, mean);
            AddColumns(slopes, covariates, share, mean);
            float[] blend = new float[covariance.Length];
            TensorPrimitives.Multiply(_regression.Covariance, described is null ? widening : 1, blend);
            TensorPrimitives.Lerp(covariance, blend, share, blend);
            covariance = blend;
        }

        id.Parameters.SetCovariance(covariance);
    }

    /// <summary>Moves a trained id as far as its new partners move its pattern, and with that its prior mean.</summary>
    /// <param name="id">An open id.</param>
    /// <param name="pulls">The prior's precision times the slopes of the pattern, column by column.</param>
    public void Follow(MovingId id, float[] pulls)
    {
        if (id.ProfileSum is null || pulls is [])
        {
            return;
        }

        // A pattern is a sum of vectors over √cells. Only what sets the new vectors apart from the usual one counts:
        // that everybody's cells grow says nothing.
        CovariateScale[] scales = _regression!.Scales;
        double usualRoot = Math.Exp((scales[0].Mean / 2) + (1 / (8.0 * scales[0].Factor * scales[0].Factor)));
        Span<float> change = id.ProfileSum.AsSpan(Profiles.VectorStart);
        Span<float> gradient = stackalloc float[id.Features.Length];
        for (int column = 0; column < change.Length; column++)
        {
            CovariateScale scale = scales[Covariates.PatternStart - 1 + column];
            change[column] = (float)(change[column] - (id.Met.Count * scale.Mean / usualRoot)) * scale.Factor;
        }

        float root = MathF.Sqrt((float)side.CellCounts[id.Index] + id.Met.Count);
        AddColumns(pulls, change, id.Reliability / root, gradient);
        id.Push(gradient);
    }

    /// <summary>Adds scale × matrix × weights to a vector, for a matrix that is stored column by column.</summary>
    private static void AddColumns(float[] matrix, ReadOnlySpan<float> weights, float scale, Span<float> sum)
    {
        for (int column = 0; column < weights.Length; column++)
        {
            ReadOnlySpan<float> entries = matrix.AsSpan(column * sum.Length, sum.Length);
            TensorPrimitives.MultiplyAdd(entries, scale * weights[column], sum, sum);
        }
    }

    /// <summary>The new cell is not among the partner's, and so has no share to take out of its level.</summary>
    private float[] ProfileOf(int partner)
    {
        (RowTable vectors, int cells) = (side.Beliefs.PatternVectors!, side.Other.CellCounts[partner]);
        float[] profile = new float[Profiles.VectorStart + vectors.Width];
        profile[Profiles.LogCells] = MathF.Log(cells + 1f);
        profile[Profiles.Level] = side.Other.Population[partner].Level;

        // A model keeps no vectors for its users, since they follow from the items'.
        Span<float> vector = profile.AsSpan(Profiles.VectorStart);
        TriedPair[] pairs =
            side.IsUsers || vectors.Width == 0 ? [new(partner, Cells: 1)] : side.State.Tried.PairsOf(partner);
        foreach ((int item, int count, _, _) in pairs)
        {
            if (item < vectors.Count)
            {
                TensorPrimitives.MultiplyAdd(vectors[item], count, vector, vector);
            }
        }

        Patterns.FromSum(vector, side.IsUsers ? 1 : cells, vector);
        return profile;
    }
}
