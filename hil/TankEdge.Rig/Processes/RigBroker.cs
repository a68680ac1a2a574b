using System.Net;
using System.Security.Cryptography;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Rig.Processes;

/// <summary>The broker of a <see cref="ProcessRig"/>: the user's, else Mosquitto, else the embedded one.</summary>
/// <param name="Description">What to call it in a sentence.</param>
internal sealed record RigBroker(string Address, string Description) : IAsyncDisposable
{
    /// <summary>The file, beside the site files, of the password that all log in with. Null if nobody does.</summary>
    public string? PasswordName { get; private init; }

    public Child? Process { get; private init; }

    private EmbeddedBroker? Embedded { get; init; }

    /// <summary>A broker that outside boxes are to reach takes a password that is made for this run.</summary>
    /// <param name="mosquitto">Null if it is not installed.</param>
    /// <exception cref="InputException">The user's broker does not answer, or the port is taken.</exception>
    public static async Task<RigBroker> StartAsync(
        BrokerAccess? named,
        string? mosquitto,
        Network network,
        string folder,
        ProcessOptions options
    )
    {
        if (named is not null)
        {
            string host = named.Host.Contains(':', StringComparison.Ordinal) ? $"[{named.Host}]" : named.Host;
            return await Mosquitto.TroubleReachingAsync(named.Host, named.Port) is { } trouble
                ? throw new InputException(
                    new Place("--broker"),
                    $"No broker answers at {named}: {trouble}.",
                    "Start it, or leave the option out."
                )
                : new RigBroker($"{(named.UsesTls ? "mqtts://" : "")}{host}:{named.Port}", $"the broker at {named}");
        }

        IPEndPoint listen = Ports.Free(options.Listen, options.MqttPort, "--mqtt-port");
        HashSet<string> tanks = [.. network.Tanks.Select(tank => tank.Id)];
        string? users =
            options.OutsideTanks.Count > 0 ? WriteLogins(folder, [.. tanks, LinkSettings.HostIdOf(network.Id)]) : null;
        RigBroker broker = new(listen.ToString(), $"Mosquitto at {listen}")
        {
            PasswordName = users is null ? null : "password",
        };
        return mosquitto is not null
            ? broker with
            {
                Process = await Mosquitto.StartAsync(mosquitto, listen, folder, users, options.Stop),
            }
            : broker with
            {
                Description =
                    $"the embedded broker at {listen}, because there is no Mosquitto to start and no --broker",
                Embedded = await EmbeddedBroker.StartAsync(
                    listen,
                    users is null
                        ? null
                        : new BrokerSecurity(
                            new Credentials(),
                            users,
                            new TopicRights(network.Id, tanks, new HashSet<string>())
                        )
                ),
            };
    }

    public ValueTask DisposeAsync() => Process?.DisposeAsync() ?? Embedded?.DisposeAsync() ?? ValueTask.CompletedTask;

    // A password from an earlier run in the same folder is kept, so that a box need not be set up again.
    private static string WriteLogins(string folder, string[] names)
    {
        string secret = Path.Combine(folder, "password");
        string users = Path.Combine(folder, "users");
        if (!File.Exists(secret))
        {
            FileStreamOptions ownerOnly = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write };
            if (!OperatingSystem.IsWindows())
                ownerOnly.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            using StreamWriter file = new(secret, ownerOnly);
            file.Write(RandomNumberGenerator.GetHexString(32, lowercase: true));
        }

        foreach (string name in names)
            PasswordFile.Set(users, name, File.ReadAllText(secret).Trim());
        return users;
    }
}
