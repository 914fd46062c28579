using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace UnitMf.ML.Cluster;

/// <summary>Lets in only those peers whose certificates lead to the cluster's authority, in both directions.</summary>
internal sealed class MutualTls
{
    private static readonly (string Name, string Oid)[] s_usages =
        [("serverAuth", "1.3.6.1.5.5.7.3.1"), ("clientAuth", "1.3.6.1.5.5.7.3.2")];

    private readonly SslStreamCertificateContext _own;
    private readonly CertificateTrust _trust;

    private MutualTls(SslStreamCertificateContext own, CertificateTrust trust) => (_own, _trust) = (own, trust);

    /// <summary>Returns null if the options ask for no TLS.</summary>
    /// <exception cref="ArgumentException">The other processes could not connect with this certificate.</exception>
    public static async Task<MutualTls?> CreateAsync(ClusterOptions options, CancellationToken cancellation)
    {
        if (options is not { Certificate: { } own, Authority: { } authority })
        {
            return null;
        }

        var trust = new CertificateTrust(authority, options.Intermediates ?? []);
        if ((trust.FindFault(own) ?? FindFaultInUsage(own)) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        try
        {
            MutualTls tls = new(SslStreamCertificateContext.Create(own, options.Intermediates, offline: true), trust);
            await tls.ConnectToSelfAsync(cancellation).ConfigureAwait(false);
            return tls;
        }
        catch (Exception failure)
            when (failure is AuthenticationException or CryptographicException or NotSupportedException)
        {
            throw new ArgumentException(
                $"This machine's TLS cannot use the Certificate '{own.Subject}': " +
                $"{failure.GetBaseException().Message.TrimEnd('.')}. Get one with an RSA key of 2048 bits or more, " +
                "or an ECDSA key on P-256, signed with SHA-256 or better.",
                failure);
        }
    }

    public void Configure(ISiloBuilder silo) => silo.UseTls(_own.TargetCertificate, tls =>
    {
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, chain, _) => Accepts(peer, chain);
        tls.OnAuthenticateAsServer =
            (_, server) => Configure((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
        tls.OnAuthenticateAsClient =
            (_, client) => Configure((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
    });

    private static string? FindFaultInUsage(X509Certificate2 own)
    {
        // A certificate that names no usages has them all.
        string[] missing =
        [
            .. from stated in own.Extensions.OfType<X509EnhancedKeyUsageExtension>()
               from usage in s_usages
               where stated.EnhancedKeyUsages[usage.Oid] is null
               select usage.Name,
        ];
        return missing is [] ? null
            : $"The Certificate '{own.Subject}' lacks {string.Join(" and ", missing)}, but each member is both " +
                "server and client. Get one with extendedKeyUsage=serverAuth,clientAuth.";
    }

    // Members go by addresses that change, so names are not compared.
    private bool Accepts(X509Certificate? peer, X509Chain? chain) =>
        peer is X509Certificate2 certificate && _trust.FindFault(certificate, chain?.ChainPolicy.ExtraStore) is null;

    private SslServerAuthenticationOptions Configure(SslServerAuthenticationOptions server)
    {
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = _own;
        server.ClientCertificateRequired = true;
        server.CertificateChainPolicy = _trust.CreatePolicy();

        // A resumed session comes without the peer's intermediates.
        server.AllowTlsResume = false;
        return server;
    }

    private SslClientAuthenticationOptions Configure(SslClientAuthenticationOptions client)
    {
        client.TargetHost = "unitmf";
        client.ClientCertificates = null;
        client.ClientCertificateContext = _own;
        client.CertificateChainPolicy = _trust.CreatePolicy();
        client.AllowTlsResume = false;
        return client;
    }

    /// <summary>Only a handshake shows what the machine's TLS library will refuse, such as a weak key.</summary>
    private async Task ConnectToSelfAsync(CancellationToken cancellation)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();
        using var caller = new TcpClient();
        await caller.ConnectAsync((IPEndPoint)listener.LocalEndpoint, cancellation).ConfigureAwait(false);
        using TcpClient called = await listener.AcceptTcpClientAsync(cancellation).ConfigureAwait(false);
        using SslStream client = Wrap(caller), server = Wrap(called);

        // If one side fails, the other may wait for ever.
        await foreach (Task side in Task.WhenEach(
            server.AuthenticateAsServerAsync(Configure(new SslServerAuthenticationOptions()), cancellation),
            client.AuthenticateAsClientAsync(Configure(new SslClientAuthenticationOptions()), cancellation))
            .ConfigureAwait(false))
        {
            await side.ConfigureAwait(false);
        }

        SslStream Wrap(TcpClient socket) =>
            new(socket.GetStream(), leaveInnerStreamOpen: false, (_, peer, chain, _) => Accepts(peer, chain));
    }
}
