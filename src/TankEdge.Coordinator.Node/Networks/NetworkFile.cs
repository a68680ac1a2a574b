using TankEdge.CallOut.Settings;
using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Hosting.Scada;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Storage.History;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads and checks a network file.</summary>
public static class NetworkFile
{
    public const string Kind = "network";

    private const int Version = 1;

    /// <exception cref="InputException">With every error in the file.</exception>
    public static CoordinatorSettings Read(SourceFile file, ProblemList problems) =>
        YamlDocument.Read(file, problems, root => Read(root, isOwnFile: true));

    /// <summary>
    /// Reads the root of a network file, or the same keys inside a scenario. Null if there is no network.
    /// </summary>
    public static CoordinatorSettings? Read(YamlMap map, bool isOwnFile)
    {
        if (isOwnFile && !map.Header(Kind, Version))
            return null;
        CoordinatorSettings defaults = new(NetworkSections.Read(map));
        YamlMap control = map.Section("control", "How the coordinator plans.");
        var (inlet, capacity) = PlantControlSection.Read(
            control.Section("plant", "The treatment plant, for predictive and fuzzy-predictive."),
            defaults.Network
        );
        CoordinatorSettings settings = defaults with
        {
            Capacity = capacity,
            Strategy = control.Choice("strategy", "The planner.", NetworkStrategy.EqualFilling),
            StepS = control.Number("stepS", new Limits(1, 1800), "The time between plans.", defaults.StepS),
            LeaseS = control.Number(
                "leaseS",
                new Limits(2, 86400),
                "How long a plan holds without a new one.",
                defaults.LeaseS
            ),
            SilentAfterS = control.Number(
                "silentAfterS",
                new Limits(2, 3600),
                "A tank that has not reported for this long is planned around.",
                defaults.SilentAfterS
            ),
            EqualFilling = ReadEqualFilling(control.Section("equalFilling", "The tuning of equal-filling.")),
            Predictive = PredictiveSection.Read(
                control.Section("predictive", "The tuning of predictive."),
                defaults.Network
            ) with
            {
                Plant = inlet,
                Losses = LossSection.Read(
                    control.Section(
                        "runoffLosses",
                        "The rain that the planners expect not to run off. By default all does."
                    )
                ),
                Sewage = SewageSection.Read(
                    control.Section("sewage", "The soft sensor for COD and ammonium at tanks that have no probe.")
                ),
            },
            FuzzyPredictive = ReadFuzzyPredictive(
                control.Section("fuzzyPredictive", "The goals and the search of fuzzy-predictive.")
            ),
            IsAdvisory = control.Flag("advisory", "Only show the plans, until an operator approves them for a period."),
            ForecastFile = control.OptionalPath(
                "forecastFile",
                "A plain rain file that another program keeps up to date with a forecast."
            ),
            ForecastFeed = FeedSection.Read(
                control.Section("forecastFeed", "A live rain forecast, for the catchments' positions."),
                defaults.Network
            ),
            Rules = control.TextOrFile(
                "rules",
                "For network-rules: an .inp or rule file's name, or the text after '|'."
            )
                is var (text, start)
                ? RuleSet.Parse(text, start, map.Problems)
                : null,
        };
        if (settings.Strategy == NetworkStrategy.NetworkRules || !settings.Network.IsTree)
            settings.BuildPlanner(control.PlaceOf("strategy"), map.Problems);
        if (settings.LeaseS < 2 * settings.StepS && control.AreSound("stepS"))
        {
            control.Refuse(
                "leaseS",
                "One lost message would end the lease.",
                $"Give at least two steps, {2 * settings.StepS} s."
            );
        }

        return BrokerSections.Read(map, settings) with
        {
            History = ReadHistory(
                map.Section("history", "All tanks' records on the coordinator's disk."),
                settings.Network.Id
            ),
            SourcePaths = map.FilesRead,
            Status = settings.Status.ReadFrom(map),
            ModbusServer = ScadaSection.ReadOfNetwork(map, settings.Network),
            Outfalls = Outfall.Read(map, settings.Network),
            Console = ConsoleSettings.Read(map),
            CallOut = CallOutSection.Read(map, settleS: settings.SilentAfterS + settings.LeaseS + (2 * settings.StepS)),
        };
    }

    private static EqualFillingSettings ReadEqualFilling(YamlMap map)
    {
        EqualFillingSettings defaults = new();
        Limits gain = new(0, 100);
        return new EqualFillingSettings
        {
            BalanceGain = map.Number(
                "balanceGain",
                gain,
                "Extra ceilings of outflow per unit of filling above the mean.",
                defaults.BalanceGain
            ),
            DownstreamGain = map.Number(
                "downstreamGain",
                gain,
                "Extra ceilings per unit of room downstream.",
                defaults.DownstreamGain
            ),
            DownstreamFilling = map.Number(
                "downstreamFilling",
                Limits.Fraction,
                "The filling at which the tank downstream offers no room.",
                defaults.DownstreamFilling
            ),
        };
    }

    private static FuzzyPredictiveSettings ReadFuzzyPredictive(YamlMap map)
    {
        FuzzyPredictiveSettings defaults = new();
        return new FuzzyPredictiveSettings
        {
            Goals = GoalSections.ReadGoals(map, defaults.Goals),
            Search = GoalSections.ReadSearch(map, defaults.Search),
            HorizonS = map.Number(
                "horizonS",
                new Limits(3600, 86400),
                "How far ahead it plans, and at least an hour beyond the longest travel time.",
                defaults.HorizonS
            ),
        };
    }

    private static HistorySettings ReadHistory(YamlMap map, string id)
    {
        Limits days = new(1, 36500);
        HistorySettings defaults = new(
            map.OptionalPath(
                "folder",
                "Where it lies. By default data/ID beside this file, "
                    + "or /var/lib/tankedge/ID for a file in /etc/tankedge."
            ) ?? map.DataFolderFor(id)
        );
        return defaults with
        {
            KeepSamples = TimeSpan.FromDays(
                map.Number("keepSamplesDays", days, "How long to keep every sample.", defaults.KeepSamples.TotalDays)
            ),
            KeepSummaries = TimeSpan.FromDays(
                map.Number(
                    "keepSummariesDays",
                    days,
                    "How long to keep events and hourly roll-ups.",
                    defaults.KeepSummaries.TotalDays
                )
            ),
        };
    }
}
