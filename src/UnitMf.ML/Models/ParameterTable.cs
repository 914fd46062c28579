using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>
/// The factors and biases of one side of a model: a solver's table, under the rows that updates have changed or added.
/// </summary>
internal sealed class ParameterTable
{
    private readonly FactorTable _fitted;

    /// <summary>Each row has the factors, and then the bias.</summary>
    private readonly PagedArray<float[]> _changed;

    /// <param name="fitted">A table that nobody will write to again.</param>
    public ParameterTable(FactorTable fitted)
        : this(fitted, PagedArray<float[]>.Empty, fitted.Count)
    {
    }

    private ParameterTable(FactorTable fitted, PagedArray<float[]> changed, int count) =>
        (_fitted, _changed, Count) = (fitted, changed, count);

    public int Count { get; }

    public int Rank => _fitted.Rank;

    /// <summary>An id's factors.</summary>
    public ReadOnlySpan<float> this[int index] => _changed[index] is { } row ? row.AsSpan(..^1) : _fitted[index];

    public float BiasOf(int index) => _changed[index] is { } row ? row[^1] : _fitted.Biases[index];

    /// <summary>A copy with some rows replaced or added, each given as its factors and then its bias.</summary>
    /// <param name="rows">The rows, among which must be all that are new.</param>
    /// <param name="count">The number of rows in the result.</param>
    public ParameterTable With(IEnumerable<(int Index, float[] Row)> rows, int count) =>
        new(_fitted, _changed.With(rows), count);
}
