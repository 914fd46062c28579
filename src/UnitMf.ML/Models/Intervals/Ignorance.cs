using MathNet.Numerics.Statistics;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What a model's posterior leaves out, since it takes its own rank and overall level for certain.</summary>
/// <param name="HiddenVariance">The variance of a rate's probit from factors too faint for the cells to show.</param>
/// <param name="Trials">The independent trials that all training cells together are worth.</param>
internal sealed record Ignorance(double HiddenVariance, double Trials)
{
    /// <summary>Where no factor could have been found, they may hold this many times the variance that was.</summary>
    private const double MostHidden = 2;

    /// <summary>
    /// The least variance that a factor must give the affinities for the solver to find it: the edge of the spectrum of
    /// a matrix of pure noise. The curvature is the inverse of the noise variance of an affinity.
    /// </summary>
    public static double FaintestFactor(int users, int items, long cells, double curvature) =>
        Math.Pow(Math.Sqrt(users) + Math.Sqrt(items), 2) / cells / curvature;

    /// <param name="state">The state of a model that has just been trained.</param>
    /// <param name="noiseUnit">See <see cref="IModelFamily.NoiseUnit"/>.</param>
    /// <param name="forecasts">The forecasts of a sample of all pairs.</param>
    public static Ignorance Of(ModelState state, double noiseUnit, IEnumerable<Forecast> forecasts)
    {
        ((long cells, double trials, _, _, _), NoiseLevel noise) = (state.Intake, state.Beliefs!.Noise);
        ProbitNormal[] probits = [.. forecasts.Select(each => ProbitNormal.FromMoments(each.Mean, each.Variance))];
        double found = probits.Select(each => each.Location).PopulationVariance()
            + probits.Select(each => each.Scale * each.Scale).Median();
        double curvature = noiseUnit / noise.Typical * probits.Average(
            each => Math.Pow(Gaussian.Density(each.Location), 2) / Forecast.Room(each.At(deviations: 0)));
        double faintest = FaintestFactor(state.Users.TrainedCount, state.Items.TrainedCount, cells, curvature);

        // Without trials, the noise says how many a cell is worth.
        return new(
            MostHidden * found / (1 + Math.Pow(found / faintest, 2)),
            trials * (noise.HasTrials ? 1 : Math.Max(1, noiseUnit / noise.Typical)));
    }

    /// <summary>Adds what the factors that could not be found may do to a rate.</summary>
    public Forecast AddFactors(Forecast forecast)
    {
        double scale = ProbitNormal.FromMoments(forecast.Mean, forecast.Variance).Scale;
        return forecast with { Variance = ProbitNormal.Variance(forecast.Mean, (scale * scale) + HiddenVariance) };
    }

    /// <summary>
    /// Adds the uncertainty of the overall level, by Laplace's rule of succession. No forecast rests on more than all
    /// trials: no success in 60 leaves room for a rate of 0.05, whatever the model.
    /// </summary>
    /// <param name="forecast">A pair's forecast.</param>
    /// <param name="ownTrials">The trials of its record, which updates may have raised past those of training.</param>
    public Forecast AddLevel(Forecast forecast, double ownTrials)
    {
        double trials = Math.Max(Trials, ownTrials), mean = ((trials * forecast.Mean) + 1) / (trials + 2);
        return forecast with { Mean = mean, Variance = forecast.Variance + (Forecast.Room(mean) / (trials + 3)) };
    }
}
