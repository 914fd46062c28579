using System.Globalization;
using Microsoft.ML;

namespace UnitMf.ML.Evaluation;

/// <summary>An estimator, and the setting that it was made for if it is one of a search.</summary>
internal sealed record Candidate(string? Setting, IEstimator<ITransformer> Estimator)
{
    public static Candidate[] For<TSetting>(
        IEnumerable<TSetting> settings, Func<TSetting, IEstimator<ITransformer>> createEstimator)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(createEstimator);
        Candidate[] candidates = [.. settings.Select(one => new Candidate(Describe(one), createEstimator(one)))];
        return candidates.Length > 0
            ? candidates
            : throw new ArgumentException("There is nothing to search. Give at least one setting.", nameof(settings));
    }

    // Tuples and records format their members in the current culture, and take no format provider.
    private static string Describe<TSetting>(TSetting setting)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return setting?.ToString() ?? "default";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
