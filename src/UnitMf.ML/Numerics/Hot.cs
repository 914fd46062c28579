using System.Runtime.CompilerServices;

namespace UnitMf.ML.Numerics;

/// <summary>How the methods in which a fit spends its time are compiled.</summary>
internal static class Hot
{
    /// <summary>
    /// Optimised on first use. Many a process fits once, in about the time that the runtime takes to notice a hot
    /// method; until then it runs code with no inlining, in which each operation on lanes is a call. Nor may
    /// it be inlined later: the caller's budget for inlining would run out, and leave such calls in the loop.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
