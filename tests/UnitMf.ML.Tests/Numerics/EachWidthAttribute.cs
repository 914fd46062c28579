using System.Reflection;
using UnitMf.ML.Numerics;
using Xunit.Sdk;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>
/// Runs a generic theory at every vector width, in software where the processor lacks it. The first argument is a
/// vector of zeros, which only fixes the type; the second is each of the given sizes, if there are any.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class EachWidthAttribute(params int[] sizes) : DataAttribute
{
    private static readonly object[] s_zeros =
        [default(OneLane), default(Lanes128), default(Lanes256), default(Lanes512)];

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => sizes is []
        ? s_zeros.Select(zero => new[] { zero })
        : s_zeros.SelectMany(zero => sizes.Select(size => new[] { zero, size }));
}
