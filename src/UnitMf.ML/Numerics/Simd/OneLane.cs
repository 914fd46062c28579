using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace UnitMf.ML.Numerics;

/// <summary>A single float: the fallback without vector instructions, and the reference for the wider paths.</summary>
internal readonly unsafe struct OneLane(float lane) : ILanes<OneLane>
{
    private readonly float _lane = lane;

    public static int Count => 1;

    public static implicit operator OneLane(float value) => new(value);

    public static OneLane operator +(OneLane left, OneLane right) => left._lane + right._lane;

    public static OneLane operator -(OneLane left, OneLane right) => left._lane - right._lane;

    public static OneLane operator *(OneLane left, OneLane right) => left._lane * right._lane;

    public static OneLane operator /(OneLane left, OneLane right) => left._lane / right._lane;

    /// <summary>Lets code that is generic in its lanes work on plain floats.</summary>
    public static Span<OneLane> Cast(Span<float> values) => MemoryMarshal.Cast<float, OneLane>(values);

    public static OneLane Load(float* source) => *source;

    public static OneLane LoadQuads(float* source, nint stride) => *source;

    public static OneLane SlideQuads(OneLane value, OneLane following) => following;

    public static OneLane TurnQuads(OneLane value) => value;

    public static (OneLane Low, OneLane High) Zip(OneLane left, OneLane right) => (left, right);

    public static OneLane MultiplyAdd(OneLane left, OneLane right, OneLane addend) =>
        float.MultiplyAddEstimate(left._lane, right._lane, addend._lane);

    public static OneLane MultiplyAdd(OneLane left, float* right, OneLane addend) => MultiplyAdd(left, *right, addend);

    public static OneLane Min(OneLane left, OneLane right) => float.MinNative(left._lane, right._lane);

    public static OneLane Max(OneLane left, OneLane right) => float.MaxNative(left._lane, right._lane);

    public static OneLane Abs(OneLane value) => MathF.Abs(value._lane);

    public static OneLane Sqrt(OneLane value) => MathF.Sqrt(value._lane);

    public static OneLane LowBitsToExponent(OneLane value) =>
        BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(value._lane) << 23);

    public static OneLane IfNegative(OneLane test, OneLane then, OneLane otherwise) =>
        test._lane < 0 ? then : otherwise;

    public void Store(float* destination) => *destination = _lane;

    public Vector128<float> SumQuads() => Vector128.CreateScalar(_lane);

    public float Sum() => _lane;
}
