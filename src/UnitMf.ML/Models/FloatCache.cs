namespace UnitMf.ML.Models;

/// <summary>A number for each index, worked out when it is first asked for. Threads may share it.</summary>
internal sealed class FloatCache(int count, Func<int, float> compute)
{
    private float[]? _values;

    public float this[int index]
    {
        get
        {
            // Threads that race here store the same value.
            float[] values = _values ?? LazyInitializer.EnsureInitialized(ref _values, CreateValues);
            return float.IsNaN(values[index]) ? values[index] = compute(index) : values[index];
        }
    }

    private float[] CreateValues() => [.. Enumerable.Repeat(float.NaN, count)];
}
