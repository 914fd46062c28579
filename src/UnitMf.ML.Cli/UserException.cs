namespace UnitMf.ML.Cli;

/// <summary>A mistake that the user can mend. Its message names the cause and the cure, and is shown alone.</summary>
internal sealed class UserException(string message, Exception? cause = null) : Exception(message, cause);
