using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace UnitMf.ML.Numerics;

/// <summary>A 512-bit vector of floats.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lanes512(Vector512<float> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<float> _lanes = lanes;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._lanes + right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left._lanes - right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._lanes * right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left._lanes / right._lanes);

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadQuads(float* source, nint stride) => new(
        Vector256.Create(Vector128.Load(source), Vector128.Load(source + stride)).ToVector512Unsafe().WithUpper(
            Vector256.Create(Vector128.Load(source + (2 * stride)), Vector128.Load(source + (3 * stride)))));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 SlideQuads(Lanes512 value, Lanes512 following) => new(Avx512F.IsSupported
        ? Avx512F.AlignRight32(following._lanes.AsInt32(), value._lanes.AsInt32(), 4).AsSingle()
        : Vector512.Create(
            Vector256.Create(value._lanes.GetLower().GetUpper(), value._lanes.GetUpper().GetLower()),
            Vector256.Create(value._lanes.GetUpper().GetUpper(), following._lanes.GetLower().GetLower())));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 TurnQuads(Lanes512 value) => new(
        Vector512.Shuffle(value._lanes, Vector512.Create(1, 2, 3, 0, 5, 6, 7, 4, 9, 10, 11, 8, 13, 14, 15, 12)));

    [MethodImpl(AggressiveInlining)]
    public static (Lanes512 Low, Lanes512 High) Zip(Lanes512 left, Lanes512 right)
    {
        if (Avx512F.IsSupported)
        {
            return (
                new(Avx512F.UnpackLow(left._lanes, right._lanes)), new(Avx512F.UnpackHigh(left._lanes, right._lanes)));
        }

        var lower = Lanes256.Zip(left._lanes.GetLower(), right._lanes.GetLower());
        var upper = Lanes256.Zip(left._lanes.GetUpper(), right._lanes.GetUpper());
        return (new(Vector512.Create(lower.Low, upper.Low)), new(Vector512.Create(lower.High, upper.High)));
    }

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(left._lanes, right._lanes, addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 left, float* right, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(left._lanes, Vector512.Create(*right), addend._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left._lanes, right._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value._lanes));

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LowBitsToExponent(Lanes512 value) => new((value._lanes.AsInt32() << 23).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes512 IfNegative(Lanes512 test, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(test._lanes, default), then._lanes, otherwise._lanes));

    [MethodImpl(AggressiveInlining)]
    public void Store(float* destination) => _lanes.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public Vector128<float> SumQuads() => new Lanes256(_lanes.GetLower() + _lanes.GetUpper()).SumQuads();

    [MethodImpl(AggressiveInlining)]
    public float Sum() => Vector128.Sum(SumQuads());
}
