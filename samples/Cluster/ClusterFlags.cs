using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace UnitMf.ML.ClusterSample;

/// <summary>The flags by which any process finds its cluster.</summary>
internal sealed class ClusterFlags
{
    private readonly Option<string> _redis = Flag("--redis", "The connection string of the Redis that lists members.");
    private readonly Option<string> _redisTimeout = Flag("--redis-timeout", "How many seconds Redis may be down.");
    private readonly Option<string> _name = Flag("--name", "The cluster's name in that Redis.");
    private readonly Option<string> _address =
        Flag("--address", "This machine's address. Beyond loopback it needs TLS.");
    private readonly Option<int> _port = new("--port") { Description = "By default, any free one.", Recursive = true };
    private readonly Option<string> _certificate = Flag("--certificate", "A PKCS #12 file with no password.");
    private readonly Option<string> _authority = Flag("--authority", "The certificate that signed it, as PEM.");

    public void AddTo(RootCommand root) =>
        Array.ForEach<Option>([_redis, _redisTimeout, _name, _address, _port, _certificate, _authority], root.Add);

    public ClusterOptions Bind(ParseResult line, string? coordinator = null) => new()
    {
        Redis = line.GetValue(_redis),
        RedisTimeout = line.GetValue(_redisTimeout) is { } seconds
            ? TimeSpan.FromSeconds(int.Parse(seconds, CultureInfo.InvariantCulture))
            : new ClusterOptions().RedisTimeout,
        Name = line.GetValue(_name) ?? new ClusterOptions().Name,
        Address = line.GetValue(_address) is { } address ? IPAddress.Parse(address) : IPAddress.Loopback,
        Port = line.GetValue(_port),
        Coordinator = coordinator is null ? null : IPEndPoint.Parse(coordinator),
        Certificate = Load(line.GetValue(_certificate), path => X509CertificateLoader.LoadPkcs12FromFile(path, null)),
        Authority = Load(line.GetValue(_authority), X509CertificateLoader.LoadCertificateFromFile),
    };

    /// <summary>The flags with which a worker on this machine joins the same cluster.</summary>
    public string[] ForLocalWorker(ParseResult line, IPEndPoint coordinator) =>
    [
        .. from flag in new[] { _redis, _redisTimeout, _name, _address, _certificate, _authority }
           where line.GetValue(flag) is not null
           from word in new[] { flag.Name, line.GetValue(flag)! }
           select word,
        .. line.GetValue(_redis) is null ? ["--coordinator", $"{coordinator}"] : Array.Empty<string>(),
    ];

    private static Option<string> Flag(string name, string description) =>
        new(name) { Description = description, Recursive = true };

    private static X509Certificate2? Load(string? path, Func<string, X509Certificate2> load)
    {
        try
        {
            return path is null ? null : load(path);
        }
        catch (CryptographicException failure)
        {
            throw new IOException($"{path} cannot be loaded: {failure.Message} See --help for its form.", failure);
        }
    }
}
