namespace UnitMf.ML.Numerics;

/// <summary>The probability simplex: the vectors with no negative coordinate that sum to 1.</summary>
internal readonly struct Simplex : IConvexSet
{
    public static void Project<T>(Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        Span<float> point = stackalloc float[points.Length];
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int k = 0; k < point.Length; k++)
            {
                point[k] = points[k].Lane(lane);
            }

            Project(point);
            for (int k = 0; k < point.Length; k++)
            {
                points[k].Lane(lane) = point[k];
            }
        }
    }

    /// <summary>
    /// Lowers all coordinates by one level and cuts them off at 0. Michelot's iteration finds that level in a few
    /// passes, with no sorting: it is the same point as Wang and Carreira-Perpiñán's, whom the paper follows.
    /// </summary>
    public static void Project(Span<float> point)
    {
        // Measured from the top, so that the 1 is not lost beside huge coordinates.
        double top = float.MinValue;
        foreach (float coordinate in point)
        {
            top = double.MaxNative(top, coordinate);
        }

        double level = -1;
        for (int before = int.MaxValue; ;)
        {
            double sum = 0;
            int above = 0;
            foreach (float coordinate in point)
            {
                if (coordinate - top > level)
                {
                    sum += coordinate - top;
                    above++;
                }
            }

            if (above >= before)
            {
                break;
            }

            (level, before) = ((sum - 1) / above, above);
        }

        foreach (ref float coordinate in point)
        {
            coordinate = (float)double.MaxNative(coordinate - top - level, 0);
        }
    }
}

/// <summary>A closed convex set of vectors, known by its Euclidean projection.</summary>
internal interface IConvexSet
{
    /// <summary>Replaces the point in each lane with the nearest one in the set.</summary>
    static abstract void Project<T>(Span<T> points)
        where T : unmanaged, ILanes<T>;
}

/// <summary>The vectors with no negative coordinate.</summary>
internal readonly struct Orthant : IConvexSet
{
    public static void Project<T>(Span<T> points)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref T coordinate in points)
        {
            coordinate = T.Max(coordinate, 0f);
        }
    }
}
