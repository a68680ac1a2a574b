using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using TankEdge.Link.Security;

namespace TankEdge.Tests.Support;

/// <summary>A private certificate authority that writes PEM files into a folder.</summary>
internal sealed class TestAuthority : IDisposable
{
    private readonly ScratchFolder folder;
    private readonly X509Certificate2 root;

    public TestAuthority(ScratchFolder folder, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        this.folder = folder;
        root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(20));
        File = folder.Write($"{name}.pem", root.ExportCertificatePem());
    }

    public string File { get; }

    /// <summary>Writes FILE.pem and FILE.key for a name, valid for the loopback address too.</summary>
    public Credentials Issue(string name, string file, double fromS = -3600, double forDays = 365)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new($"CN={name}", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        DateTimeOffset start = DateTimeOffset.UtcNow.AddSeconds(fromS);
        using X509Certificate2 issued = request.Create(
            root,
            start,
            start.AddDays(forDays),
            RandomNumberGenerator.GetBytes(8)
        );
        return new Credentials
        {
            AuthorityFile = File,
            CertificateFile = folder.Write($"{file}.pem", issued.ExportCertificatePem()),
            KeyFile = folder.Write($"{file}.key", key.ExportPkcs8PrivateKeyPem()),
        };
    }

    public void Dispose() => root.Dispose();
}
