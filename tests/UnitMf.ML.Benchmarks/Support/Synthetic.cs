using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Microsoft.ML.Data;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>Seeded synthetic matrices: a probit model of rank 8, with noise in the affinity.</summary>
internal static class Synthetic
{
    private const int Rank = 8, TestUsers = 20_000;

    public static CellSet Create(int userCount, int cellsPerUser, int itemCount, bool withTrials = false)
    {
        var random = new Random(1);
        float[][] items = [.. Enumerable.Range(0, itemCount).Select(_ => Draw())];
        var train = new Cell[userCount * cellsPerUser];
        var test = new Cell[Math.Min(userCount, TestUsers)];
        for (int user = 0; user < userCount; user++)
        {
            float[] factors = Draw();
            foreach (ref Cell cell in train.AsSpan(user * cellsPerUser, cellsPerUser))
            {
                cell = Observe(user, factors);
            }

            if (user < test.Length)
            {
                test[user] = Observe(user, factors);
            }
        }

        return new CellSet(train, test, userCount, itemCount);

        float[] Draw() => [.. Enumerable.Range(0, Rank).Select(_ => (1.5f * random.NextSingle()) - 0.75f)];

        Cell Observe(int user, float[] factors)
        {
            int item = random.Next(itemCount);
            double affinity = factors[0] + items[item][0]
                + TensorPrimitives.Dot(factors.AsSpan(1), items[item].AsSpan(1));
            float value = (float)Normal.CDF(0, 1, affinity + random.NextDouble() - 0.5);
            return new Cell(user, item, value, withTrials ? random.Next(5, 50) : 0);
        }
    }

    /// <summary>Attributes of pure noise: two numbers, two categories, a boolean, tags and a vector.</summary>
    public static IDataView Attributes(string idColumn, IEnumerable<string> ids, int seed)
    {
        var random = new Random(seed + 1000);
        var schema = SchemaDefinition.Create(typeof(Noise));
        schema[nameof(Noise.Id)].ColumnName = idColumn;
        Noise[] rows =
        [
            .. ids.Select(id => new Noise(
                id,
                random.NextSingle(),
                random.Next(5),
                $"team{random.Next(4)}",
                $"school{random.Next(20)}",
                random.Next(2) == 0,
                $"tool{random.Next(30)}|tool{random.Next(30)}",
                [.. Enumerable.Range(0, 16).Select(_ => random.NextSingle())])),
        ];
        return new MLContext().Data.LoadFromEnumerable(rows, schema);
    }

    private sealed record Noise(
        string Id, float Age, int Grade, string Team, string School, bool Remote, string Tools, float[] Embedding);
}
