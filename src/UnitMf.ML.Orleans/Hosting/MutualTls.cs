using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace UnitMf.ML.Cluster;

/// <summary>
/// Lets in only those peers whose certificates the cluster's own authority has signed, in both directions.
/// </summary>
internal static class MutualTls
{
    public static void Configure(ISiloBuilder silo, ClusterOptions options)
    {
        if (options is not { Certificate: { } own, Authority: { } authority })
        {
            return;
        }

        if (!IsSigned(own, authority))
        {
            throw new ArgumentException(
                $"The Certificate '{own.Subject}' has expired, or the Authority '{authority.Subject}' did not sign " +
                "it. The other processes would turn it away, so get a new one.");
        }

        silo.UseTls(own, tls =>
        {
            tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;

            // Members go by addresses that change, so names are not compared. Nor do the machine's own roots count.
            tls.RemoteCertificateValidation = (peer, _, _) => IsSigned(peer, authority);
            tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = "unitmf";
        });
    }

    private static bool IsSigned(X509Certificate2 certificate, X509Certificate2 authority)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(certificate);
    }
}
