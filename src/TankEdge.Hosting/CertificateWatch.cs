using TankEdge.Link.Security;

namespace TankEdge.Hosting;

/// <summary>Looks at certificates' end dates now and then, off the cycle's thread.</summary>
public sealed class CertificateWatch : IDisposable
{
    private readonly Timer timer;
    private volatile bool isExpiring;

    public CertificateWatch(params IEnumerable<Credentials?> watched) =>
        timer = new Timer(
            _ => isExpiring = watched.Any(credentials => credentials?.IsExpiring(DateTime.UtcNow) == true),
            null,
            TimeSpan.Zero,
            TimeSpan.FromMinutes(10)
        );

    public bool IsExpiring => isExpiring;

    public void Dispose() => timer.Dispose();
}
