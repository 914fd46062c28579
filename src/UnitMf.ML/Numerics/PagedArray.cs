namespace UnitMf.ML.Numerics;

/// <summary>
/// An endless array that never changes, in which every element starts as the default. A changed copy shares all pages
/// but those that it writes to, so its cost follows the changes.
/// </summary>
internal sealed class PagedArray<T>
{
    /// <summary>A page has 2⁶ elements, and a volume as many pages.</summary>
    private const int Bits = 6, Size = 1 << Bits, Mask = Size - 1;

    private readonly T[]?[]?[] _volumes;

    private PagedArray(T[]?[]?[] volumes) => _volumes = volumes;

    public static PagedArray<T> Empty { get; } = new([]);

    /// <summary>Whether no element was ever set.</summary>
    public bool IsEmpty => _volumes.Length == 0;

    public T? this[int index] => PageOf(index) is { } page ? page[index & Mask] : default;

    /// <summary>A copy with some elements set. Of two changes to one element, the later holds.</summary>
    public PagedArray<T> With(IEnumerable<(int Index, T Value)> changes)
    {
        List<T[]?[]?> volumes = [.. _volumes];
        foreach ((int index, T value) in changes)
        {
            int number = index >> (2 * Bits);
            while (volumes.Count <= number)
            {
                volumes.Add(null);
            }

            T[]?[] volume = volumes[number] = Unshare(volumes[number], VolumeOf(index));
            ref T[]? page = ref volume[(index >> Bits) & Mask];
            page = Unshare(page, PageOf(index));
            page[index & Mask] = value;
        }

        return new([.. volumes]);
    }

    /// <summary>An array that may be written to: a copy if it is still the original, and a new one for none.</summary>
    private static TElement[] Unshare<TElement>(TElement[]? array, TElement[]? original) =>
        array is null ? new TElement[Size] : array == original ? [.. array] : array;

    private T[]?[]? VolumeOf(int index) => index >> (2 * Bits) < _volumes.Length ? _volumes[index >> (2 * Bits)] : null;

    private T[]? PageOf(int index) => VolumeOf(index)?[(index >> Bits) & Mask];
}
