using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace UnitMf.ML.Numerics;

/// <summary>A 256-bit vector of floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes256(Vector256<float> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<float> _lanes = lanes;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes256(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left._lanes + right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left._lanes - right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left._lanes * right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left._lanes / right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadQuads(float* source, nint stride) =>
        new(Vector256.Create(Vector128.Load(source), Vector128.Load(source + stride)));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 SlideQuads(Lanes256 value, Lanes256 following) => new(Avx.IsSupported
        ? Avx.Permute2x128(value._lanes, following._lanes, 0x21)
        : Vector256.Create(value._lanes.GetUpper(), following._lanes.GetLower()));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 TurnQuads(Lanes256 value) =>
        new(Vector256.Shuffle(value._lanes, Vector256.Create(1, 2, 3, 0, 5, 6, 7, 4)));

    [MethodImpl(AggressiveInlining)]
    public static (Lanes256 Low, Lanes256 High) Zip(Lanes256 left, Lanes256 right)
    {
        (Vector256<float> low, Vector256<float> high) = Zip(left._lanes, right._lanes);
        return (new(low), new(high));
    }

    /// <inheritdoc cref="Lanes128.Zip(Vector128{float}, Vector128{float})"/>
    [MethodImpl(AggressiveInlining)]
    public static (Vector256<float> Low, Vector256<float> High) Zip(Vector256<float> left, Vector256<float> right)
    {
        if (Avx.IsSupported)
        {
            return (Avx.UnpackLow(left, right), Avx.UnpackHigh(left, right));
        }

        var lower = Lanes128.Zip(left.GetLower(), right.GetLower());
        var upper = Lanes128.Zip(left.GetUpper(), right.GetUpper());
        return (Vector256.Create(lower.Low, upper.Low), Vector256.Create(lower.High, upper.High));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 left, float* right, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(left._lanes, Vector256.Create(*right), addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) => new(Vector256.MaxNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LowBitsToExponent(Lanes256 value) => new((value._lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes256 IfNegative(Lanes256 test, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(test._lanes, default), then._lanes, otherwise._lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination) => _lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public Vector128<float> SumQuads() => _lanes.GetLower() + _lanes.GetUpper();

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector128.Sum(SumQuads());
}
