using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Variational;

/// <summary>One side of one model, as its equations have it.</summary>
/// <remarks>
/// With θ the member's parameters and ψ the other's, the affinity's gradient is Aψ + <paramref name="OwnConstant"/>
/// in θ, and Aθ + <paramref name="OtherConstant"/> in ψ, where A is <paramref name="Coupling"/>.
/// </remarks>
internal sealed record PlainSide(
    bool IsProbit, Matrix<double> Coupling, Vector<double> OwnConstant, Vector<double> OtherConstant)
{
    /// <summary>The affinity is θ₀ + ψ₀ + Σ θₖψₖ, over k ≥ 1.</summary>
    public static PlainSide Smf(int rank)
    {
        Vector<double> bias = CreateVector.Dense(rank, k => k == 0 ? 1.0 : 0);
        return new(true, CreateMatrix.DenseOfDiagonalVector(1 - bias), bias, bias);
    }

    /// <summary>The affinity is skills · needs. The needs sum to 1, so they feel only the centred skills.</summary>
    public static PlainSide Emf(int rank, bool isUser)
    {
        Vector<double> even = CreateVector.Dense(rank, 1.0 / rank), zero = CreateVector.Dense<double>(rank);
        Matrix<double> centring = CreateMatrix.DenseIdentity<double>(rank) - (1.0 / rank);
        return isUser ? new(false, centring, even, zero) : new(false, centring, zero, even);
    }

    public double Affinity(Vector<double> own, Vector<double> other) =>
        IsProbit ? own[0] + other[0] + (own * Coupling * other) : own * other;

    public CellTerms<double> Evaluate(double t, double value) => IsProbit
        ? new(
            ProbitLikelihood.Slope(t, value),
            ProbitLikelihood.Curvature(t, value),
            Residual: value - Normal.CDF(0, 1, t),
            Sensitivity: Normal.PDF(0, 1, t),
            Variance: Normal.CDF(0, 1, t) * Normal.CDF(0, 1, -t))
        : new(Slope: value - t, Curvature: 1, Residual: value - t, Sensitivity: 1, Variance: 1);
}
