using System.Security.Cryptography.X509Certificates;

namespace UnitMf.ML.Cluster;

/// <summary>Says whether a certificate leads to the cluster's authority. The machine's roots do not count.</summary>
/// <param name="authority">A root, or an intermediate, whose siblings are then as foreign as any.</param>
/// <param name="intermediates">Certificates that may link others to it, and are not trusted for being here.</param>
internal sealed class CertificateTrust(X509Certificate2 authority, X509Certificate2Collection intermediates)
{
    /// <summary>Finds chains with no network, and lets them end anywhere.</summary>
    public X509ChainPolicy CreatePolicy()
    {
        // .NET can only trust a root, so FindFault looks for the authority in the chain itself.
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            VerificationFlags = X509VerificationFlags.AllowUnknownCertificateAuthority,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.Add(authority);
        policy.ExtraStore.Add(authority);
        policy.ExtraStore.AddRange(intermediates);
        return policy;
    }

    /// <summary>Why a certificate is refused, and the cure; or null if it is let in.</summary>
    /// <param name="certificate">This process's, or a peer's.</param>
    /// <param name="sent">The intermediates that a peer has sent with it.</param>
    public string? FindFault(X509Certificate2 certificate, X509Certificate2Collection? sent = null)
    {
        using var chain = new X509Chain { ChainPolicy = CreatePolicy() };
        chain.ChainPolicy.ExtraStore.AddRange(sent ?? []);
        bool isValid = chain.Build(certificate);
        X509Certificate2[] links = [.. chain.ChainElements.Select(element => element.Certificate)];
        try
        {
            if (!links.Any(link => link.RawDataMemory.Span.SequenceEqual(authority.RawDataMemory.Span)))
            {
                return $"The Authority '{authority.Subject}' did not sign the Certificate '{certificate.Subject}', " +
                    $"whose chain ends at '{links.LastOrDefault(certificate).Issuer}'. If that is an intermediate " +
                    "authority, give its certificate too, among the Intermediates. If not, get a new Certificate.";
            }

            return isValid ? null : links.Select(FindFaultInDates).FirstOrDefault(fault => fault is not null)
                ?? $"The chain from the Certificate '{certificate.Subject}' to the Authority '{authority.Subject}' " +
                $"is not valid: {Describe(chain.ChainStatus)}. Get a new Certificate from that authority.";
        }
        finally
        {
            Array.ForEach(links, link => link.Dispose());
        }
    }

    private static string? FindFaultInDates(X509Certificate2 link) => DateTime.UtcNow switch
    {
        var now when now > link.NotAfter.ToUniversalTime() =>
            $"The certificate '{link.Subject}' expired at {link.NotAfter.ToUniversalTime():u}. Renew it.",
        var now when now < link.NotBefore.ToUniversalTime() =>
            $"The certificate '{link.Subject}' is not valid before {link.NotBefore.ToUniversalTime():u}, and it is " +
            $"{now:u}. Check this machine's clock, or wait.",
        _ => null,
    };

    private static string Describe(X509ChainStatus[] faults) => string.Join(
        "; ",
        from fault in faults
        where fault.Status is not (X509ChainStatusFlags.PartialChain or X509ChainStatusFlags.UntrustedRoot)
        select fault.StatusInformation.Trim().TrimEnd('.'));
}
