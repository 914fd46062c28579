using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What the penalised solvers do with tables of parameters.</summary>
internal static class FactorTables
{
    /// <summary>The paper's start values: factors uniform in (0,1), and biases of 0.</summary>
    public static FactorTable Uniform(int count, int rank, Random random)
    {
        var table = new FactorTable(count, rank);
        foreach (ref float factor in table.Factors.AsSpan())
        {
            factor = Math.Max(random.NextSingle(), 1e-6f);
        }

        return table;
    }

    /// <summary>A copy whose rows are cut, or padded with zeros, to the given length.</summary>
    public static FactorTable Resize(FactorTable table, int rank)
    {
        var result = new FactorTable(table.Count, rank);
        Copy(table, result);
        return result;
    }

    /// <summary>Copies the biases, and as many factors of each row as both tables have.</summary>
    public static void Copy(FactorTable source, FactorTable target)
    {
        source.Biases.CopyTo(target.Biases, 0);
        int kept = Math.Min(source.Rank, target.Rank);
        for (int row = 0; row < source.Count; row++)
        {
            source[row][..kept].CopyTo(target[row]);
        }
    }

    /// <summary>The inner product of two rows, plus both biases.</summary>
    public static double Affinity(FactorTable users, int user, FactorTable items, int item) =>
        PortableDot.Of(users[user], items[item]) + users.Biases[user] + items.Biases[item];

    public static double SumOfSquares(FactorTable table, bool withBiases = true) =>
        PortableDot.Of(table.Factors, table.Factors) + (withBiases ? PortableDot.Of(table.Biases, table.Biases) : 0);
}
