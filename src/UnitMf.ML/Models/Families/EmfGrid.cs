using System.Numerics.Tensors;

namespace UnitMf.ML.Models;

/// <summary>
/// Rounds EMF's parameters to multiples of 2⁻²⁴. On that grid the constraints hold exactly and β + w·z has no rounding
/// error in double precision, so a score cannot leave [0,1] even by its last bit. A user whose skills are all small
/// gets a grid that is finer by a power of two, so that rare rates keep their digits.
/// </summary>
internal static class EmfGrid
{
    private const float Steps = 1 << 24, LeastSkill = 1f / Steps;

    /// <summary>Rounds users that meet the constraints up to rounding error, in place.</summary>
    public static void SnapUsers(FactorTable users)
    {
        for (int user = 0; user < users.Count; user++)
        {
            users.Biases[user] = SnapUser(users[user], users.Biases[user]);
        }
    }

    /// <summary>Rounds items that meet the constraints up to rounding error, in place.</summary>
    public static void SnapItems(FactorTable items)
    {
        for (int item = 0; item < items.Count; item++)
        {
            SnapItem(items[item]);
        }
    }

    /// <summary>Rounds one user's skills in place, and returns their rounded bias.</summary>
    public static float SnapUser(Span<float> skills, float bias)
    {
        float highest = bias + TensorPrimitives.Max<float>(skills);
        float steps = MathF.ScaleB(Steps, -1 - MathF.ILogB(float.ClampNative(highest, LeastSkill, 0.5f)));
        bias = Snap(bias, ceiling: 1, steps);
        foreach (ref float skill in skills)
        {
            skill = Snap(skill, ceiling: 1 - bias, steps);
        }

        return bias;
    }

    public static void SnapItem(Span<float> weights)
    {
        double shortfall = 1;
        foreach (ref float weight in weights)
        {
            weight = Snap(weight, ceiling: 1, Steps);
            shortfall -= weight;
        }

        weights[TensorPrimitives.IndexOfMax<float>(weights)] += (float)shortfall;
    }

    private static float Snap(float value, float ceiling, float steps) =>
        float.ClampNative(MathF.Round(value * steps) / steps, 0, ceiling);
}
