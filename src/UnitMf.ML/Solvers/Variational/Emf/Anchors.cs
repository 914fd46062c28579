using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Items whose scores under a fitted SMF differ most, so that the others lie between them.</summary>
internal sealed unsafe class Anchors
{
    private const int MostUsers = 256;
    private const int MostItems = 2048;
    private const float Stretch = 1.5f;

    private readonly Side _users;
    private readonly int _count;

    /// <summary>For each of the users' features, what it adds to each anchor's affinity; padded.</summary>
    private readonly float[] _weights;

    public Anchors(Side users, Side items, int count)
    {
        _users = users;
        _count = count;
        _weights = new float[users.Rank * VectorWidths.Pad(count)];

        int[] panel = Sample(users.Count, MostUsers), candidates = Sample(items.Count, MostItems);
        float[][] columns = [.. candidates.Select(item => Array.ConvertAll(panel, user => Score(user, item)))];
        foreach ((int anchor, int candidate) in FarthestFirst(columns).Take(count).Index())
        {
            int item = candidates[candidate];
            for (int k = 0; k < users.Rank; k++)
            {
                _weights[(k * VectorWidths.Pad(count)) + anchor] =
                    k == 0 ? items.Members[item].Offset : items.FeaturesOf(item)[k];
            }
        }

        float Score(int user, int item) => (float)Gaussian.Cdf(
            PortableDot.Of(users.FeaturesOf(user)[1..], items.FeaturesOf(item)[1..])
            + users.Members[user].Offset + items.Members[item].Offset);
    }

    /// <summary>The mean and covariance of a sample of users' skills, with some variance added to each skill.</summary>
    public Prior SkillPrior(double addedVariance)
    {
        float[] skills = new float[VectorWidths.Pad(_count)];
        Matrix<double> sample = CreateMatrix.DenseOfRows(Sample(_users.Count, 8 * MostUsers).Select(user =>
        {
            GetSkills<OneLane>(user, skills);
            return Array.ConvertAll(skills[.._count], skill => (double)skill);
        }).ToArray());
        Vector<double> mean = sample.ColumnSums() / sample.RowCount;
        Matrix<double> covariance =
            (sample.TransposeThisAndMultiply(sample) / sample.RowCount) - mean.OuterProduct(mean);
        return new Prior(mean, covariance + (Symmetric.Identity(_count) * addedVariance));
    }

    public void WriteSkills<T>(Side target, Block block)
        where T : unmanaged, ILanes<T>
    {
        float[] skills = new float[VectorWidths.Pad(_count)];
        for (int user = block.First; user < block.End; user++)
        {
            GetSkills<T>(user, skills);
            target.Write<SkillRule>(user, skills.AsSpan(0, _count));
        }
    }

    private static int[] Sample(int count, int most) =>
        [.. Enumerable.Range(0, Math.Min(count, most))
            .Select(index => (int)((long)index * count / Math.Min(count, most)))];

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

    /// <summary>A user's scores for the anchors, pushed apart until even the anchors lie inside the simplex.</summary>
    [MethodImpl(Hot.Loop)]
    private void GetSkills<T>(int user, Span<float> skills)
        where T : unmanaged, ILanes<T>
    {
        RowKernel.Multiply<T>(_users.FeaturesOf(user), _users.Stride, _weights, skills, skills.Length);
        fixed (float* affinities = skills)
        {
            for (int anchor = 0; anchor < _count; anchor += T.Count)
            {
                // The residual of a value of 0 is the score, negated.
                T affinity = T.Load(affinities + anchor) + _users.Members[user].Offset;
                (0f - ProbitRule.Evaluate(affinity, default).Residual).Store(affinities + anchor);
            }
        }

        float mean = SkillRule.Split(OneLane.Cast(skills[.._count])).Sum();
        foreach (ref float skill in skills[.._count])
        {
            skill = float.ClampNative(mean + (Stretch * skill), 0, 1);
        }
    }
}
