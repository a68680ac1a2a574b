using System.Net;
using TankEdge.Files.Yaml;
using TankEdge.Hosting;
using TankEdge.Link.Security;

namespace TankEdge.Coordinator.Networks;

/// <summary>Where the console is served, and to whom.</summary>
public sealed record ConsoleSettings
{
    public IPEndPoint Listen { get; init; } = new(IPAddress.Loopback, 9482);

    /// <summary>Without it nobody logs in, and whoever is on this machine is an operator.</summary>
    internal string? UsersFile { get; init; }

    /// <summary>All other users are viewers.</summary>
    internal IReadOnlySet<string> Operators { get; init; } = new HashSet<string>();

    /// <summary>A certificate turns HTTPS on.</summary>
    public Credentials Tls { get; init; } = new();

    internal static ConsoleSettings Read(YamlMap network)
    {
        YamlMap map = network.Section(
            "console",
            "The operators' console and its API. By default it serves this machine only."
        );
        ConsoleSettings settings = new()
        {
            UsersFile = LinkSections.ExistingFile(
                map,
                "usersFile",
                "Users and hashed passwords, from 'tankedge user'."
            ),
            Operators = (
                map.OptionalText("operators", "The users who may act, with spaces between. All others only look.") ?? ""
            )
                .Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                .ToHashSet(),
            Tls = LinkSections.ReadCertificate(map, "The console's certificate. It turns HTTPS on."),
        };
        if (map.Has("operators"))
            map.Require("usersFile");
        bool isGuarded = settings is { UsersFile: not null, Tls.CertificateFile: not null };
        return settings with
        {
            Listen = LinkSections.ReadListen(
                map,
                "Where it is served",
                settings.Listen,
                isGuarded,
                "add both a usersFile and a certificateFile"
            ),
        };
    }
}
