using System.Globalization;
using System.Numerics.Tensors;

namespace UnitMf.ML.ClusterSample;

/// <summary>Writes synthetic rates, from a few hidden factors, as CSV.</summary>
internal static class SyntheticCells
{
    /// <summary>Returns the file's path.</summary>
    public static string Write(DirectoryInfo folder, int users, int cellsPerUser, int items, int factors = 4)
    {
        var random = new Random(1);
        float[][] needs = [.. Enumerable.Range(0, items).Select(_ => Draw())];
        string path = Path.Combine(folder.FullName, "cells.csv");
        using var file = new StreamWriter(path);
        file.WriteLine("User,Item,Label,Trials");
        for (int user = 0; user < users; user++)
        {
            float[] skills = Draw();
            for (int cell = 0; cell < cellsPerUser; cell++)
            {
                (int item, int trials) = (random.Next(items), random.Next(5, 50));
                double affinity =
                    skills[0] + needs[item][0] + TensorPrimitives.Dot(skills.AsSpan(1), needs[item].AsSpan(1));
                double luck = 6 * (random.NextDouble() - 0.5) / Math.Sqrt(trials);
                double rate = 1 / (1 + Math.Exp(-affinity - luck));
                file.WriteLine(string.Create(CultureInfo.InvariantCulture, $"u{user},i{item},{rate:F3},{trials}"));
            }
        }

        return path;

        float[] Draw() => [.. Enumerable.Range(0, factors).Select(_ => (2 * random.NextSingle()) - 1)];
    }
}
