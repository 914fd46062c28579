namespace UnitMf.ML.Models;

/// <summary>What a solver fitted for one side: a row of factors and a bias for each user or item.</summary>
/// <param name="Rank">The factors in a row; 0 for a method that has none.</param>
/// <param name="Factors">The rows, end to end.</param>
/// <param name="Biases">One term for each row, added to the inner product; zeros for a method that has none.</param>
internal sealed record FactorTable(int Rank, float[] Factors, float[] Biases)
{
    public FactorTable(int count, int rank)
        : this(rank, new float[checked(count * rank)], new float[count])
    {
    }

    public int Count => Biases.Length;

    public Span<float> this[int index] => Factors.AsSpan(index * Rank, Rank);

    public FactorTable Append(FactorTable rows) =>
        new(Rank, [.. Factors, .. rows.Factors], [.. Biases, .. rows.Biases]);
}
