namespace UnitMf.ML.Models;

/// <summary>All that differs between a fitted SMF and a fitted EMF, for the code that serves both.</summary>
internal interface IModelFamily
{
    SideLayout Users { get; }

    SideLayout Items { get; }

    /// <summary>Whether each id's first parameter is a bias, which adds to all its affinities alike.</summary>
    bool StartsWithBias { get; }

    /// <summary>
    /// What multiplies the variances behind an interval. A posterior that keeps the sides apart is too sure of itself,
    /// and the noise was measured on cells that it had fitted.
    /// </summary>
    double Inflation { get; }

    /// <summary>The solver's noise level where values scatter by p (1 − p) around their scores p.</summary>
    /// <param name="overallRate">The mean training value.</param>
    /// <param name="scores">The scores of a sample of all pairs, which are worked out only if they are read.</param>
    double NoiseUnit(double overallRate, IEnumerable<double> scores);

    /// <summary>The slope of the score at an affinity, and the variance that a dispersion of 1 gives there.</summary>
    (double Slope, double NoiseShape) ResponseAt(double affinity);

    /// <summary>The mean and variance of a rate, given its score and the variance of its affinity.</summary>
    Forecast ForecastOf(double score, double variance, double noiseUnit);

    /// <summary>
    /// What multiplies an affinity of the given variance, so that its score is the mean of the scores that it may have.
    /// </summary>
    double Shrinkage(double variance);
}
