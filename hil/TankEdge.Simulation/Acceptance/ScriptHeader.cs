using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Planning;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Acceptance;

/// <summary>The lines of a script that say what runs, and in which weather.</summary>
internal sealed class ScriptHeader(SourceFile file, ProblemList problems)
{
    public const double DurationMaxS = 14 * 86400;

    // Every cycle of every tank is kept for the replay.
    private const int TankCyclesMax = 1_000_000;

    private readonly Dictionary<string, Sentence> lines = [];
    private readonly List<(Sentence Line, Site Site)> sites = [];

    public static IReadOnlyList<string> Keys { get; } =
    ["scenario", "network", "site", "strategy", "storm", "rain", "area", "duration", "cycle", "seed"];

    /// <summary>Null if the script leaves it to the timeline.</summary>
    public double? DurationS => Number("duration", "SPAN", 60, DurationMaxS, "1 min to 14 days");

    /// <summary>The tanks whose site file has no link.</summary>
    public IEnumerable<string> Unlinked => sites.Where(site => site.Site.Link is null).Select(site => site.Site.Id);

    public static bool Owns(Sentence sentence) => Keys.Any(sentence.Words[0].Is);

    /// <exception cref="InputException">The line repeats another, or names a faulty site file.</exception>
    public void Add(Sentence line)
    {
        string key = Keys.First(line.Words[0].Is);
        if (line.Rest.Length == 0)
            throw new InputException(line.PlaceOf(1), $"Nothing follows '{key}'.", "Complete the line, or remove it.");
        if (key != "site")
        {
            if (!lines.TryAdd(key, line))
            {
                throw new InputException(
                    line.Place,
                    $"'{key}' is already on line {lines[key].Place.Line}.",
                    "Remove one of the two."
                );
            }

            return;
        }

        Site site = SiteFile.Read(Open(line), problems);
        if (sites.Exists(other => other.Site.Id == site.Id))
        {
            throw new InputException(
                line.Place,
                $"There is already a site file for {Problem.Quote(site.Id)}.",
                "Remove one of the two."
            );
        }

        sites.Add((line, site));
    }

    /// <exception cref="InputException">The lines do not fit together, or name a faulty file.</exception>
    public Scenario BuildScenario()
    {
        RefuseBoth("scenario", "network");
        RefuseBoth("storm", "rain");
        RefuseBoth("scenario", "area");
        RefuseBoth("network", "area");
        Scenario scenario =
            lines.TryGetValue("scenario", out Sentence? named) ? ReadScenario(named)
            : lines.TryGetValue("network", out named)
                ? TestSewer.Of(
                    NetworkFile.Read(Open(named), problems),
                    [.. sites.Select(site => site.Site)],
                    named.Place
                )
            : Alone();
        foreach ((Sentence line, Site site) in sites)
            scenario = TestSewer.With(scenario, site, line.PlaceOf(1));
        if (lines.TryGetValue("strategy", out Sentence? strategy))
            scenario = Under(scenario, strategy);
        if (
            scenario.Coordinator.Strategy != NetworkStrategy.None
            && sites.Find(site => site.Site.Link is null) is ({ } at, { } alone)
        )
        {
            throw new InputException(
                at.PlaceOf(1),
                $"{Problem.Quote(alone.Id)} has no link, so no plan could reach it.",
                "Add 'link' to its site file, or choose a local strategy."
            );
        }

        double? stormMm = Number("storm", "DEPTH", 0, 200, "0 to 200 mm");
        return scenario with
        {
            CycleS = Number("cycle", "SPAN", 1, 300, "1 s to 5 min") ?? scenario.CycleS,
            StormMm = stormMm ?? scenario.StormMm,
            RainGenerator = stormMm is null ? scenario.RainGenerator : null,
        };
    }

