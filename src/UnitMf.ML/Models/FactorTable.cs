using System.Text.Json.Serialization;

namespace UnitMf.ML.Models;

/// <summary>What a solver fitted for one side: a row of factors and a bias for each user or item.</summary>
/// <param name="Rank">The factors in a row; 0 for a method that has none.</param>
/// <param name="Factors">The rows, end to end.</param>
/// <param name="Biases">One term for each row, added to the inner product; zeros for a method that has none.</param>
[method: JsonConstructor]
internal sealed record FactorTable(int Rank, float[] Factors, float[] Biases)
{
    /// <summary>The most factors on one side, since they are one .NET array.</summary>
    private const int MaxFactors = 2_000_000_000;

    public FactorTable(int count, int rank)
        : this(rank, new float[checked(count * rank)], new float[count])
    {
    }

    public int Count => Biases.Length;

    public Span<float> this[int index] => Factors.AsSpan(index * Rank, Rank);

    /// <summary>Throws if a table of this size cannot exist.</summary>
    public static void CheckSize(int count, int rank)
    {
        if ((long)count * rank > MaxFactors)
        {
            throw new ArgumentException(
                $"{count} users or items at rank {rank} need more than the limit of {MaxFactors} factors. " +
                "Set a lower Rank, or filter out the ids with the fewest cells.");
        }
    }

    public FactorTable Append(FactorTable rows) =>
        new(Rank, [.. Factors, .. rows.Factors], [.. Biases, .. rows.Biases]);
}
