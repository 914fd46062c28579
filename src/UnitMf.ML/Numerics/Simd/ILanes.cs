using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace UnitMf.ML.Numerics;

/// <summary>
/// A vector of floats of some width. A kernel written once against this interface is compiled for each width, at no
/// cost. (.NET keeps its own such interface internal, and <c>Vector&lt;T&gt;</c> stops at 256 bits by default.)
/// </summary>
/// <remarks>
/// A quad is four neighbouring lanes. <see cref="OneLane"/> has none, so code that shuffles quads has a path for it.
/// </remarks>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    /// <summary>The number of floats in one vector; it divides <see cref="VectorWidths.MaxLanes"/>.</summary>
    static abstract int Count { get; }

    /// <summary>Puts the value in every lane.</summary>
    static abstract implicit operator TSelf(float value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf Load(float* source);

    /// <summary>Loads each quad from a stride past the one before.</summary>
    static abstract TSelf LoadQuads(float* source, nint stride);

    /// <summary>Drops a vector's first quad, and appends the first quad of another.</summary>
    static abstract TSelf SlideQuads(TSelf value, TSelf following);

    /// <summary>Turns each quad (a, b, c, d) into (b, c, d, a).</summary>
    static abstract TSelf TurnQuads(TSelf value);

    /// <summary>Turns each pair of quads (a, b, c, d) and (w, x, y, z) into (a, w, b, x) and (c, y, d, z).</summary>
    static abstract (TSelf Low, TSelf High) Zip(TSelf left, TSelf right);

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>As above, with one float for every lane. From a pointer that is one instruction, not three.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, float* right, TSelf addend);

    /// <summary>The lesser of two values, neither of them NaN.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The greater of two values, neither of them NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>The float whose exponent field is the low bits of the value's own representation.</summary>
    static abstract TSelf LowBitsToExponent(TSelf value);

    /// <summary>
    /// eˣ for x from −87 to 87, to a few units in the last place. The runtime's own works in double precision, and
    /// would be the slowest part of a link.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual TSelf Exp(TSelf x)
    {
        // Adding 1.5 × 2²³ rounds to a whole number n and leaves it in the low bits, here with the exponent's bias.
        const float Shifter = 12_582_912 + 127, Log2High = 0.693359375f, Log2Low = -2.12194440e-4f;
        TSelf shifted = TSelf.MultiplyAdd(x, 1.44269504f, Shifter), n = shifted - Shifter;
        TSelf rest = TSelf.MultiplyAdd(n, -Log2Low, TSelf.MultiplyAdd(n, -Log2High, x));

        TSelf series = TSelf.MultiplyAdd(rest, 1f / 720, 1f / 120);
        series = TSelf.MultiplyAdd(series, rest, 1f / 24);
        series = TSelf.MultiplyAdd(series, rest, 1f / 6);
        series = TSelf.MultiplyAdd(series, rest, 1f / 2);
        series = TSelf.MultiplyAdd(series, rest, 1f);
        return TSelf.MultiplyAdd(series, rest, 1f) * TSelf.LowBitsToExponent(shifted);
    }

    /// <summary>Chooses, lane by lane, by whether <paramref name="test"/> is below zero.</summary>
    static abstract TSelf IfNegative(TSelf test, TSelf then, TSelf otherwise);

    void Store(float* destination);

    /// <summary>The sum of the quads: the cheaper half of <see cref="Sum"/>.</summary>
    Vector128<float> SumQuads();

    float Sum();
}
