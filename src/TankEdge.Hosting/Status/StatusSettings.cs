using System.Net;
using TankEdge.Files.Yaml;

namespace TankEdge.Hosting.Status;

/// <summary>Where a service shows its health, status and metrics.</summary>
/// <param name="TokenFile">If set, a request must carry this file's text as a bearer token or as a password.</param>
public sealed record StatusSettings(IPEndPoint Listen, string? TokenFile = null)
{
    public static StatusSettings OfEdge { get; } = new(new IPEndPoint(IPAddress.Loopback, 9480));

    public static StatusSettings OfCoordinator { get; } = new(new IPEndPoint(IPAddress.Loopback, 9481));

    /// <summary>Reads the <c>status</c> section, with these settings as the defaults.</summary>
    public StatusSettings ReadFrom(YamlMap parent)
    {
        YamlMap map = parent.Section("status", "The read-only pages /health, /status and /metrics.");
        string? tokenFile = LinkSections.ExistingFile(
            map,
            "tokenFile",
            "A file with the bearer token that requests must carry."
        );
        return new StatusSettings(
            LinkSections.ReadListen(map, "Where they are served", Listen, tokenFile is not null, "add a tokenFile"),
            tokenFile
        );
    }
}
