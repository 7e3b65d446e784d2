using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Security;

/// <summary>
/// A node's certificate, and the one authority that it trusts. The operating system's authorities are not trusted.
/// </summary>
public sealed record NodeCredentials(X509Certificate2 Own, X509Certificate2 Trusted, TimeProvider Time)
{
    private const string RenewalRemedy = "Make new ones with `swarm cluster init --force`, and copy them to every PC";

    private static readonly TimeSpan ExpiryWarningPeriod = TimeSpan.FromDays(30);

    /// <summary>Null unless the certificate is about to expire.</summary>
    public string? Warning =>
        Own.NotAfter - Time.GetUtcNow() < ExpiryWarningPeriod
            ? $"the certificates expire on {Own.NotAfter:yyyy-MM-dd}. {RenewalRemedy}."
            : null;

    /// <returns>Null for a cluster on loopback that has no certificates.</returns>
    /// <exception cref="BadInputException">The certificates are missing, or no peer would accept them.</exception>
    public static NodeCredentials? Load(ClusterSpec cluster, NodeSpec node, TimeProvider time)
    {
        if (cluster.Certificates is null)
            return null;

        var path = PathOf(cluster, CertificateAuthority.FileOf(node.Name));
        var trusted = Read(PathOf(cluster, CertificateAuthority.FileName), text => X509Certificate2.CreateFromPem(text));

        // Windows cannot use a key that was read from PEM for TLS, until it has been through PKCS #12.
        var own = Read(path, text =>
            X509CertificateLoader.LoadPkcs12(
                X509Certificate2.CreateFromPem(text, text).Export(X509ContentType.Pkcs12),
                password: null
            )
        );
        var credentials = new NodeCredentials(own, trusted, time);
        return credentials.FaultOf(own, node.Name) is { } fault
            ? throw new BadInputException(path, $"this certificate {fault}.")
            : credentials;
    }

    /// <summary>
    /// Loads the credentials of the first node whose certificate is on this PC, for a client that is not a node.
    /// </summary>
    public static NodeCredentials? LoadAny(ClusterSpec cluster, TimeProvider time) =>
        Load(
            cluster,
            cluster.Nodes.FirstOrDefault(
                node => File.Exists(PathOf(cluster, CertificateAuthority.FileOf(node.Name))),
                cluster.Gateway
            ),
            time
        );

    /// <summary>Why a certificate is not to be accepted and what to do, as the rest of a sentence; null if it is.</summary>
    /// <param name="node">The node that it must belong to; null for any node of the lab.</param>
    public string? FaultOf(X509Certificate2? certificate, string? node)
    {
        if (certificate is null)
            return "is missing. Give every PC the same cluster file, with its certificates";

        using var chain = new X509Chain
        {
            ChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { Trusted },
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
                VerificationFlags = X509VerificationFlags.IgnoreNotTimeValid,
            },
        };
        var now = Time.GetUtcNow();
        var name = certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
        return !chain.Build(certificate)
                ? $"is another lab's, or from another `swarm cluster init`. Copy {CertificateAuthority.FileName} and the .pem files to every PC from one folder"
            : now > certificate.NotAfter ? $"expired on {certificate.NotAfter:yyyy-MM-dd}. {RenewalRemedy}"
            : now < certificate.NotBefore ? $"is not valid until {certificate.NotBefore:yyyy-MM-dd}. Set this PC's clock"
            : node is not null && name != node
                ? $"is {name}'s, not {node}'s. Check the addresses in the cluster file, and which .pem is where"
            : null;
    }

    private static string PathOf(ClusterSpec cluster, string file) =>
        Path.Combine(cluster.Certificates is "." or null ? "" : cluster.Certificates, file)
            .Replace($"{Path.DirectorySeparatorChar}.{Path.DirectorySeparatorChar}", $"{Path.DirectorySeparatorChar}");

    private static X509Certificate2 Read(string path, Func<string, X509Certificate2> parse)
    {
        const string Remedy = "Copy it from the folder that `swarm cluster init` wrote.";
        try
        {
            return parse(File.ReadAllText(path));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                path,
                error switch
                {
                    FileNotFoundException or DirectoryNotFoundException => $"this certificate is missing. {Remedy}",
                    IOException or UnauthorizedAccessException =>
                        "this certificate cannot be read. Give the file to the user who runs swarm.",
                    _ => $"this is not a certificate, or its key is missing or damaged. {Remedy}",
                }
            );
        }
    }
}
