using UnitMf.ML.Trainers;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>Our two trainers, with the few options that a benchmark sets.</summary>
internal static class Contenders
{
    public static readonly string[] Methods = ["SMF", "EMF"];

    public static IEstimator<ITransformer> Create(
        string method,
        string? trialsColumnName,
        int seed = 1,
        int? rank = null,
        int? threads = null,
        int? sweeps = null,
        Problem? problem = null)
    {
        RegressionCatalog.RegressionTrainers trainers = new MLContext().Regression.Trainers;
        return method == "SMF"
            ? trainers.Smf(Set(new SmfTrainer.Options()))
            : trainers.Emf(Set(new EmfTrainer.Options()));

        T Set<T>(T options)
            where T : FactorizationOptions, IVariationalOptions
        {
            options.TrialsColumnName = trialsColumnName;
            (options.UserAttributes, options.ItemAttributes) = (problem?.UserAttributes, problem?.ItemAttributes);
            options.UsePatterns = problem?.UsePatterns ?? true;
            (options.Seed, options.Rank, options.NumberOfThreads) = (seed, rank, threads);
            (options.MaximumNumberOfIterations, options.ConvergenceTolerance) = (sweeps, sweeps is null ? null : 0);
            return options;
        }
    }
}
