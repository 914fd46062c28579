using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>The vectors (w, β) that EMF allows a user: w ≥ 0, β ≥ 0, and β + w ≤ 1 in every skill.</summary>
internal readonly struct SkillSet : IConvexSet
{
    /// <summary>
    /// For a given β the nearest w is a clamp to [0, 1 − β]. The distance that remains has the slope
    /// β − b + Σ max(0, β + v − 1), which is convex and piecewise linear, so Newton's method ends on its root.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static void Project<T>(Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        Span<T> skills = points[..^1];
        T wanted = points[^1], bias = T.Min(wanted, 1f);
        for (float before = float.MaxValue; ;)
        {
            T room = default, capped = default;
            foreach (T skill in skills)
            {
                T isCapped = T.IfNegative(1f - skill - bias, 1f, 0f);
                (room, capped) = (T.MultiplyAdd(isCapped, 1f - skill, room), capped + isCapped);
            }

            // No lane's count ever rises, so all have settled once their sum has.
            float count = capped.Sum();
            if (count == 0 || count >= before)
            {
                break;
            }

            (bias, before) = (T.Min(bias, (wanted + room) / (1f + capped)), count);
        }

        points[^1] = bias = T.Max(bias, 0f);
        foreach (ref T skill in skills)
        {
            skill = T.Min(T.Max(skill, 0f), 1f - bias);
        }
    }
}
