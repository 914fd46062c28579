using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace UnitMf.ML.Cluster.Tests;

/// <summary>Issues certificates, each with its key.</summary>
internal static class Certificates
{
    public static X509Certificate2 Authority(string name, X509Certificate2? by = null, int toDay = 2) =>
        Issue(name, by, fromDay: -2, toDay, new X509BasicConstraintsExtension(true, false, 0, critical: true));

    /// <summary>With no issuer it signs itself. Its days count from now.</summary>
    public static X509Certificate2 Issue(
        string name, X509Certificate2? by, int fromDay = -1, int toDay = 1, params X509Extension[] extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        using ECDsa? signer = by?.GetECDsaPrivateKey();
        using X509Certificate2 issued = request.Create(
            by?.SubjectName ?? request.SubjectName, X509SignatureGenerator.CreateForECDsa(signer ?? key),
            DateTimeOffset.UtcNow.AddDays(fromDay), DateTimeOffset.UtcNow.AddDays(toDay), Guid.NewGuid().ToByteArray());
        return issued.CopyWithPrivateKey(key);
    }

    public static X509Certificate2 WithoutKey(this X509Certificate2 certificate) =>
        X509CertificateLoader.LoadCertificate(certificate.RawData);

    public static string Pem(params X509Certificate2[] certificates) =>
        new X509Certificate2Collection(certificates).ExportCertificatePems() + "\n";

    public static string KeyPem(this X509Certificate2 certificate) =>
        certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem() + "\n";
}
