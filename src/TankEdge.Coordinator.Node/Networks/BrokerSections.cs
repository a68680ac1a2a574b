using System.Net;
using TankEdge.Files.Yaml;
using TankEdge.Hosting;
using TankEdge.Link;
using TankEdge.Link.Security;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads which broker the coordinator uses: an outside one, or its own.</summary>
internal static class BrokerSections
{
    public static CoordinatorSettings Read(YamlMap network, CoordinatorSettings settings)
    {
        YamlMap outside = network.Section("link", "An outside MQTT broker. Without it the coordinator runs its own.");
        settings = settings with
        {
            Broker = LinkSections.ReadAccess(
                outside,
                "broker",
                "Its address",
                LinkSettings.HostIdOf(settings.Network.Id)
            ),
        };
        outside.Require("broker");

        YamlMap map = network.Section("broker", "The embedded broker. By default it serves this machine only.");
        if (map.IsPresent && outside.IsPresent)
            network.Refuse("broker", "With an outside broker there is no embedded one.", "Remove 'broker' or 'link'.");
        string[] watchers = map.Words("watchers", "Users who may read everything and ask for births.");
        BrokerSecurity security = new(
            LinkSections.ReadCertificates(
                map,
                "The authority that issues the sites' certificates.",
                "The broker's certificate. It turns TLS on."
            ),
            LinkSections.ExistingFile(
                map,
                "usersFile",
                "Users and hashed passwords, from 'tankedge password' or mosquitto_passwd."
            ),
            new TopicRights(
                settings.Network.Id,
                settings.Network.Tanks.Select(tank => tank.Id).ToHashSet(),
                watchers.ToHashSet()
            )
            {
                Commanders = map.Words("commanders", "Users who may also write the tags of manual and alarm commands.").ToHashSet(),
                Forecaster = map.OptionalId("forecaster", "The user who may publish rain forecasts."),
            }
        );
        if (map.Has("caFile"))
            map.Require("certificateFile");
        if (security.Rights.Sites.Contains(LinkSettings.HostIdOf(settings.Network.Id)))
        {
            network.Refuse(
                "tanks",
                "A tank has the coordinator's own name, and would have its rights.",
                "Rename the tank."
            );
        }

        settings = settings with
        {
            BrokerSecurity = security,
            EmbeddedBrokerListensOn = LinkSections.ReadListen(
                map,
                "Where it listens",
                settings.EmbeddedBrokerListensOn,
                security.Authenticates,
                "add a usersFile or a caFile"
            ),
        };
        if (
            security is { Authenticates: true, Own.CertificateFile: null }
            && !IPAddress.IsLoopback(settings.EmbeddedBrokerListensOn.Address)
        )
        {
            map.Warn(
                "listen",
                "Without TLS, anyone on the way can read the passwords.",
                "Add a certificateFile, unless the links run in a VPN."
            );
        }

        return settings;
    }
}
