using System.Reflection;
using Orleans.Services;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cluster;

/// <summary>
/// A worker, as the coordinator calls it. It is a service of its silo, and not a grain: a call to a lost grain would
/// succeed on another silo, with no cells.
/// </summary>
[Alias("UnitMf.Worker")]
internal interface IWorkerService : IGrainService
{
    [Alias("Greet")]
    Task<Greeting> Greet();

    /// <summary>Makes room for a share of a job, until it is closed or its coordinator dies.</summary>
    [Alias("Open")]
    Task Open(Guid share, SiloAddress coordinator);

    /// <summary>
    /// Takes the next chunk of a call of the given length. After the last it runs the call, which may take hours: it
    /// is membership that tells of a lost worker.
    /// </summary>
    /// <returns>Null before the last chunk.</returns>
    [Alias("Put"), ResponseTimeout("7.00:00:00")]
    Task<Answer?> Put(Guid share, long turn, int length, [Immutable] ReadOnlyMemory<byte> chunk);

    /// <summary>A further chunk of the last answer.</summary>
    [Alias("Get"), ResponseTimeout("7.00:00:00")]
    Task<Answer> Get(Guid share, int chunk);

    /// <summary>Stops any work on the share, and frees it.</summary>
    [Alias("Close")]
    Task Close(Guid share);
}

/// <summary>The build of the solver that a worker has, and its widest <see cref="VectorWidth"/>.</summary>
[GenerateSerializer, Immutable, Alias("UnitMf.Greeting")]
internal sealed record Greeting(string Version, int Width)
{
    public static Greeting Own { get; } = new(
        typeof(UnitMfOptions).Assembly
            .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion,
        (int)VectorWidths.Best);
}

/// <summary>An answer's length and one of its chunks, or what went wrong.</summary>
/// <remarks>Only a generated codec copies memory whole. As a bare result it would go byte by byte.</remarks>
[GenerateSerializer, Immutable, Alias("UnitMf.Answer")]
internal sealed record Answer(int Length, ReadOnlyMemory<byte> Chunk, string? Fault = null, bool IsBadInput = false);
