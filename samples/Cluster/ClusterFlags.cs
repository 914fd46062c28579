using System.CommandLine;
using System.Net;

namespace UnitMf.ML.ClusterSample;

/// <summary>The flags by which any process finds its cluster.</summary>
internal sealed class ClusterFlags
{
    private readonly Option<string> _redis = Flag("--redis", "The connection string of the Redis that lists members.");
    private readonly Option<int?> _redisTimeout =
        new("--redis-timeout") { Description = "Seconds that Redis may be down; by default 120.", Recursive = true };
    private readonly Option<string> _name = Flag("--name", "The cluster's name in that Redis.");
    private readonly Option<string> _address =
        Flag("--address", "This machine's address. Beyond loopback it needs TLS.");
    private readonly Option<int> _port = new("--port") { Description = "By default, any free one.", Recursive = true };
    private readonly Option<string> _certificate =
        Flag("--certificate", "PKCS #12 or PEM, with no password. Any intermediates follow the member's own.");
    private readonly Option<string> _key = Flag("--key", "The private key as PEM, if the certificate's PEM lacks it.");
    private readonly Option<string> _authority =
        Flag("--authority", "The certificate that it leads to, as PEM, with any intermediates.");

    /// <summary>The flags that a worker on this machine takes over.</summary>
    private Option[] Shared => [_redis, _redisTimeout, _name, _address, _certificate, _key, _authority];

    public void AddTo(RootCommand root) => Array.ForEach([.. Shared, _port], root.Add);

    public ClusterOptions Bind(ParseResult line, string? coordinator = null)
    {
        var defaults = new ClusterOptions();
        CertificateFile? own =
            line.GetValue(_certificate) is { } path ? CertificateFile.ReadMember(path, line.GetValue(_key)) : null;
        CertificateFile? authority = line.GetValue(_authority) is { } top ? CertificateFile.ReadAuthority(top) : null;
        return new()
        {
            Redis = line.GetValue(_redis),
            RedisTimeout =
                line.GetValue(_redisTimeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.RedisTimeout,
            Name = line.GetValue(_name) ?? defaults.Name,
            Address = line.GetValue(_address) is { } address ? IPAddress.Parse(address) : defaults.Address,
            Port = line.GetValue(_port),
            Coordinator = coordinator is null ? null : IPEndPoint.Parse(coordinator),
            Certificate = own?.Main,
            Intermediates = [.. own?.All ?? [], .. authority?.All ?? []],
            Authority = authority?.Main,
        };
    }

    /// <summary>The flags with which a worker on this machine joins the same cluster.</summary>
    public string[] ForLocalWorker(ParseResult line, IPEndPoint coordinator) =>
    [
        .. from flag in Shared
           from token in line.GetResult(flag)?.Tokens ?? []
           from word in new[] { flag.Name, token.Value }
           select word,
        .. line.GetValue(_redis) is null ? ["--coordinator", $"{coordinator}"] : Array.Empty<string>(),
    ];

    private static Option<string> Flag(string name, string description) =>
        new(name) { Description = description, Recursive = true };
}
