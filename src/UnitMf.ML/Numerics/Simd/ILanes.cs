namespace UnitMf.ML.Numerics.Simd;

/// <summary>
/// A vector of floats of some width. A kernel written once against this interface is compiled for each width, at no
/// cost. (.NET keeps its own such interface internal, and <c>Vector&lt;T&gt;</c> stops at 256 bits by default.)
/// </summary>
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

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>The lesser of two values, neither of them NaN.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The greater of two values, neither of them NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Sqrt(TSelf value);

    static abstract TSelf Exp(TSelf value);

    /// <summary>Chooses, lane by lane, by whether <paramref name="test"/> is below zero.</summary>
    static abstract TSelf IfNegative(TSelf test, TSelf then, TSelf otherwise);

    void Store(float* destination);

    float Sum();
}
