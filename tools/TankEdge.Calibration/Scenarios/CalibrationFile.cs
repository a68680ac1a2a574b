using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Files.Rain;
using TankEdge.Files.Tables;
using TankEdge.Files.Yaml;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Calibration.Scenarios;

/// <summary>Reads and checks a calibration file: which keys of a scenario to fit, and to what.</summary>
internal static class CalibrationFile
{
    public const string Kind = "calibration";

    private const int Version = 1;

    /// <exception cref="InputException">With every error in the file and in those that it names.</exception>
    public static CalibrationJob Read(SourceFile file, ProblemList problems) => YamlDocument.Read(file, problems, Read);

    /// <summary>
    /// Reads the root of a calibration file. Null if it is another kind of file, or its scenario is refused.
    /// </summary>
    public static CalibrationJob? Read(YamlMap map)
    {
        if (!map.Header(Kind, Version))
            return null;
        string name = map.Text("scenario", "The scenario file to fit, or a built-in one.");
        string strategy = map.Text("strategy", "How the network was run while it was observed.", "static");
        string[] dropped = map.Texts("drop", "Keys that keep the scenario's value, though a parameter matches them.");
        ScenarioTemplate? template =
            map.IsBlank || !map.AreSound("scenario")
                ? null
                : Caught(map, () => OpenScenario(map, name, strategy, dropped));
        foreach (YamlMap parameter in map.Sections("parameters", "What may change."))
            ReadParameter(parameter, template);
        Period[] periods =
        [
            .. map.NamedSections("periods", "What was observed, by a name of your choice.", required: true)
                .Select(period => ReadPeriod(period.Id, period.Section)),
        ];
        DreamSettings sampling = ReadSampling(map);
        if (template is null || map.Problems.ErrorCount > 0)
            return null;
        if (template.DroppedInVain.FirstOrDefault() is { } unknown)
        {
            map.Refuse(
                "drop",
                $"No parameter matches {Problem.Quote(unknown)}.",
                Spelling.Suggest(unknown, template.Matched)
            );
        }

        if (template.Parameters.Count is 0 or > ScenarioTemplate.ParametersMax)
        {
            map.Refuse(
                "parameters",
                $"There are {template.Parameters.Count} keys to fit.",
                $"List 1 to {ScenarioTemplate.ParametersMax}."
            );
        }

        if (Array.TrueForAll(periods, period => period.IsHeldOut))
        {
            map.Refuse("periods", "There is no period to fit to.", "Give one without heldOut.");
        }
        else if (!Array.Exists(periods, period => period.IsHeldOut))
        {
            map.Warn(
                "periods",
                "No period is held out, so nothing shows whether the fit holds elsewhere.",
                "Add one with 'heldOut: true'."
            );
        }

        return new CalibrationJob
        {
            Template = template,
            Dropped = dropped,
            Strategy = strategy,
            Periods = periods,
            Sampling = sampling,
        };
    }

    private static DreamSettings ReadSampling(YamlMap map) =>
        new()
        {
            GenerationsMax = map.WholeNumber(
                "generations",
                new Limits(DreamSettings.GenerationsMin, 100_000),
                "The budget: sampling ends after this many, if it has not converged. Each runs the model once a chain.",
                DreamSettings.GenerationsByDefault
            ),
            Chains = map.WholeNumber(
                "chains",
                new Limits(DreamSettings.ChainsMin, 500),
                "The sampler's Markov chains, which run side by side.",
                DreamSettings.ChainsByDefault
            ),
            Seed = map.WholeNumber("seed", new Limits(0, int.MaxValue), "Seeds the sampler.", 1),
        };

    private static ScenarioTemplate OpenScenario(YamlMap map, string name, string strategy, string[] dropped)
    {
        string path = Path.Combine(Path.GetDirectoryName(map.Place.File) ?? "", name);
        SourceFile file = ScenarioFile.Find(
            !File.Exists(path) && ScenarioFile.BuiltInNames.Contains(name) ? name : path
        );
        ProblemList problems = new();
        Strategy.Apply(ScenarioFile.Read(file, problems), strategy, problems);
        return new ScenarioTemplate(file, dropped);
    }