    /// <exception cref="InputException">The run is too long, or the rain file is faulty.</exception>
    public RunSetup BuildSetup(Scenario scenario, double durationS)
    {
        if (durationS / scenario.CycleS * scenario.Sites.Count > TankCyclesMax)
        {
            throw new InputException(
                lines.GetValueOrDefault("duration")?.Place ?? new Place(file.Name),
                $"Cycles times tanks come to more than the limit of {TankCyclesMax}.",
                "Shorten the run, or lengthen the cycle."
            );
        }

        long seed = (long)(Number("seed", "SEED", double.MinValue, double.MaxValue, "") ?? 1);
        if (lines.TryGetValue("rain", out Sentence? line))
        {
            RainSeries rain = RainFile.Read(Existing(line), new RainFileOptions(), problems);
            return new RunSetup(
                scenario.WithoutModel,
                Weather.Recorded(
                    scenario,
                    rain,
                    line.PlaceOf(1),
                    problems,
                    rain.FirstStart,
                    rain.FirstStart.AddSeconds(durationS)
                )
            )
            {
                Seed = seed,
            };
        }

        DateTime from = Weather.MadeUp(scenario, seed).From;
        return new RunSetup(scenario.WithoutModel, Weather.MadeUp(scenario, seed, from, from.AddSeconds(durationS)))
        {
            Seed = seed,
        };
    }

    private Scenario ReadScenario(Sentence line) =>
        ScenarioFile.Read(
            !File.Exists(PathOf(line))
            && ScenarioFile.BuiltInNames.FirstOrDefault(new Word(line.Rest, 0).Is) is { } name
                ? ScenarioFile.Find(name)
                : Open(line),
            problems
        );

    private Scenario Alone()
    {
        if (sites is not [var (line, site)])
        {
            throw sites.Count == 0
                ? new InputException(
                    new Place(file.Name, 1),
                    "The script does not say what to run.",
                    "Begin with 'site FILE', 'network FILE' or 'scenario NAME'."
                )
                : new InputException(sites[1].Line.Place, "Several sites need a network.", "Add 'network FILE'.");
        }

        double? areaM2 = Number("area", "AREA", 10, 1e9, "0.001 to 100000 ha");
        if (
            areaM2 is null
            && site.Control.Estimation.Areas.Count == 0
            && (lines.GetValueOrDefault("storm") ?? lines.GetValueOrDefault("rain")) is { } rain
        )
        {
            throw new InputException(
                rain.Place,
                "The site file names no catchment for the rain to fall on.",
                "Add a line such as 'area 5 ha'."
            );
        }

        return site.Id == Core.Networks.Network.Plant
            ? throw new InputException(
                line.PlaceOf(1),
                "A tank cannot be called 'plant'.",
                "Change the site file's id."
            )
            : TestSewer.Around(site, areaM2, line.Place);
    }

    private static Scenario Under(Scenario scenario, Sentence line)
    {
        Phrase phrase = new(line);
        string[] names = [.. Strategy.AllNames];
        string name = (phrase.Match($"strategy {string.Join('|', names)}") ?? throw phrase.Mismatch()).Text(names[0])
            ?? "";
        try
        {
            return Strategy.Apply(scenario, name, new ProblemList());
        }
        catch (InputException refused)
        {
            throw new InputException([
                .. refused.Problems.Select(problem =>
                    problem.Place.Line == 0 ? problem with { Place = line.PlaceOf(1) } : problem
                ),
            ]);
        }
    }

    private double? Number(string key, string slot, double min, double max, string range)
    {
        if (!lines.TryGetValue(key, out Sentence? line))
            return null;
        Phrase phrase = new(line);
        double value = (phrase.Match($"{key} {slot}") ?? throw phrase.Mismatch())[slot];
        return value >= min && value <= max
            ? value
            : throw new InputException(
                line.PlaceOf(1),
                $"{Problem.Quote(line.Rest)} is out of range.",
                $"Give {range}."
            );
    }

    private void RefuseBoth(string one, string other)
    {
        if (lines.ContainsKey(one) && lines.TryGetValue(other, out Sentence? line))
            throw new InputException(line.Place, $"'{other}' does not go with '{one}'.", "Remove one of the two.");
    }

    private string PathOf(Sentence line) => Path.Combine(file.Folder, line.Rest.Replace('\\', '/'));

    private SourceFile Open(Sentence line) => SourceFile.Read(Existing(line));

    private string Existing(Sentence line) =>
        File.Exists(PathOf(line))
            ? PathOf(line)
            : throw new InputException(
                line.PlaceOf(1),
                $"There is no file {Problem.Quote(line.Rest)}.",
                line.Words[0].Is("scenario")
                    ? Spelling.Suggest(line.Rest, ScenarioFile.BuiltInNames)
                    : "Give its path from the script's folder."
            );
}
