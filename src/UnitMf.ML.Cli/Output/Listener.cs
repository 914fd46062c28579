namespace UnitMf.ML.Cli.Output;

/// <summary>Hears progress at once. <see cref="Progress{T}"/> would pass it on later, and out of order.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
