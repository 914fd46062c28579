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
    public static Anchors Choose(Posterior pilot, int count)
    {
        FactorTable users = pilot.ExportUsers(pilot.Rank, SampleConstants.MostInKernel).Table;
        FactorTable items = pilot.ItemSide.Export(pilot.Rank, SampleConstants.MostSampled).Table;
        float[][] columns =
        [
            .. from item in Enumerable.Range(0, items.Count)
               select Enumerable.Range(0, users.Count)
                   .Select(user => (float)Gaussian.Cdf(FactorTables.Affinity(users, user, items, item))).ToArray(),
        ];
        int[] chosen = [.. FarthestFirst(columns).Take(count)];
        return new Anchors(RowTable.Of(
            pilot.Rank, count, (k, anchor) => k == 0 ? items.Biases[chosen[anchor]] : items[chosen[anchor]][k]));
    }

    public Side Apply(Side side, SolverContext context) => context.Width.Run(new Conversion(side, Weights, context));

    /// <summary>Yields, without end, the column that is farthest from the mean and from all that came before.</summary>
    private static IEnumerable<int> FarthestFirst(float[][] columns)
    {
        float[] last =
            [.. Enumerable.Range(0, columns[0].Length).Select(user => columns.Average(column => column[user]))];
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

    private sealed unsafe class Conversion(Side pilot, RowTable weights, SolverContext context) : IVectorized<Side>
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
            fixed (float* affinities = padded)
            {
                for (int anchor = 0; anchor < weights.Width; anchor += T.Count)
                {
                    // The residual of a value of 0 is the score, negated.
                    T affinity = T.Load(affinities + anchor) + pilot.Members[user].Offset;
                    (0f - ProbitRule.Evaluate(affinity, default).Residual).Store(affinities + anchor);
                }
            }

            Span<float> skills = padded[..weights.Width];
            float mean = SideKind.Emf.Users.Split(skills);
            foreach (ref float skill in skills)
            {
                skill = float.ClampNative(mean + (Stretch * skill), 0, 1);
            }
        }
    }
}