    private static void ReadParameter(YamlMap map, ScenarioTemplate? template)
    {
        string key = map.Text(
            "key",
            "Its keys from the scenario's root, with dots between. "
                + "* stands for every id, and a number for an item of a list."
        );
        double[]? range = map.Numbers("range", Limits.Any, "[least, most].");
        double[]? factors = map.Numbers(
            "factors",
            Limits.Positive,
            "[least, most], as factors of what the scenario says. On a curve they scale the volumes."
        );
        if (map.OneOf("range", "factors") is not { } given || !map.AreSound("key", given))
            return;
        if ((range ?? factors) is not [var least, var most] || least >= most)
            map.Refuse(given, "Expected two numbers, the second higher.", "Write [least, most].");
        else if (template?.Add(key, least, most, isFactor: range is null) is var (cause, cure))
            map.Refuse("key", cause, cure);
    }

    private static Period ReadPeriod(string name, YamlMap map)
    {
        Period period = new(
            name,
            map.Place,
            map.Flag("heldOut", "True for a period that only validates the fit."),
            ReadRain(map.Section("rain", "The rain. By default the scenario's own.")),
            ReadTime(map, "from", "The start. By default, the midnight before the first rain."),
            ReadTime(map, "to", "The end. By default, a day after the last rain."),
            TimeSpan.FromDays(
                map.Number(
                    "warmUpDays",
                    new Limits(0, 3650),
                    "The time from the start in which nothing is compared.",
                    0
                )
            )
        )
        {
            Overflows =
            [
                .. map.NamedSections("locations", "Tanks and overflows, by id.")
                    .Select(at =>
                        (
                            at.Id,
                            at.Section.Place,
                            at.Section.Number("overflowM3", Limits.NotNegative, "What spilled there after the warm-up.")
                        )
                    ),
            ],
            OverflowError =
                map.Number(
                    "overflowErrorPercent",
                    new Limits(0.1, 100),
                    "How far each total may be off: its standard deviation.",
                    5
                ) / 100,
            Series =
            [
                .. map.Sections("series", "Measured courses, or those of a detailed model.")
                    .Select(ReadSeries)
                    .OfType<ObservedSeries>(),
            ],
        };
        if (!map.Has("locations") && !map.Has("series"))
            map.RefuseSection("Nothing is observed in this period.", "Add locations or series.");
        return period;
    }

    private static RainSeries? ReadRain(YamlMap map)
    {
        string? path = map.OptionalPath("file", "A rain file.");
        string? column = map.OptionalText(
            "column",
            "The one column or station to read. By default, all that hold rain."
        );
        RainFileOptions options = RainFileOptions.Read(map, TimeSeriesOptions.Read(map)) with
        {
            Gauges = column is null ? [] : [column],
        };
        if (map.IsPresent)
            map.Require("file");
        return path is null ? null : Caught(map, () => RainFile.Read(path, options, map.Problems));
    }

    private static ObservedSeries? ReadSeries(YamlMap map)
    {
        string figure = map.Text(
            "figure",
            "What the simulator calls it: a column of 'simulate --csv', such as T1.levelM."
        );
        string? path = map.OptionalPath("file", "A table of values against time.");
        string column = map.OptionalText("column", "Its column. By default, the one that is named like the figure.")
            ?? figure;
        double factor = map.Number("factor", Limits.Any, "Turns its values into the figure's unit.", 1);
        double offset = map.Number("offset", Limits.Any, "Is added after the factor.", 0);
        double independentS = map.Number(
            "independentS",
            new Limits(1, 1e7),
            "Values that are closer in time count as one, for the intervals.",
            21600
        );
        var options = TimeSeriesOptions.Read(map);
        map.Require("file");
        return path is null ? null : Caught(map, () =>
            {
                TimeSeries table = TimeSeriesFile.Read(path, options, map.Problems);
                return new ObservedSeries(
                    figure,
                    map.PlaceOf("figure"),
                    [
                        .. table
                            .Times.Zip(table.Values(column))
                            .Where(row => row.Second is not null)
                            .Select(row => (row.First, ((row.Second ?? 0) * factor) + offset)),
                    ],
                    independentS
                );
            });
    }

    private static DateTime? ReadTime(YamlMap map, string key, string about)
    {
        if (map.OptionalText(key, about) is not { } text)
            return null;
        if (TimeCell.TryParse(text, out DateTime utc))
            return utc;
        map.Refuse(key, $"{Problem.Quote(text)} is not a time.", "Write it as 2000-10-14 or 2000-10-14T13:00.");
        return null;
    }

    // Another file's faults join this one's, so that all are listed at once.
    private static T? Caught<T>(YamlMap map, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException refused)
        {
            foreach (Problem problem in refused.Problems)
                map.Problems.Add(problem);
            return null;
        }
    }
}
