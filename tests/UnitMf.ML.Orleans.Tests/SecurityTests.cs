using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace UnitMf.ML.Cluster.Tests;

public sealed class SecurityTests : ClusterTest
{
    private readonly X509Certificate2 _authority = Issue("Our authority", by: null);

    [Fact]
    public async Task By_default_it_listens_on_loopback_alone()
    {
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(cancellationToken: Deadline);

        Assert.Equal(
            new IPEndPoint(IPAddress.Loopback, coordinator.EndPoint.Port),
            Assert.Single(
                IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(),
                listener => listener.Port == coordinator.EndPoint.Port));
    }

    [Fact]
    public void Beyond_loopback_it_needs_both_certificates()
    {
        // The options are only checked, so nothing is bound or contacted.
        IPAddress outside = IPAddress.Parse("192.0.2.1");
        X509Certificate2 own = Issue("worker", _authority);
        string Refusal(ClusterOptions options) =>
            Assert.Throws<ArgumentException>(() => options.Validate(isWorker: true)).Message;

        Assert.Contains("needs TLS", Refusal(new() { Redis = "redis", Address = outside }));
        Assert.Contains("needs TLS", Refusal(new() { Coordinator = new(outside, 11111) }));
        Assert.Contains("both", Refusal(new() { Redis = "redis", Address = outside, Certificate = own }));
        Assert.Contains("reach this one", Refusal(new() { Redis = "redis", Address = IPAddress.Any }));
        new ClusterOptions { Redis = "redis", Address = outside, Certificate = own, Authority = _authority }
            .Validate(isWorker: true);
    }

    [Fact]
    public async Task A_process_whose_own_certificate_would_be_turned_away_says_so() => Assert.Contains(
        "did not sign",
        (await Assert.ThrowsAsync<ArgumentException>(() => ClusterCoordinator.StartAsync(
            new() { Certificate = Issue("stranger", by: null), Authority = _authority }, Deadline))).Message);

    [Fact]
    public async Task Only_a_peer_with_a_certificate_from_the_authority_hears_a_byte()
    {
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new() { Certificate = Issue("coordinator", _authority), Authority = _authority }, Deadline);

        Assert.True(await HearsAsync(Issue("worker", _authority)));
        Assert.False(await HearsAsync(own: null));
        Assert.False(await HearsAsync(Issue("stranger", Issue("Our authority", by: null))));

        // A silo speaks first, once it has accepted a connection.
        async Task<bool> HearsAsync(X509Certificate2? own)
        {
            using var client = new TcpClient();
            await client.ConnectAsync(coordinator.EndPoint, Deadline);
            await using var tls = new SslStream(client.GetStream());
            try
            {
                await tls.AuthenticateAsClientAsync(
                    new()
                    {
                        ApplicationProtocols = [new("Orleans1")],
                        LocalCertificateSelectionCallback = (_, _, _, _, _) => own!,
                        RemoteCertificateValidationCallback = (_, peer, _, _) => peer?.Subject == "CN=coordinator",
                    },
                    Deadline);
                return await tls.ReadAsync(new byte[1], Deadline) > 0;
            }
            catch (Exception refusal) when (refusal is IOException or AuthenticationException)
            {
                return false;
            }
        }
    }

    [RedisFact]
    public async Task Workers_without_such_a_certificate_get_no_part_in_a_job_though_they_reach_Redis()
    {
        string file = Cells(), name = $"test-{Guid.NewGuid():N}";
        string[] inRedis = ["--redis", RedisFactAttribute.Address!, "--name", name];
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new()
            {
                Redis = RedisFactAttribute.Address,
                Name = name,
                Certificate = Issue("coordinator", _authority),
                Authority = _authority,
            },
            Deadline);
        await using var plain = new WorkerGroup(1, inRedis);
        await using var foreign = new WorkerGroup(1, [.. inRedis, .. FlagsFrom(Issue("Another authority", by: null))]);
        await using var ours = new WorkerGroup(1, [.. inRedis, .. FlagsFrom(_authority)]);

        UnitMfModelParameters model = await Create("SMF").FitOn(coordinator, new() { Files = [file] });
        var tooFew = await Assert.ThrowsAsync<TimeoutException>(() => Create("SMF").FitOn(
            coordinator, new() { Files = [file], Workers = 2, WorkerTimeout = TimeSpan.FromSeconds(8) }));

        Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(model));
        Assert.Contains("1 of 2 workers", tooFew.Message);
    }

    /// <summary>A certificate with its key: an authority's own, or one that an authority has signed.</summary>
    private static X509Certificate2 Issue(string name, X509Certificate2? by)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(by is null, false, 0, critical: true));
        DateTimeOffset now = DateTimeOffset.UtcNow;
        return by is null
            ? request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2))
            : request.Create(by, now.AddDays(-1), now.AddDays(1), Guid.NewGuid().ToByteArray()).CopyWithPrivateKey(key);
    }

    private string[] FlagsFrom(X509Certificate2 authority)
    {
        string own = Path.Combine(Folder.FullName, $"{authority.Thumbprint}.pfx");
        File.WriteAllBytes(own, Issue("worker", authority).Export(X509ContentType.Pkcs12));
        string root = Save($"{authority.Thumbprint}.pem", authority.ExportCertificatePem());
        return ["--certificate", own, "--authority", root];
    }
}
