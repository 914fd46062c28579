namespace UnitMf.ML.Models;

/// <summary>A side's prior, given a member's covariates.</summary>
/// <param name="Groups">The covariates that follow the intercept.</param>
/// <param name="Scales">How to standardise each covariate that comes from cells.</param>
/// <param name="Slopes">For the intercept and each covariate, what it adds to each parameter's mean.</param>
/// <param name="Covariance">The covariance around that mean.</param>
/// <param name="Widening">What multiplies that covariance for a member without attributes.</param>
internal sealed record PriorRegression(
    CovariateGroup[] Groups, CovariateScale[] Scales, float[] Slopes, float[] Covariance, float Widening);

/// <summary>Consecutive covariates whose slopes share a ridge.</summary>
internal readonly record struct CovariateGroup(string Name, int Width, float Ridge = CovariateGroup.StartRidge)
{
    /// <summary>At first, slopes are shrunk toward 0 as if by this many members who showed none.</summary>
    public const float StartRidge = 20;
}

/// <summary>How one covariate is standardised, and the range that it had in training.</summary>
internal readonly record struct CovariateScale(float Mean, float Factor, float Least, float Most)
{
    /// <summary>A newcomer may have far fewer cells than anyone in training, where the slopes say nothing.</summary>
    public float Apply(float raw) => (float.MinNative(float.MaxNative(raw, Least), Most) - Mean) * Factor;
}
