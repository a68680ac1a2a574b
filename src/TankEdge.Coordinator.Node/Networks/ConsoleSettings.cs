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

    /// <summary>How long a session lasts while its user does nothing. Null lets an open page keep it.</summary>
    internal double? IdleLockS { get; init; }

    /// <summary>So many failed log-ins within <see cref="LockOutS"/> lock a name out for that long.</summary>
    internal int FailedLogInsMax { get; init; } = 5;

    internal double LockOutS { get; init; } = 300;

    /// <summary>A certificate turns HTTPS on.</summary>
    public Credentials Tls { get; init; } = new();

    internal static ConsoleSettings Read(YamlMap network)
    {
        YamlMap map = network.Section(
            "console",
            "The operators' console and its API. By default it serves this machine only."
        );
        ConsoleSettings defaults = new();
        ConsoleSettings settings = new()
        {
            UsersFile = LinkSections.ExistingFile(
                map,
                "usersFile",
                "Users and hashed passwords, from 'tankedge user'."
            ),
            Operators = map.Words("operators", "The users who may act. All others only look.").ToHashSet(),
            Tls = LinkSections.ReadCertificate(map, "The console's certificate. It turns HTTPS on."),
            IdleLockS = map.OptionalNumber(
                "idleLockS",
                new Limits(60, 43200),
                "A user who does nothing for this long must log in again. By default an open page stays logged in."
            ),
            FailedLogInsMax = map.WholeNumber(
                "failedLogInsMax",
                new Limits(1, 100),
                "So many failed log-ins lock a name out at one address, and four times as many the address.",
                defaults.FailedLogInsMax
            ),
            LockOutS = map.Number(
                "lockOutS",
                new Limits(10, 86400),
                "How long a lock-out lasts, and a failed log-in counts.",
                defaults.LockOutS
            ),
        };
        if (map.Has("operators") || map.Has("idleLockS") || map.Has("failedLogInsMax") || map.Has("lockOutS"))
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
