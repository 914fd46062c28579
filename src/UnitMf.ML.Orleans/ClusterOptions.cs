using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging;

namespace UnitMf.ML;

/// <summary>How one process, coordinator or worker, takes part in a cluster.</summary>
public sealed class ClusterOptions
{
    /// <summary>The cluster's name, which tells it from others in the same Redis.</summary>
    public string Name { get; init; } = "unitmf";

    /// <summary>
    /// The one address that this process listens on, and that the others reach it by. Any but loopback needs a
    /// <see cref="Certificate"/> and an <see cref="Authority"/>.
    /// </summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The port that this process listens on; by default, any that is free.</summary>
    public int Port { get; init; }

    /// <summary>
    /// The connection string of the Redis that lists the members. Without it the coordinator keeps the list, and the
    /// cluster ends with that process.
    /// </summary>
    public string? Redis { get; init; }

    /// <summary>
    /// How long <see cref="Redis"/> may be down, or refuse writes, before this process gives up with an
    /// <see cref="IOException"/>. Jobs go on meanwhile, but one that loses a worker may have to wait.
    /// </summary>
    public TimeSpan RedisTimeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>For a worker without <see cref="Redis"/>: the <see cref="ClusterCoordinator.EndPoint"/>.</summary>
    public IPEndPoint? Coordinator { get; init; }

    /// <summary>
    /// This process's certificate, with its private key. If it names extended key usages, it needs both
    /// <c>serverAuth</c> and <c>clientAuth</c>.
    /// </summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>
    /// The authorities between the <see cref="Certificate"/> and the <see cref="Authority"/>, in any order. They are
    /// sent to peers, so each member needs only its own. Others among them do no harm, and gain no trust.
    /// </summary>
    public X509Certificate2Collection? Intermediates { get; init; }

    /// <summary>
    /// The root or intermediate authority that all members' certificates lead to. Whoever holds a certificate that
    /// leads to it is let in, so it should sign nothing else.
    /// </summary>
    public X509Certificate2? Authority { get; init; }

    /// <summary>Takes Orleans' own log. Training reports to <see cref="Microsoft.ML.MLContext.Log"/>.</summary>
    public ILoggerFactory? LoggerFactory { get; init; }

    private bool IsLocal => IPAddress.IsLoopback(Address) && IPAddress.IsLoopback(Coordinator?.Address ?? Address);

    internal void Validate(bool isWorker)
    {
        string? problem = this switch
        {
            _ when string.IsNullOrWhiteSpace(Name) => "Name is blank. Give the cluster a name.",
            _ when Address is null || Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any) =>
                "Address must be the one by which the other processes reach this one.",
            { Port: < 0 or > IPEndPoint.MaxPort } => $"Port is {Port}. Give one up to {IPEndPoint.MaxPort}, or 0.",
            _ when Redis?.Trim() is "" => "Redis is blank. Give a connection string, or null.",
            _ when RedisTimeout <= TimeSpan.Zero => $"RedisTimeout is {RedisTimeout}, but must be positive.",
            { Redis: not null, Coordinator: not null } => "Redis and Coordinator are both set. Keep one.",
            { Redis: null, Coordinator: null } when isWorker =>
                "A worker needs Redis or Coordinator to find its cluster.",
            { Coordinator: not null } when !isWorker => "Coordinator is for workers. Leave it null.",
            { Certificate: null, Authority: not null } or { Certificate: not null, Authority: null } =>
                "TLS needs both a Certificate and the Authority that signed it. Give both.",
            { Certificate: null, Intermediates.Count: > 0 } =>
                "Intermediates are of no use alone. Give the Certificate and the Authority too.",
            { Certificate.HasPrivateKey: false } =>
                "The Certificate has no private key. Load it from a PKCS #12 file, or together with its key's PEM.",
            { Certificate: null } when !IsLocal =>
                "Beyond loopback a cluster needs TLS. Give a Certificate, and the Authority that signed it.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}
