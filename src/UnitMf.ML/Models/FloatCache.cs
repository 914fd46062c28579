namespace UnitMf.ML.Models;

/// <summary>A number for each index, worked out when it is first asked for. Threads may share it.</summary>
/// <remarks>Its memory comes a page at a time, so an updated model's first answer does not pay for all ids.</remarks>
internal sealed class FloatCache(int count, Func<int, float> compute)
{
    private const int PageBits = 10, PageSize = 1 << PageBits;

    private float[]?[]? _pages;

    public float this[int index]
    {
        get
        {
            // Threads that race here work out the same value, and at worst one of them does so in vain.
            float[]?[] pages = _pages ??= new float[(count >> PageBits) + 1][];
            if (Volatile.Read(ref pages[index >> PageBits]) is not { } page)
            {
                page = new float[Math.Min(count, PageSize)];
                Array.Fill(page, float.NaN);
                Volatile.Write(ref pages[index >> PageBits], page);
            }

            ref float value = ref page[index & (PageSize - 1)];
            return float.IsNaN(value) ? value = compute(index) : value;
        }
    }
}
