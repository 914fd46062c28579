using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace UnitMf.ML.Trainers;

/// <summary>
/// The seed and log of the <see cref="MLContext"/> behind a catalog. ML.NET keeps the way to them internal, so this is
/// the one place that uses reflection on it. Should that ever fail, training goes on unlogged, with a seed of its own.
/// </summary>
internal sealed class TrainerHost
{
    private const BindingFlags AnyInstance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly IHostEnvironment? _environment;

    public TrainerHost(object catalog)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        _environment = catalog.GetType().GetInterfaces()
            .Select(contract => contract.GetProperty("Environment", AnyInstance)?.GetValue(catalog))
            .OfType<IHostEnvironment>()
            .FirstOrDefault();
    }

    public int? Seed => _environment?.GetType().GetProperty("Seed", AnyInstance)?.GetValue(_environment) as int?;

    /// <summary>Opens a channel to <see cref="MLContext.Log"/>.</summary>
    public IChannel? OpenLog(string source) => _environment?.Start(source);
}
