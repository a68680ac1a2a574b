using TankEdge.Coordinator.Networks;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Rain;

namespace TankEdge.Simulation.Scenarios;

/// <summary>Reads and checks a scenario file.</summary>
public static class ScenarioFile
{
    public const string Kind = "scenario";

    private const int Version = 1;
    private const string AboutSiteFile = "The site file that runs on the tank's box, instead of keys here.";

    public static IEnumerable<string> BuiltInNames => BuiltInScenarios.Names;

    // A variant cannot itself be built on.
    private static IEnumerable<string> Bases =>
        BuiltInNames.Where(name => !BuiltInScenarios.Read(name).Text.Contains("\nbasedOn:", StringComparison.Ordinal));

    /// <summary>The file of that name, or else the built-in scenario.</summary>
    /// <exception cref="InputException">There is neither.</exception>
    public static SourceFile Find(string nameOrPath)
    {
        if (!File.Exists(nameOrPath) && BuiltInNames.Contains(nameOrPath.ToLowerInvariant()))
            return SourceLog.NoteBuiltIn(BuiltInScenarios.Read(nameOrPath.ToLowerInvariant()));
        return Path.Exists(nameOrPath)
            ? SourceFile.Read(nameOrPath)
            : throw new InputException(
                new Place(nameOrPath),
                "There is no such file or built-in scenario.",
                $"Check the path. Built in: {string.Join(", ", BuiltInNames)}."
            );
    }

    /// <exception cref="InputException">With every error in the file and in those that it names.</exception>
    public static Scenario Read(SourceFile file, ProblemList problems) => YamlDocument.Read(file, problems, Read);

    /// <summary>Reads the root of a scenario file. Null if it is another kind of file, or has no network.</summary>
    public static Scenario? Read(YamlMap map)
    {
        if (!map.Header(Kind, Version))
            return null;
        if (ReadBase(map) is { } basis)
        {
            map = map.Over(basis);
            map.Header(Kind, Version);
            ReadBase(map);
        }

        YamlMap networkKeys = map;
        Dictionary<string, YamlMap> siteKeys = [];
        CoordinatorSettings? coordinator = map.SectionOrFile(
            "network",
            "A network file's name, or its keys.",
            (keys, isOwnFile) => NetworkFile.Read(networkKeys = keys, isOwnFile)
        );
        IReadOnlyList<Site> sites = ReadSites(map, coordinator?.Network, siteKeys);
        double cycleS = map.Number("cycleS", new Limits(1, 300), "The control cycle under simulation.", 60);
        double modelStepS = map.Number("modelStepS", new Limits(1, 60), "The longest step of the hydraulics.", 30);
        double stormMm = map.Number(
            "stormMm",
            new Limits(0, 200),
            "The depth of the storm that is used without a rain file.",
            11
        );
        double dispersion =
            map.Number("dispersionPercent", new Limits(0, 70), "The standard deviation of each pipe's travel time.", 0)
            / 100;
        YamlMap flaws = map.Section("imperfections", "What is wrong with the simulated world.");
        Imperfections imperfections = new()
        {
            LevelNoiseM = flaws.Number("levelNoiseM", new Limits(0, 1), "The standard deviation of level noise.", 0),
            FlowNoise =
                flaws.Number("flowNoisePercent", new Limits(0, 50), "The standard deviation of flow noise.", 0) / 100,
            MessageLoss =
                flaws.Number("messageLossPercent", new Limits(0, 100), "Messages lost each way, under simulate.", 0)
                / 100,
            ModelError =
                flaws.Number(
                    "modelErrorPercent",
                    new Limits(0, 50),
                    "The controllers' error in volumes and outlets.",
                    0
                ) / 100,
        };
        SystemDesign? system = SystemSections.Read(map, coordinator?.Network);
        SewerDesign? sewer = ModelSection.Read(map, coordinator?.Network);
        if (sewer is not null && system is not null)
        {
            map.Warn(
                ModelSection.Key,
                "The SWMM model is not simulated, since it has no pollutants. The network's own sewer is.",
                "Set model.enabled to false, or remove the sections on catchments and pollutants."
            );
        }
        RainGenerator? generator = RainGeneratorSection.Read(
            map.Section("rainGenerator", "Random rain for a run without a rain file, instead of one storm.")
        );
        return coordinator is null
            ? null
            : new Scenario
            {
                Coordinator = coordinator,
                Sites = sites,
                CycleS = cycleS,
                ModelStepS = modelStepS,
                StormMm = stormMm,
                Imperfections = imperfections,
                Dispersion = dispersion,
                System = system,
                Sewer = system is null ? sewer : null,
                RainGenerator = generator,
                KeysAsWritten = (networkKeys, siteKeys),
            };
    }

