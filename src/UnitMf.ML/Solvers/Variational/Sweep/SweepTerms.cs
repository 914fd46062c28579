using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What every block of a half sweep shares. Symmetric matrices are lower triangles, row by row.</summary>
/// <param name="Own">The side that is updated.</param>
/// <param name="Other">The side that is held still.</param>
/// <param name="Noise">The dispersion of the cells.</param>
/// <param name="PriorSlopes">The prior mean's coefficients, parameter by parameter.</param>
/// <param name="PriorPrecision">The inverse of the prior covariance.</param>
/// <param name="FeatureShape">The covariance of the other side's features, at a spread of 1.</param>
/// <param name="OffsetShape">Their covariance with its offset, at a spread of 1.</param>
internal sealed record SweepTerms(
    Side Own,
    Side Other,
    NoiseLevel Noise,
    float[] PriorSlopes,
    float[] PriorPrecision,
    float[] FeatureShape,
    float[] OffsetShape)
{
    public static SweepTerms Create<TOtherRule>(Side own, Side other, NoiseLevel noise)
        where TOtherRule : ISideRule
    {
        (Matrix<double> features, Vector<double> offset) = TOtherRule.SplitMap(own.Rank);
        return new SweepTerms(
            own,
            other,
            noise,
            Array.ConvertAll(own.Prior.Slopes.ToRowMajorArray(), slope => (float)slope),
            Symmetric.ToLower(Symmetric.Invert(own.Prior.Covariance)),
            Symmetric.ToLower(Symmetric.Transform(other.Shape, features)),
            Array.ConvertAll((features * (other.Shape * offset)).ToArray(), entry => (float)entry));
    }
}
