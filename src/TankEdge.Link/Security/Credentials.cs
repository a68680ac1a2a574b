using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TankEdge.Link.Security;

/// <summary>
/// Where one party's secrets lie. They are read at each use, so a renewed file takes effect without a restart, and this
/// never holds a secret that a log could show. Certificates and keys are PEM files.
/// </summary>
public sealed record Credentials
{
    private static readonly TimeSpan RenewWithin = TimeSpan.FromDays(30);

    /// <summary>The authority whose certificates are trusted. Without it, the system's authorities are.</summary>
    public string? AuthorityFile { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    public string? UserName { get; init; }

    public string? PasswordFile { get; init; }

    /// <summary>The name of an environment variable that holds the password.</summary>
    public string? PasswordVariable { get; init; }

    /// <summary>True if a certificate ends within 30 days. One that cannot be read shows when it is used.</summary>
    public bool IsExpiring(DateTime utc)
    {
        try
        {
            return ((string?[])[AuthorityFile, CertificateFile])
                .OfType<string>()
                .Any(file =>
                {
                    // While an authority is being replaced, its file holds the old certificate beside the new.
                    X509Certificate2Collection all = ReadAll(file);
                    DateTime end =
                        file == AuthorityFile ? all.Max(certificate => certificate.NotAfter) : all[0].NotAfter;
                    return end.ToUniversalTime() - utc < RenewWithin;
                });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            return false;
        }
    }

    /// <exception cref="CryptographicException">A file is not PEM, or the key is not the certificate's.</exception>
    public void Verify()
    {
        ReadAuthorities();
        ReadCertificate()?.Dispose();
    }

    /// <summary>Null if there is none.</summary>
    /// <exception cref="IOException">The file or the variable is missing.</exception>
    public string? ReadPassword() =>
        PasswordFile is not null ? File.ReadAllText(PasswordFile).TrimEnd('\r', '\n')
        : PasswordVariable is not null
            ? Environment.GetEnvironmentVariable(PasswordVariable)
                ?? throw new IOException($"The variable {PasswordVariable} is not set.")
        : null;

    internal X509Certificate2Collection? ReadAuthorities() => AuthorityFile is null ? null : ReadAll(AuthorityFile);

    internal X509Certificate2? ReadCertificate()
    {
        if (CertificateFile is null)
            return null;
        var certificate = X509Certificate2.CreateFromPemFile(CertificateFile, KeyFile);
        if (!OperatingSystem.IsWindows())
            return certificate;

        // Windows's TLS cannot use a key that exists only in memory.
        using (certificate)
            return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>The certificate with the intermediate ones that its file holds.</summary>
    public SslStreamCertificateContext? ReadChain() =>
        (CertificateFile, ReadCertificate()) is ({ } file, { } certificate)
            ? SslStreamCertificateContext.Create(certificate, ReadAll(file), offline: true)
            : null;

    /// <summary>
    /// TLS towards a server, with this party's authority and certificate. Revocation is not checked, since a private
    /// authority publishes no lists.
    /// </summary>
    public SslClientAuthenticationOptions ReadClientOptions(string host)
    {
        SslClientAuthenticationOptions options = new() { TargetHost = host, ClientCertificateContext = ReadChain() };
        if (ReadAuthorities() is { } authorities)
        {
            options.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            options.CertificateChainPolicy.CustomTrustStore.AddRange(authorities);
        }

        return options;
    }

    private static X509Certificate2Collection ReadAll(string file)
    {
        X509Certificate2Collection all = [];
        all.ImportFromPemFile(file);
        return all.Count > 0 ? all : throw new CryptographicException($"{file} holds no PEM certificate.");
    }
}
