namespace UnitMf.ML.Evaluation;

/// <summary>Runs somebody's estimator so that its failure, whatever the kind, costs no other result.</summary>
internal static class Attempt
{
    /// <summary>Returns what <paramref name="work"/> threw, or null. Only cancellation gets through.</summary>
    public static Exception? Run(Action work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            work();
            return null;
        }
        catch (Exception error)
        {
            // Ask the token and not the exception, which ML.NET may have wrapped.
            cancellation.ThrowIfCancellationRequested();
            return error;
        }
    }
}
