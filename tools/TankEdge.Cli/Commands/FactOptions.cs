using System.CommandLine;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Edge.Sites;
using TankEdge.Records.Exports;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

/// <summary>The options that tell an export of permits and outfalls.</summary>
internal sealed class FactOptions
{
    private readonly Option<string> settings = new("--settings")
    {
        HelpName = "FILE",
        Description = "The site file, network file or scenario with the permits. By default FOLDER, if that is a file.",
    };
    private readonly Option<double?> tolerance = Options.Number(
        "--flow-tolerance",
        "PERCENT",
        "How far the flow may fall short of the permit's. By default 0.",
        0,
        50
    );
    private readonly Option<double?> filling = Options.Number(
        "--filling-level",
        "METRES",
        "Above this a tank is filling. By default, its outfall's fillingLevelM.",
        0,
        100
    );

    public void AddTo(Command command)
    {
        command.Add(settings);
        command.Add(tolerance);
        command.Add(filling);
    }

    /// <exception cref="InputException">The settings are refused.</exception>
    public TankFacts Read(ParseResult parsed, string source) =>
        (
            (parsed.GetValue(settings) ?? (File.Exists(source) ? source : null)) is { } path
                ? FactsIn(path, isSource: path == source)
                : new TankFacts()
        ) with
        {
            FlowTolerance = parsed.GetValue(tolerance) / 100 ?? 0,
            FillingLevelM = parsed.GetValue(filling),
        };

    private static TankFacts FactsIn(string path, bool isSource) =>
        SettingsKinds.Read(ScenarioFile.Find(path), new ProblemList()) switch
        {
            Site site => FactsOf(site, isSource),
            CoordinatorSettings network => TankFacts.Of(network),
            Scenario scenario => TankFacts.Of(scenario.Coordinator),
            _ => throw new InputException(
                new Place(path),
                "This describes no tank.",
                "Name a site file, a network file or a scenario."
            ),
        };

    // A journal's records bear its folder's name, which need not be the site's id.
    private static TankFacts FactsOf(Site site, bool isSource)
    {
        Dictionary<string, Tank> tanks = new() { [site.Id] = site.Control.Tank };
        if (isSource)
            tanks[new DirectoryInfo(site.Journal.Folder).Name] = site.Control.Tank;
        return new TankFacts { Tanks = tanks };
    }
}
