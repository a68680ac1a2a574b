using TankEdge.Control;
using TankEdge.Control.Estimation;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Rules;
using TankEdge.Control.Strategies;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Descriptions;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads a site's strategy, and what the site knows of its surroundings.</summary>
internal static class StrategySections
{
    private static readonly Lazy<RuleSet?> ShippedRules = new(() => ParseShipped("tank.rules", RuleSet.Parse));
    private static readonly Lazy<FuzzySystem?> ShippedFuzzy = new(() => ParseShipped("tank.fcl", FuzzySystem.Parse));

    public static ControlSettings Read(YamlMap site, ControlSettings control)
    {
        YamlMap map = site.Section("prediction", "How the tank looks ahead.");
        EstimationSettings defaults = new();
        return control with
        {
            Strategy = site.Choice("strategy", "How the tank decides without a plan.", LocalStrategy.ConstantFlow),
            Rules = site.TextOrFile(
                "rules",
                "SWMM rules: a file's name, or the text after '|'. By default, the shipped ones."
            )
                is var (rules, rulesAt)
                ? RuleSet.Parse(rules, rulesAt, site.Problems)
                : null,
            Fuzzy = site.TextOrFile(
                "fuzzy",
                "An FCL controller: a file's name, or the text after '|'. By default, the shipped one."
            )
                is var (fcl, fclAt)
                ? FuzzySystem.Parse(fcl, fclAt, site.Problems)
                : null,
            Estimation = new EstimationSettings
            {
                HorizonS = map.Number("horizonS", new Limits(1800, 7200), "How far ahead.", defaults.HorizonS),
                PredictEveryS = map.Number(
                    "everyS",
                    new Limits(10, 1800),
                    "The time between predictions.",
                    defaults.PredictEveryS
                ),
                LevelNoiseM = map.Number(
                    "levelNoiseM",
                    new Limits(0.001, 0.5),
                    "The level sensor's standard deviation.",
                    defaults.LevelNoiseM
                ),
            },
        };
    }

    public static EstimationSettings ReadSurroundings(YamlMap site, EstimationSettings estimation)
    {
        DrainedArea[] areas = ReadAreas(
            site,
            "The areas that reach this tank without passing another, for the runoff model."
        );
        YamlMap map = site.Section(
            "downstream",
            "The next tank downstream, so that this one can spare it without a link."
        );
        DownstreamSettings below = new(
            map.Id("id", "Its id.", "DOWNSTREAM"),
            TankSection.Read(map),
            ReadAreas(map, "The areas that reach it without passing a tank."),
            map.Number(
                "otherFeedLps",
                Limits.NotNegative,
                "The sum of the ceilings of the other tanks that drain into it.",
                0
            ) / 1000
        );
        return estimation with { Areas = areas, Downstream = map.IsPresent ? below : null };
    }

    /// <summary>
    /// Gives a strategy that names no file the shipped one, and checks that the strategy fits the site. The shipped
    /// ones only ever spare the next tank, so a site that cannot see it holds its ceiling instead.
    /// </summary>
    public static ControlSettings Complete(ControlSettings control, Place place, ProblemList problems)
    {
        bool needsShipped =
            control is { Strategy: LocalStrategy.Rules, Rules: null } or { Strategy: LocalStrategy.Fuzzy, Fuzzy: null };
        if (needsShipped && control.Tank.Controlled && !control.SeesDownstream && problems.ErrorCount == 0)
        {
            problems.Warn(
                place,
                $"{control.TankId} cannot tell how full the next tank is, "
                    + "so the shipped strategy comes down to constant-flow.",
                "Describe that tank under 'downstream' and wire rainTotal or downstreamLevel, "
                    + "or name a file of your own."
            );
        }
        else if (needsShipped)
        {
            control = control with
            {
                Rules = control.Rules ?? ShippedRules.Value,
                Fuzzy = control.Fuzzy ?? ShippedFuzzy.Value,
            };
        }

        if (problems.ErrorCount == 0)
            control.Check(problems);
        return control;
    }

    private static DrainedArea[] ReadAreas(YamlMap parent, string about) =>
        [
            .. parent
                .Sections("catchments", about)
                .Select(map => new DrainedArea(
                    CatchmentSection.ReadSurface(map),
                    map.OptionalNumber("passOnLps", Limits.Positive, "The most that overflows on the way let through.")
                        / 1000
                        ?? double.PositiveInfinity
                )),
        ];

    private static T? ParseShipped<T>(string name, Func<string, Place, ProblemList, T?> parse) =>
        parse(
            SourceFile.FromResource(typeof(StrategySections).Assembly, name).Text,
            new Place(name, 1, 1),
            new ProblemList()
        );
}
