using System.Reflection;
using Orleans.Concurrency;
using Orleans.Services;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cluster;

/// <summary>
/// A worker, as the coordinator calls it. It is a service of its silo, and not a grain: a call to a lost grain would
/// succeed on another silo, with no cells. Messages go in chunks, since Orleans drops large ones.
/// </summary>
[Alias("UnitMf.Worker")]
internal interface IWorkerService : IGrainService
{
    /// <summary>Chunks of this size were faster than larger ones, in less memory.</summary>
    const int ChunkSize = 4 << 20;

    [Alias("Greet")]
    Task<Greeting> Greet();

    /// <summary>Makes room for a share of a job, until it is closed or its coordinator dies.</summary>
    [Alias("Open")]
    Task Open(Guid share, SiloAddress coordinator);

    /// <summary>Adds to the next call's bytes.</summary>
    [Alias("Put")]
    Task Put(Guid share, [Immutable] ReadOnlyMemory<byte> chunk);

    /// <summary>Adds the last of them, and runs the call. It may take hours; membership tells if the worker is lost.</summary>
    [Alias("Run"), ResponseTimeout("7.00:00:00")]
    Task<Answer> Run(Guid share, long turn, [Immutable] ReadOnlyMemory<byte> chunk);

    /// <summary>A further chunk of the last answer.</summary>
    [Alias("Get")]
    Task<Immutable<ReadOnlyMemory<byte>>> Get(Guid share, int offset);

    /// <summary>Stops any work on the share, and frees it.</summary>
    [Alias("Close")]
    Task Close(Guid share);
}

/// <summary>The build of the solver that a worker has, and its widest <see cref="VectorWidth"/>.</summary>
[GenerateSerializer, Immutable, Alias("UnitMf.Greeting")]
internal sealed record Greeting(string Version, int Width)
{
    public static Greeting Own { get; } = new(
        typeof(UnitMfOptions).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion,
        (int)VectorWidths.Best);
}

/// <summary>An answer's length and its first chunk, or what went wrong.</summary>
[GenerateSerializer, Immutable, Alias("UnitMf.Answer")]
internal sealed record Answer(int Length, ReadOnlyMemory<byte> Start, string? Fault = null, bool IsBadInput = false);
