namespace UnitMf.ML.Cli;

/// <summary>A mistake that the user can mend. Its message names the cause and the cure, and is shown alone.</summary>
internal sealed class UserException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Makes a call to the library, whose refusals name their cause and cure already.</summary>
    /// <param name="call">The call.</param>
    /// <param name="lead">What to say before a refusal.</param>
    public static T Relay<T>(Func<T> call, string lead = "")
    {
        try
        {
            return call();
        }
        catch (Exception refusal) when (refusal is ArgumentException or NotSupportedException)
        {
            throw new UserException($"{lead} {refusal.Message}".TrimStart(), refusal);
        }
    }
}
