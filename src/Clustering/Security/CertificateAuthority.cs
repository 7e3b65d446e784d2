using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace SwarmActors.Clustering.Security;

/// <summary>
/// Makes a lab's certificates: one authority, and one certificate for each node that the authority signs. Its own key is
/// then thrown away, so nobody can ever make another that the lab would trust.
/// </summary>
public static class CertificateAuthority
{
    public const string FileName = "ca.crt";

    // Server and client authentication: every node both accepts and makes connections.
    private static readonly OidCollection KeyUsages = [new("1.3.6.1.5.5.7.3.1"), new("1.3.6.1.5.5.7.3.2")];

    public static string FileOf(string node) => $"{node}.pem";

    /// <returns>Each file's name and PEM text, the authority's first. The others hold a private key.</returns>
    public static ImmutableArray<(string Name, string Text)> Issue(
        IEnumerable<string> nodes,
        DateTimeOffset now,
        TimeSpan lifetime
    )
    {
        // A day's grace, for a PC whose clock or time zone is behind.
        var from = now.AddDays(-1);
        var until = now + lifetime;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request($"SwarmActors lab {RandomNumberGenerator.GetHexString(16)}", key, isAuthority: true);
        using var authority = request.CreateSelfSigned(from, until);
        return [(FileName, $"{authority.ExportCertificatePem()}\n"), .. nodes.Select(node => (FileOf(node), Sign(node)))];

        string Sign(string node)
        {
            using var nodeKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var nodeRequest = Request(node, nodeKey, isAuthority: false);
            nodeRequest.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(KeyUsages, critical: false));
            using var signed = nodeRequest.Create(
                authority,
                from,
                until,
                serialNumber: [1, .. RandomNumberGenerator.GetBytes(15)]
            );
            return $"{signed.ExportCertificatePem()}\n{nodeKey.ExportPkcs8PrivateKeyPem()}\n";
        }
    }

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(name);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(
            new X509BasicConstraintsExtension(isAuthority, hasPathLengthConstraint: isAuthority, 0, critical: true)
        );
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature,
                critical: true
            )
        );
        return request;
    }
}
