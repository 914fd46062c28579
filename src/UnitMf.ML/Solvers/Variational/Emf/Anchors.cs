using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.EmfStartConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Items whose scores under a fitted SMF differ most, so that the others lie between them. As a change, it turns SMF's
/// users into EMF's, whose skills are their scores for these items.
/// </summary>
/// <param name="Weights">For each of the users' features, what it adds to each anchor's affinity.</param>
internal sealed record Anchors(RowTable Weights) : ISideChange
{
    public static Anchors Choose(Posterior pilot, int count, VectorWidth width)
    {
        FactorTable users = pilot.ExportUsers(pilot.Rank, SampleConstants.MostInKernel).Table;
        FactorTable items = pilot.ItemSide.Export(pilot.Rank, SampleConstants.MostSampled).Table;
        float[][] columns = width.Run(new Scores(users, items));
        int[] chosen = [.. FarthestFirst(columns).Take(count)];
        return new Anchors(RowTable.Of(
            pilot.Rank, count, (k, anchor) => k == 0 ? items.Biases[chosen[anchor]] : items[chosen[anchor]][k]));
    }

    public Side Apply(Side side, SolverContext context) => context.Width.Run(new Conversion(side, Weights, context));

    /// <summary>Yields, without end, the column that is farthest from the mean and from all that came before.</summary>
    private static IEnumerable<int> FarthestFirst(float[][] columns)
    {
        float[] last = new float[columns[0].Length];
        Array.ForEach(columns, column => TensorPrimitives.MultiplyAdd(column, 1f / columns.Length, last, last));
        float[] distances = [.. columns.Select(_ => float.PositiveInfinity)];
        while (true)
        {
            int farthest = 0;
            for (int column = 0; column < columns.Length; column++)
            {
                distances[column] =
                    Math.Min(distances[column], TensorPrimitives.Distance<float>(columns[column], last));
                farthest = distances[column] > distances[farthest] ? column : farthest;
            }

            last = columns[farthest];
            yield return farthest;
        }
    }

    /// <summary>Turns the first inner products of a padded row into SMF's scores, in place.</summary>
    [MethodImpl(Hot.Loop)]
    private static unsafe void ToScores<T>(Span<float> padded, int count, float offset)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* products = padded)
        {
            for (int first = 0; first < count; first += T.Count)
            {
                // The residual of a value of 0 is the score, negated.
                (0f - ProbitRule.Evaluate(T.Load(products + first) + offset, default).Residual).Store(products + first);
            }
        }
    }

    /// <summary>Gives each item's scores for all the users.</summary>
    private sealed class Scores(FactorTable users, FactorTable items) : IVectorized<float[][]>
    {
        public float[][] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var byFactor = RowTable.Of(users.Rank, users.Count, (k, user) => users[user][k]);
            (float[] padded, float[][] columns) = (new float[byFactor.Stride], new float[items.Count][]);
            for (int item = 0; item < columns.Length; item++)
            {
                RowKernel<T>.Instance.Multiply(items[item], items.Rank, byFactor, padded);
                ToScores<T>(padded, users.Count, items.Biases[item]);
                columns[item] = padded[..users.Count];
            }

            return columns;
        }
    }

    private sealed class Conversion(Side pilot, RowTable weights, SolverContext context) : IVectorized<Side>
    {
        public Side Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var users = new Side(SideKind.Emf.Users, weights.Width, pilot.Covariates);
            users.ForEachBlock(context, block =>
            {
                float[] skills = new float[weights.Stride];
                for (int user = block.First; user < block.End; user++)
                {
                    GetSkills<T>(user, skills);
                    users.Write(user, skills.AsSpan(0, weights.Width));
                }
            });
            return users;
        }

        /// <summary>A user's scores for the anchors, pushed apart until even those lie inside the simplex.</summary>
        [MethodImpl(Hot.Loop)]
        private void GetSkills<T>(int user, Span<float> padded)
            where T : unmanaged, ILanes<T>
        {
            RowKernel<T>.Instance.Multiply(pilot.Features[user], pilot.Features.Stride, weights, padded);
            ToScores<T>(padded, weights.Width, pilot.Members[user].Offset);
            Span<float> skills = padded[..weights.Width];
            float mean = SideKind.Emf.Users.Split(skills);
            foreach (ref float skill in skills)
            {
                skill = float.ClampNative(mean + (Stretch * skill), 0, 1);
            }
        }
    }
}
