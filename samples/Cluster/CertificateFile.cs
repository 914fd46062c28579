using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace UnitMf.ML.ClusterSample;

/// <summary>The certificates in a file: the one that it is for, and all, which may include intermediates.</summary>
internal sealed record CertificateFile(X509Certificate2 Main, X509Certificate2Collection All)
{
    /// <summary>Reads a member's PKCS #12, or its PEM with the key in the same file or in another.</summary>
    public static CertificateFile ReadMember(string path, string? keyPath) => Read(path, all =>
    {
        if (all.FirstOrDefault(each => each.HasPrivateKey) is { } bundled)
        {
            return bundled;
        }

        if (keyPath is null && !File.ReadAllText(path).Contains("PRIVATE KEY-----", StringComparison.Ordinal))
        {
            throw new IOException($"{path} has no private key. Name the key's PEM file with --key.");
        }

        // Windows' TLS cannot use a key that comes straight from PEM.
        using var paired = X509Certificate2.CreateFromPemFile(path, keyPath);
        return X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), password: null);
    });

    /// <summary>Reads an authority's file. Of a chain, in any order, the top is the authority.</summary>
    public static CertificateFile ReadAuthority(string path) => Read(path, all =>
        all.FirstOrDefault(each => each.Issuer == each.Subject || all.All(other => other.Subject != each.Issuer))
        ?? all[0]);

    private static CertificateFile Read(string path, Func<X509Certificate2Collection, X509Certificate2> findMain)
    {
        try
        {
            X509Certificate2Collection all = [];
            all.ImportFromPemFile(path);
            if (all.Count == 0)
            {
                all = X509Certificate2.GetCertContentType(path) == X509ContentType.Pkcs12
                    ? X509CertificateLoader.LoadPkcs12CollectionFromFile(path, password: null)
                    : [X509CertificateLoader.LoadCertificateFromFile(path)];
            }

            return all.Count > 0 ? new(findMain(all), all) : throw new CryptographicException("It has no certificate.");
        }
        catch (Exception failure)
            when (failure is CryptographicException or ArgumentException or UnauthorizedAccessException)
        {
            throw new IOException($"{path} cannot be loaded: {failure.Message} See --help for its form.", failure);
        }
    }
}
