using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>The vectors (w, β) that EMF allows a user: w ≥ 0, β ≥ 0, and β + w ≤ 1 in every skill.</summary>
internal readonly struct SkillSet : IConvexSet
{
    /// <summary>
    /// For a given β the nearest w is a clamp to [0, 1 − β]. The distance that remains has the slope
    /// β − b + Σ max(0, β + v − 1), which is convex and piecewise linear, so Newton's method ends on its root.
    /// </summary>
    public static void Project(Span<float> point)
    {
        Span<float> skills = point[..^1];
        float wanted = point[^1], bias = Math.Min(wanted, 1);
        for (int before = int.MaxValue; bias > 0;)
        {
            float room = 0;
            int capped = 0;
            foreach (float skill in skills)
            {
                if (bias + skill > 1)
                {
                    room += 1 - skill;
                    capped++;
                }
            }

            if (capped == 0 || capped >= before)
            {
                break;
            }

            (bias, before) = (Math.Min(bias, (wanted + room) / (1 + capped)), capped);
        }

        point[^1] = bias = Math.Max(bias, 0);
        foreach (ref float skill in skills)
        {
            skill = float.ClampNative(skill, 0, 1 - bias);
        }
    }
}
