using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using static UnitMf.ML.Cluster.Tests.Certificates;

namespace UnitMf.ML.Cluster.Tests;

public sealed class CertificateTests : ClusterTest
{
    private const string ServerAuth = "1.3.6.1.5.5.7.3.1", ClientAuth = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2 _root = Authority("Root");

    [RedisFact]
    public async Task Members_under_different_intermediates_train_together_however_they_hold_their_chains()
    {
        X509Certificate2 a = Authority("A", _root), b = Authority("B", _root), c = Authority("C", _root);
        X509Certificate2 region = Authority("Region", _root), d = Authority("D", region);
        X509Certificate2 underA = Issue("member", a, extensions: Usages(ServerAuth, ClientAuth));
        X509Certificate2 underB = Issue("member", b), underC = Issue("member", c), underD = Issue("member", d);
        string file = Cells(), root = Save("root.pem", Pem(_root));
        await using WorkerGroup withKeyFile =
            Worker(Save("b.pem", Pem(underB, b)), root, "--key", Save("b.key", underB.KeyPem()));
        await using WorkerGroup withChainInAuthority = Worker(Pfx("c.pfx", underC), Save("c.pem", Pem(c, _root)));
        await using WorkerGroup withAllInOne = Worker(Save("d.pem", underD.KeyPem() + Pem(underD, d, region)), root);

        (int exitCode, string output, string error) = await RunSampleAsync(
        [
            "train", file, "--workers", "3", "--model", In("model.zip"), .. InRedis,
            "--certificate", Pfx("a.pfx", underA, a.WithoutKey()), "--authority", root,
        ]);

        Assert.Equal((0, ""), (exitCode, error));
        Assert.Contains("Reading the files on 3 workers.", output);

        WorkerGroup Worker(string certificate, string authority, params string[] more) =>
            new(1, [.. InRedis, "--certificate", certificate, "--authority", authority, .. more]);
    }

    [Fact]
    public void The_authority_of_a_file_is_the_top_of_its_chain()
    {
        X509Certificate2 region = Authority("Region", _root), team = Authority("Team", region);
        File.WriteAllBytes(In("root.der"), _root.RawData);

        Assert.Equal(_root, CertificateFile.ReadAuthority(In("root.der")).Main);
        Assert.Equal(_root, Top(_root, region, team));
        Assert.Equal(_root, Top(team, region, _root));
        Assert.Equal(_root, Top(_root, Authority("Foreign")));
        Assert.Equal(region, Top(team, region));

        X509Certificate2 Top(params X509Certificate2[] all) => CertificateFile.ReadAuthority(Save("ca", Pem(all))).Main;
    }

    [Fact]
    public async Task A_certificate_that_signs_itself_can_be_its_own_authority()
    {
        X509Certificate2 shared = Issue("coordinator", by: null);

        Assert.NotNull(await MutualTls.CreateAsync(new() { Certificate = shared, Authority = shared }, Deadline));
    }

    [Fact]
    public async Task The_sample_refuses_a_certificate_without_clientAuth_at_the_start()
    {
        (int exitCode, string output, string error) = await RunSampleAsync(
            "train", Cells(), "--local", "1", "--model", In("model.zip"), "--authority", Save("root.pem", Pem(_root)),
            "--certificate", Pfx("web.pfx", Issue("web", _root, extensions: Usages(ServerAuth))));

        Assert.Equal((1, ""), (exitCode, output));
        Assert.Contains("lacks clientAuth", error);
        Assert.Contains("extendedKeyUsage=serverAuth,clientAuth", error);
    }

    [Fact]
    public async Task A_certificate_that_the_others_would_turn_away_is_refused_with_its_cause_and_cure()
    {
        X509Certificate2 team = Authority("Team", _root), lapsed = Authority("Lapsed", _root, toDay: -1);
        X509Certificate2 member = Issue("member", _root), foreign = Authority("Foreign");

        await AssertRefusedAsync(Issue("m", _root, extensions: Usages(ClientAuth)), null, "lacks serverAuth", "Get");
        await AssertRefusedAsync(Issue("m", _root, fromDay: -2, toDay: -1), null, "'CN=m' expired", "Renew");
        await AssertRefusedAsync(Issue("m", _root, fromDay: 1, toDay: 2), null, "not valid before", "clock");
        await AssertRefusedAsync(Issue("m", lapsed), lapsed, "'CN=Lapsed' expired", "Renew");
        await AssertRefusedAsync(member.WithoutKey(), null, "no private key", "PKCS #12");
        await AssertRefusedAsync(Issue("m", team), null, "ends at 'CN=Team'", "Intermediates");
        await AssertRefusedAsync(Issue("m", foreign), foreign, "did not sign", "get a new");
        await AssertRefusedAsync(Issue("m", member), member, "is not valid", "Get a new");
    }

    [Fact]
    public async Task So_is_a_key_too_weak_for_TLS()
    {
        using var key = RSA.Create(512);
        var request = new CertificateRequest(new("CN=weak"), new PublicKey(key), HashAlgorithmName.SHA256);
        using X509Certificate2 weak = request.Create(
            _root.SubjectName, X509SignatureGenerator.CreateForECDsa(_root.GetECDsaPrivateKey()!),
            _root.NotBefore, _root.NotAfter, [1]);

        await AssertRefusedAsync(weak.CopyWithPrivateKey(key), null, "TLS cannot use", "2048 bits");
    }

    [Fact]
    public void A_file_without_its_key_or_certificate_is_refused()
    {
        X509Certificate2 member = Issue("member", _root);
        string pem = Save("member.pem", Pem(member));
        File.WriteAllBytes(In("locked.pfx"), member.Export(X509ContentType.Pkcs12, "secret"));

        Assert.Contains("--key", Refusal(pem));
        Assert.Contains("does not match", Refusal(pem, Save("other.key", _root.KeyPem())));
        Assert.Contains("password", Refusal(In("locked.pfx")));
        Assert.Contains("cannot be loaded", Refusal(Save("member.key", member.KeyPem())));
        Assert.Contains("cannot be loaded", Refusal(Save("empty.pem", "")));

        static string Refusal(string path, string? key = null) =>
            Assert.Throws<IOException>(() => CertificateFile.ReadMember(path, key)).Message;
    }

    private static X509EnhancedKeyUsageExtension Usages(params string[] oids) =>
        new([.. oids.Select(oid => new Oid(oid))], critical: false);

    private string Pfx(string name, params X509Certificate2[] certificates)
    {
        File.WriteAllBytes(In(name), new X509Certificate2Collection(certificates).Export(X509ContentType.Pkcs12)!);
        return In(name);
    }

    private async Task AssertRefusedAsync(X509Certificate2 own, X509Certificate2? link, string cause, string cure)
    {
        var refusal = await Assert.ThrowsAsync<ArgumentException>(() => ClusterCoordinator.StartAsync(
            new() { Certificate = own, Intermediates = link is null ? null : [link], Authority = _root }, Deadline));

        Assert.Contains(cause, refusal.Message);
        Assert.Contains(cure, refusal.Message);
    }
}