    private static SourceFile? ReadBase(YamlMap map)
    {
        if (
            map.OptionalText(
                SettingsSchema.BaseKey,
                "A built-in scenario that supplies every key that this file leaves out."
            )
            is not { } name
        )
        {
            return null;
        }

        if (Bases.Contains(name))
            return SourceLog.NoteBuiltIn(BuiltInScenarios.Read(name));
        map.Refuse(
            SettingsSchema.BaseKey,
            $"{Problem.Quote(name)} is not a scenario to build on.",
            Spelling.Suggest(name, Bases)
        );
        return null;
    }

    private static List<Site> ReadSites(YamlMap map, Network? network, Dictionary<string, YamlMap> siteKeys)
    {
        YamlMap defaults = map.Section(
            "siteDefaults",
            "A site file's keys, apart from tank and wiring, for all tanks."
        );
        var own = map.NamedSections(
                "sites",
                "By tank: its keys that differ from siteDefaults, or 'file' with its site file's name."
            )
            .ToDictionary(site => site.Id, site => site.Section);
        List<Site> sites = [];
        foreach (NetworkNode node in network?.Tanks ?? [])
        {
            YamlMap? section = own.GetValueOrDefault(node.Id);
            if (map.IsBlank)
                section?.OptionalText("file", AboutSiteFile);
            else
                own.Remove(node.Id);
            Site? site =
                section?.Has("file") == true ? ReadSiteFile(section, node, siteKeys)
                : (network, node.Tank) is ({ } sewer, { } tank)
                    ? SiteFile.ReadSimulated(siteKeys[node.Id] = defaults.OverriddenBy(section), sewer, node, tank)
                : null;
            if (site is not null)
                sites.Add(site);
        }

        // For the schema, both sections show the keys of a simulated site.
        if (map.IsBlank && network?.Nodes[0] is { Tank: { } any } first)
        {
            foreach (YamlMap section in own.Values.Append(defaults))
                SiteFile.ReadSimulated(section, network, first, any);
        }

        if (sites.Where(site => site.Control.Aeration is not null).ToArray() is [var one, var other, ..])
        {
            map.Refuse(
                "sites",
                $"Both {Problem.Quote(one.Id)} and {Problem.Quote(other.Id)} would set the plant's oxygen.",
                "Give 'aeration' to one site only."
            );
        }

        defaults.Abandon();
        foreach ((string id, YamlMap stray) in own)
        {
            if (network is not null)
            {
                stray.RefuseSection(
                    $"The network has no tank {Problem.Quote(id)}.",
                    Spelling.Suggest(id, network.Tanks.Select(tank => tank.Id))
                );
            }

            stray.Abandon();
        }

        return sites;
    }

    private static Site? ReadSiteFile(YamlMap section, NetworkNode node, Dictionary<string, YamlMap> siteKeys)
    {
        string tankId = node.Id;
        Site? site = section.ReadFile("file", section.Text("file", AboutSiteFile), keys =>
            SiteFile.Read(siteKeys[tankId] = keys)
        );
        if (site is not null && site.Id != tankId)
        {
            section.Refuse(
                "file",
                $"That file is for the tank {Problem.Quote(site.Id)}.",
                "Name the right file, or correct its id."
            );
        }
        else if (site is not null && !OutletsOf(site.Control.Tank).SequenceEqual(OutletsOf(node.Tank)))
        {
            section.Refuse(
                "file",
                "That file does not list the same outlets as the network does for this tank.",
                "Give both the same 'outlets', in the same order."
            );
        }

        return site;
    }

    private static IEnumerable<string> OutletsOf(Tank? tank) => (tank?.Outlet.Parts ?? []).Select(outlet => outlet.Id);
}
