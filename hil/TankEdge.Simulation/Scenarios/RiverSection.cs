using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Process.River;

namespace TankEdge.Simulation.Scenarios;

/// <summary>Reads a scenario's river.</summary>
internal static class RiverSection
{
    private const int TanksMax = 2000;

    // In the order of the states of RWQM1. The defaults are assumed, for a clean lowland stream.
    private static readonly (string Key, string About, double Usual)[] Upstream =
    [
        ("substrateMgL", "Dissolved degradable COD.", 1),
        ("inertSolubleMgL", "Dissolved inert COD.", 5),
        ("ammoniumMgL", "As nitrogen.", 0.05),
        ("nitriteMgL", "As nitrogen.", 0.01),
        ("nitrateMgL", "As nitrogen.", 2),
        ("phosphateMgL", "As phosphorus.", 0.05),
        ("oxygenMgL", "Dissolved oxygen.", 9),
        ("heterotrophsMgL", "As COD.", 1),
        ("ammoniaOxidisersMgL", "As COD.", 0.05),
        ("nitriteOxidisersMgL", "As COD.", 0.02),
        ("algaeMgL", "As COD.", 0.5),
        ("slowSubstrateMgL", "Particulate degradable COD.", 1),
        ("inertParticulateMgL", "Particulate inert COD.", 2),
    ];

    /// <param name="locations">The names that can discharge; null if they are not known.</param>
    public static (RiverDesign? Design, string[] ReachIds, Dictionary<string, int> ReachOf) Read(
        YamlMap map,
        string[]? locations
    )
    {
        YamlMap upstream = map.Section("upstream", "The water that arrives from upstream.");
        var reaches = map.NamedSections("reaches", "By name, from upstream down.", required: true);
        Dictionary<string, int> reachOf = [];
        foreach ((int index, (_, YamlMap reach)) in reaches.Index())
        {
            string names = reach.OptionalText(
                "receives",
                "The locations that discharge at its head, with spaces between. The first reach gets all others."
            ) ?? "";
            foreach (string name in names.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
            {
                if (locations?.Contains(name) == false)
                {
                    reach.Refuse(
                        "receives",
                        $"There is no location {Problem.Quote(name)}.",
                        Spelling.Suggest(name, locations)
                    );
                }
                else if (!reachOf.TryAdd(name, index))
                {
                    reach.Refuse("receives", $"{Problem.Quote(name)} is named twice.", "Keep one.");
                }
            }
        }

        RiverDesign design = new(
            map.Number("flowLps", new Limits(1, 1e7), "The flow from upstream.") / 1000,
            [.. Upstream.Select(state => upstream.Number(state.Key, new Limits(0, 1000), state.About, state.Usual))],
            [.. reaches.Select(reach => ReadReach(reach.Section))]
        )
        {
            NoonLightWM2 = map.Number(
                "noonLightWM2",
                new Limits(0, 1200),
                "The light that reaches the algae at noon.",
                200
            ),
            FlowSwing =
                map.Number(
                    "flowSwingPercent",
                    new Limits(0, 95),
                    "How much lower the flow from upstream is at the start of August, and higher in winter.",
                    0
                ) / 100,
            Ph = map.Number("ph", new Limits(5, 10), "It decides how much of the ammonium is free ammonia.", 8),
        };
        if (map.IsPresent && design.Reaches.Sum(reach => reach.Tanks) is 0 or > TanksMax)
            map.Refuse("reaches", $"A river has 1 to {TanksMax} tanks in all.", "Add a reach, or lower 'tanks'.");
        return (map.IsPresent ? design : null, [.. reaches.Select(reach => reach.Id)], reachOf);
    }

    private static ReachDesign ReadReach(YamlMap map) =>
        new(
            map.Number("lengthM", new Limits(10, 1e6), "Its length."),
            map.WholeNumber("tanks", new Limits(1, 500), "How many mixed tanks in series stand for it.", 3),
            map.Number("bankSlope", new Limits(0, 50), "a in: wetted area = a h² + b h.", 1),
            map.Number("bedWidthM", new Limits(0.1, 1e4), "b in that formula."),
            map.Number("ratingFactor", new Limits(0.001, 1e5), "α in: flow in m³/s = α (h − β)^γ."),
            map.Number("sillM", new Limits(0, 20), "β: the depth at which nothing flows.", 0),
            map.Number("ratingExponent", new Limits(1, 4), "γ.", 1.67)
        )
        {
            SideFlowM3s =
                map.Number(
                    "sideFlowLps",
                    new Limits(0, 1e7),
                    "A steady flow that joins at its head, as clean as that from upstream.",
                    0
                ) / 1000,
            ReaerationPerDay = map.OptionalNumber(
                "reaerationPerDay",
                new Limits(0, 200),
                "At 20 °C. By default it follows from depth and speed."
            ),
        };
}
