using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.UpdateConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What an update can make of the cells that a model has learned from. It has their pairs and any records; the fitted
/// scores stand in for the values that it lacks.
/// </summary>
internal static class OldCells
{
    /// <summary>Whether an id has so few old cells that it pays to go through them, and the model has them.</summary>
    public static bool AreWorthReading(SideView side, MovingId id) =>
        side.State.Tried.HasPairs && !id.IsHeld && id.Index < side.Model.Count
        && side.CellCounts[id.Index]
            <= side.Beliefs.Rank * Math.Min(MostOldCells, OldCellsPerOutcome * id.Values.Count);

    /// <summary>
    /// Gives an open id the covariance that its old cells leave of the prior. New outcomes then move it where those
    /// cells have said least.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void RestoreCovariance(SideView side, MovingId id)
    {
        (NormalVector parameters, TriedPairs tried) = (id.Parameters!, side.State.Tried);
        float[] prior = [.. side.Population.Regression!.Covariance];
        TensorPrimitives.Divide(prior, id.Reliability, prior);
        parameters.SetCovariance(prior);

        Span<float> features = stackalloc float[parameters.Mean.Length];
        TriedPair[] pairs = side.IsUsers
            ? tried.PairsOf(id.Index)
            : [.. tried.UsersOf(id.Index).Order().Select(user => tried.Find(user, id.Index) with { Item = user })];
        foreach (TriedPair pair in pairs)
        {
            double affinity = side.Other.ReadFeatures(pair.Item, features) + PortableDot.Of(features, parameters.Mean);
            (_, double curvature) = Weigh(side, id, pair.Item, pair, affinity);
            double variance = parameters.Project(features);
            parameters.Absorb(step: 0, Math.Min(curvature / (1 + (curvature * variance)), MostExplained / variance));
        }
    }

    /// <summary>
    /// Lets ids answer their partners' moves. Where both ids of an old cell have moved, each took the other to stand
    /// still, and so they may together have left the cell behind. One Newton step for each side mends most of that.
    /// </summary>
    public static void Reconcile(
        SideView users, IEnumerable<MovingId> movedUsers, IReadOnlyDictionary<int, MovingId> movedItems, SideKind kind)
    {
        (MovingId User, MovingId Item, TriedPair Pair)[] shared =
        [
            .. from user in movedUsers
               where AreWorthReading(users, user)
               from pair in users.State.Tried.PairsOf(user.Index)
               where movedItems.ContainsKey(pair.Item)
               select (user, movedItems[pair.Item], pair),
        ];
        Answer(users, shared, kind);
        Answer(users.Other, Array.ConvertAll(shared, cell => (cell.Item, cell.User, cell.Pair)), kind);
    }

    /// <summary>Pushes each id by how far its partners' moves have changed the gradient of its old cells.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Answer(SideView side, (MovingId Id, MovingId Partner, TriedPair Pair)[] cells, SideKind kind)
    {
        int rank = side.Beliefs.Rank;
        Span<float> before = stackalloc float[rank], fitted = stackalloc float[rank];
        Dictionary<MovingId, float[]> gradients = [];
        foreach ((MovingId id, MovingId partner, TriedPair pair) in cells)
        {
            side.Layout.Read(side.Model.Table, id.Index, fitted);
            float offset = side.Other.ReadFeatures(partner.Index, before);
            double affinity = offset + PortableDot.Of(before, fitted);
            (double weight, _) = Weigh(side, id, partner.Index, pair, affinity);

            // A residual is the value less the score.
            float value = pair.HasRecord ? (float)pair.Rate : -kind.Evaluate((float)affinity, value: 0).Residual.Sum();
            float[] mean = id.Parameters!.Mean;
            float[] gradient = CollectionsMarshal.GetValueRefOrAddDefault(gradients, id, out _) ??= new float[rank];
            Add(partner.Features, partner.Offset, weight);
            Add(before, offset, -weight);

            void Add(ReadOnlySpan<float> features, float level, double times)
            {
                float slope = kind.Evaluate((float)(level + PortableDot.Of(features, mean)), value).Slope.Sum();
                TensorPrimitives.MultiplyAdd(features, (float)(times * slope), gradient, gradient);
            }
        }

        foreach ((MovingId id, float[] gradient) in gradients)
        {
            id.Push(gradient);
        }
    }

    /// <summary>An old pair's weight and curvature for one id, less what the partner's uncertainty costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Weight, double Curvature) Weigh(
        SideView side, MovingId id, int partner, TriedPair pair, double affinity)
    {
        (Beliefs beliefs, IdPosterior other) = (side.Beliefs, side.Other.Population[partner]);
        double weight = (double)id.Reliability * other.Reliability
            * (pair.HasRecord ? beliefs.OwnParts!.WeightOf(pair, beliefs.Noise) : pair.Cells / beliefs.Noise.Typical);
        (double slope, double noiseShape) = side.Family.ResponseAt(affinity);
        double perWeight = slope * slope / noiseShape;
        weight /= 1 + (weight * perWeight * other.Spread);
        return (weight, weight * perWeight);
    }
}
