using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using static UnitMf.ML.Cluster.Tests.Certificates;

namespace UnitMf.ML.Cluster.Tests;

public sealed class SecurityTests : ClusterTest
{
    private readonly X509Certificate2 _authority = Authority("Our authority");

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
    public async Task Only_a_peer_with_a_certificate_from_the_authority_hears_a_byte()
    {
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new() { Certificate = Issue("coordinator", _authority), Authority = _authority }, Deadline);
        X509Certificate2 ours = Authority("Team", _authority), namesake = Authority("Our authority");
        X509Certificate2 theirs = Authority("Team", namesake), member = Issue("member", _authority);

        Assert.True(await HearsAsync(coordinator, Issue("worker", _authority)));
        Assert.True(await HearsAsync(coordinator, Issue("worker", ours), ours));
        Assert.False(await HearsAsync(coordinator, own: null));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", namesake)));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", theirs), theirs, namesake));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", member), member));
        Assert.False(await HearsAsync(coordinator, Issue("late", _authority, fromDay: -2, toDay: -1)));
    }

    [Fact]
    public async Task An_intermediate_as_the_authority_keeps_out_the_rest_of_its_root()
    {
        X509Certificate2 ours = Authority("Team", _authority), sibling = Authority("Another team", _authority);
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new() { Certificate = Issue("coordinator", ours), Authority = ours, Intermediates = [sibling] }, Deadline);

        Assert.True(await HearsAsync(coordinator, Issue("worker", ours)));
        Assert.True(await HearsAsync(coordinator, Issue("worker", ours), ours, _authority));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", sibling), sibling, _authority));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", _authority), ours));
        Assert.False(await HearsAsync(coordinator, Issue("stranger", Authority("Team")), ours));
    }

    [RedisFact]
    public async Task Workers_without_such_a_certificate_get_no_part_in_a_job_though_they_reach_Redis()
    {
        string file = Cells();
        await using ClusterCoordinator coordinator = await ClusterCoordinator.StartAsync(
            new()
            {
                Redis = RedisFactAttribute.Address,
                Name = ClusterName,
                Certificate = Issue("coordinator", _authority),
                Authority = _authority,
            },
            Deadline);
        await using var plain = new WorkerGroup(1, InRedis);
        await using var foreign = new WorkerGroup(1, [.. InRedis, .. FlagsFrom(Authority("Another authority"))]);
        await using var ours = new WorkerGroup(1, [.. InRedis, .. FlagsFrom(_authority)]);

        UnitMfModelParameters model = await Create("SMF").FitOn(coordinator, new() { Files = [file] });
        var tooFew = await Assert.ThrowsAsync<TimeoutException>(() => Create("SMF").FitOn(
            coordinator, new() { Files = [file], Workers = 2, WorkerTimeout = TimeSpan.FromSeconds(8) }));

        Assert.Equal(Bits(Create("SMF").FitHere(file)), Bits(model));
        Assert.Contains("1 of 2 workers", tooFew.Message);
    }

    /// <summary>A silo speaks first, once it has accepted a connection.</summary>
    private async Task<bool> HearsAsync(
        ClusterCoordinator coordinator, X509Certificate2? own, params X509Certificate2[] chain)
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
                    ClientCertificateContext =
                        own is null ? null : SslStreamCertificateContext.Create(own, [.. chain], offline: true),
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

    private string[] FlagsFrom(X509Certificate2 authority)
    {
        string own = Path.Combine(Folder.FullName, $"{authority.Thumbprint}.pfx");
        File.WriteAllBytes(own, Issue("worker", authority).Export(X509ContentType.Pkcs12));
        string root = Save($"{authority.Thumbprint}.pem", authority.ExportCertificatePem());
        return ["--certificate", own, "--authority", root];
    }
}
