using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace UnitMf.ML.Numerics;

/// <summary>A 128-bit vector of floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes128(Vector128<float> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<float> _lanes = lanes;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes128(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._lanes + right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left._lanes - right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._lanes * right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left._lanes / right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadQuads(float* source, nint stride) => Load(source);

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 SlideQuads(Lanes128 value, Lanes128 following) => following;

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 TurnQuads(Lanes128 value) =>
        new(Vector128.Shuffle(value._lanes, Vector128.Create(1, 2, 3, 0)));

    [MethodImpl(AggressiveInlining)]
    public static (Lanes128 Low, Lanes128 High) Zip(Lanes128 left, Lanes128 right)
    {
        (Vector128<float> low, Vector128<float> high) = Zip(left._lanes, right._lanes);
        return (new(low), new(high));
    }

    /// <summary>Wider vectors come down to this where the processor lacks them.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (Vector128<float> Low, Vector128<float> High) Zip(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? (Sse.UnpackLow(left, right), Sse.UnpackHigh(left, right))
        : AdvSimd.Arm64.IsSupported ? (AdvSimd.Arm64.ZipLow(left, right), AdvSimd.Arm64.ZipHigh(left, right))
        : (Vector128.Create(left[0], right[0], left[1], right[1]),
            Vector128.Create(left[2], right[2], left[3], right[3]));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 left, Lanes128 right, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 left, float* right, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(left._lanes, Vector128.Create(*right), addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) => new(Vector128.MaxNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LowBitsToExponent(Lanes128 value) => new((value._lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes128 IfNegative(Lanes128 test, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(test._lanes, default), then._lanes, otherwise._lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination) => _lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public Vector128<float> SumQuads() => _lanes;

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector128.Sum(_lanes);
}
