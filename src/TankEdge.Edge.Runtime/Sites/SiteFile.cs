using TankEdge.Control;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Files;
using TankEdge.Files.Descriptions;
using TankEdge.Files.Yaml;
using TankEdge.Hosting;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Storage.Journal;

namespace TankEdge.Edge.Sites;

/// <summary>Reads and checks a site file.</summary>
public static class SiteFile
{
    public const string Kind = "site";

    private const int Version = 1;

    /// <exception cref="InputException">With every error in the file.</exception>
    public static Site Read(SourceFile file, ProblemList problems) => YamlDocument.Read(file, problems, Read);

    /// <summary>Reads the root of a site file. Null if it is another kind of file.</summary>
    public static Site? Read(YamlMap map)
    {
        if (!map.Header(Kind, Version))
            return null;
        string id = map.Id("id", "The tank's id, as in the network file.");
        double cycleS = map.Number("cycleS", new Limits(0.05, 10), "The time from one control cycle to the next.", 1);
        YamlMap shape = map.Section("tank", "The tank's shape and outlet.", required: true);
        Tank tank = TankSection.Read(shape);
        OutletSections outlets = new(map, tank);
        ControlSettings control = ControlSections.Read(map, id, tank, outlets);
        DeviceSections devices = new(map);
        control = new WiringSections(map, outlets, control).Read(devices, cycleS) with
        {
            GaugeId = map.OptionalId("gauge", "What rules call the site's rain gauge."),
            Estimation = StrategySections.ReadSurroundings(map, control.Estimation),
        };
        control = StrategySections.Complete(control, map.PlaceOf("strategy"), map.Problems);
        PermitChecks.Check(map, control);
        foreach (string key in ((string[])["rules", "fuzzy"]).Where(key => map.Has(key) && !map.Has("strategy")))
            map.Warn(key, "This has no effect, because the strategy is constant-flow.", $"Add 'strategy: {key}'.");
        if (shape.Has("depthM") || shape.Has("curve"))
            devices.FitTo(control, cycleS);
        YamlMap link = map.Section("link", "The way to the coordinator. Without it the site always runs alone.");
        YamlMap journal = map.Section("journal", "The site's history on disk.");
        return new Site
        {
            CycleS = cycleS,
            Control = control with
            {
                ReportEveryS = link.Number(
                    "reportEveryS",
                    new Limits(1, 120),
                    "The time between reports.",
                    control.ReportEveryS
                ),
            },
            Devices = devices.Build(),
            Link = ReadLink(link, id),
            Status = StatusSettings.OfEdge.ReadFrom(map),
            ModbusServer = ScadaSection.ReadOfSite(map, id, tank, control.OwnPoints.Select(own => own.Point)),
            SourcePaths = map.FilesRead,
            Journal = ReadJournal(journal, id) with { IsForwarded = link.IsPresent },
            SampleEveryS = journal.Number("sampleEveryS", new Limits(0.05, 3600), "The time between samples.", 60),
            BatchS = journal.Number(
                "batchS",
                new Limits(0.05, 3600),
                "How long samples wait to be written together.",
                300
            ),
        };
    }

    /// <summary>
    /// Reads a site that stands in a scenario, where the network gives the tank and its surroundings.
    /// </summary>
    public static Site ReadSimulated(YamlMap map, Network network, NetworkNode node, Tank tank)
    {
        OutletSections outlets = new(map, tank);
        ControlSettings control = ControlSections.Read(map, node.Id, tank, outlets);
        control = new WiringSections(map, outlets, control).ReadSimulated(hasGauge: node.Gauge is not null);
        control = control with
        {
            GaugeId = node.Gauge,
            Estimation = control.Estimation.Within(network, network.IndexOf(node.Id)),
        };
        PermitChecks.Check(map, control);
        return new Site
        {
            Control = StrategySections.Complete(control, map.PlaceOf("strategy"), map.Problems),
            Journal = new JournalSettings(node.Id),
        };
    }

    private static LinkSettings? ReadLink(YamlMap map, string id)
    {
        BrokerAccess? broker = LinkSections.ReadAccess(map, "broker", "The MQTT broker", user: id);
        map.Require("broker");
        string group = map.Id("network", "The network's id, as in the network file.");
        ScadaRole scada = map.Choice(
            "scada",
            "With 'watches' the edge also publishes while the coordinator is down. "
                + "With 'commands' it takes tag writes too.",
            ScadaRole.None
        );
        return broker is null ? null : new LinkSettings(broker, group) { Scada = scada };
    }

    private static JournalSettings ReadJournal(YamlMap map, string id) =>
        new(
            map.OptionalPath(
                "folder",
                "Where the journal lies. By default data/ID beside this file, "
                    + "or /var/lib/tankedge/ID for a file in /etc/tankedge."
            ) ?? map.DataFolderFor(id)
        )
        {
            QuotaBytes =
                (long)map.WholeNumber("quotaMiB", new Limits(4, 1e6), "The most disk space to use.", 1024) << 20,
            Retention = TimeSpan.FromDays(
                map.Number("keepDays", new Limits(1, 36500), "How long to keep what the coordinator has.", 400)
            ),
        };
}
