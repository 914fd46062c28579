using UnitMf.ML.Cells;

namespace UnitMf.ML.Tests.Solvers.Penalized;

/// <summary>One cell of a synthetic matrix.</summary>
internal sealed record Rate(int User, int Item, float Label, float Weight = 1);

/// <summary>Synthetic matrices that follow a method's own model exactly.</summary>
internal static class Planted
{
    public const int Rank = 3;

    /// <summary>Every cell of the matrix, in random order.</summary>
    public static Rate[] From(string method, int users, int items)
    {
        var random = new Random(7);
        bool nonNegative = method is "EMF" or "NMF" or "BMF";
        double scale = method switch { "MF" => 0.28, "Biases" => 0.25, "EMF" => 0.8, _ => nonNegative ? 0.57 : 1 };
        double[][] w = Rows(users), z = Rows(items);
        if (method == "EMF")
        {
            // Each item leans on one skill, and β stays within the 0.2 that the skills leave.
            z = [.. z.Select(row => row.Select(x => Math.Pow(x, 3) / row[..Rank].Sum(y => Math.Pow(y, 3))).ToArray())];
        }

        Formula formula = Method.Named(method).Formula;
        double biasScale = method switch { "EMF" => 0.25, "MF" => 0.4, _ => 1 };
        Rate[] cells =
        [
            .. from user in Enumerable.Range(0, users)
               from item in Enumerable.Range(0, items)
               let product = Enumerable.Range(0, Rank).Sum(k => w[user][k] * z[item][k])
               let value = formula(product, biasScale * w[user][Rank], biasScale * z[item][Rank], 0.5)
               select new Rate(user, item, (float)value),
        ];
        Assert.All(cells, cell => Assert.InRange(cell.Label, 0, 1));
        random.Shuffle(cells);
        return cells;

        double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => Row())];

        // The factors, and then a bias.
        double[] Row() =>
            [.. Enumerable.Range(0, Rank + 1).Select(_ => scale * (nonNegative ? random.NextDouble() : Signed()))];

        double Signed() => (2 * random.NextDouble()) - 1;
    }

    /// <summary>The same cells, with uniform noise and random weights.</summary>
    public static Rate[] Disturb(IEnumerable<Rate> cells, double noise)
    {
        var random = new Random(11);
        return
        [
            .. cells.Select(cell => cell with
            {
                Label = (float)Math.Clamp(cell.Label + (noise * ((2 * random.NextDouble()) - 1)), 0, 1),
                Weight = random.Next(1, 4),
            }),
        ];
    }

    public static SparseMatrix ToMatrix(IEnumerable<Rate> cells)
    {
        var buffer = new CellBuffer(hasTrials: false, hasWeights: true);
        int users = 0, items = 0;
        foreach (Rate cell in cells)
        {
            buffer.Add(cell.User, cell.Item, cell.Label, weight: cell.Weight);
            (users, items) = (Math.Max(users, cell.User + 1), Math.Max(items, cell.Item + 1));
        }

        return buffer.ToMatrix(users, items);
    }
}
