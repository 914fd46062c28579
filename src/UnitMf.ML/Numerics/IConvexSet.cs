namespace UnitMf.ML.Numerics;

/// <summary>A closed convex set of vectors, known by its Euclidean projection.</summary>
internal interface IConvexSet
{
    /// <summary>Replaces the point with the nearest one in the set.</summary>
    static abstract void Project(Span<float> point);
}

/// <summary>The vectors with no negative coordinate.</summary>
internal readonly struct Orthant : IConvexSet
{
    public static void Project(Span<float> point)
    {
        foreach (ref float coordinate in point)
        {
            coordinate = float.MaxNative(coordinate, 0);
        }
    }
}
