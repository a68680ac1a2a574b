using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Rain;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;
using TankEdge.Swmm.Engine;

namespace TankEdge.Cli.Commands;

/// <summary>The arguments that describe a run against a simulated sewer.</summary>
internal sealed class RunOptions
{
    private readonly Option<string[]> rain = new("--rain")
    {
        HelpName = "FILE",
        Description =
            "A rain file; repeat it for several gauges. "
            + "By default, that of the scenario's SWMM model, or else rain that is made from the seed.",
    };
    private readonly Option<string> forecast = new("--forecast")
    {
        HelpName = "FILE",
        Description = "A rain file that predictive is told of beforehand.",
    };
    private readonly Option<ForecastKind?> madeForecast = Options.Choice<ForecastKind>(
        "--make-forecast",
        "Make forecasts from the run's rain, a new one every five minutes."
    );
    private readonly Option<double?> forecastHours = Options.Number(
        "--forecast-hours",
        "HOURS",
        "How far ahead a made forecast reaches. By default 2.",
        0.25,
        24
    );
    private readonly Option<DateTime?> from = Options.Time(
        "--from",
        "The start. By default, the midnight before the first rain."
    );
    private readonly Option<DateTime?> to = Options.Time("--to", "The end. By default, a day after the last rain.");
    private readonly Option<long?> seed = Options.Whole(
        "--seed",
        "N",
        "Seeds the made-up storm, noise and losses. By default 1.",
        -(1L << 53),
        1L << 53
    );
    private readonly Option<double?> cycle = Options.Number(
        "--cycle",
        "SECONDS",
        "The control cycle. By default, the scenario's.",
        1,
        300
    );
    private readonly Option<bool> json = Options.Json();

    private readonly SwmmOption? swmm;

    /// <param name="takesSwmm">
    /// True if the command runs on virtual time, where it can use SWMM's own engine and make forecasts.
    /// </param>
    public RunOptions(Command command, bool takesSwmm = false)
    {
        Scenarios = new ScenarioOptions(command);
        foreach (Option option in (Option[])[rain, forecast, from, to, seed, cycle, json])
            command.Add(option);
        foreach (Option option in takesSwmm ? (Option[])[madeForecast, forecastHours] : [])
            command.Add(option);
        Hints = new RainOptions(command);
        swmm = takesSwmm ? new SwmmOption(command, "Let SWMM itself run an imported scenario's model.") : null;
    }

    public ScenarioOptions Scenarios { get; }

    public RainOptions Hints { get; }

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    /// <summary>Reads the files, and prints their warnings.</summary>
    /// <exception cref="InputException">Some input is refused.</exception>
    public RunSetup Read(ParseResult parsed, Terminal terminal)
    {
        ProblemList problems = new();
        RunSetup setup = Read(parsed, problems, Scenarios.Read(parsed, problems));
        terminal.PrintWarnings(problems);
        return setup;
    }

    /// <exception cref="InputException">The rain or the period is refused.</exception>
    public RunSetup Read(ParseResult parsed, ProblemList problems, Scenario scenario)
    {
        scenario = scenario with { CycleS = parsed.GetValue(cycle) ?? scenario.CycleS };
        SwmmLibrary? library = swmm?.Read(parsed);
        if (library is not null && !scenario.HasModel)
        {
            throw new InputException(
                new Place("--swmm"),
                "The scenario simulates no SWMM model, so there is nothing for SWMM to run.",
                "Make the scenario with 'tankedge import MODEL.inp', and leave its 'model' enabled."
            );
        }

        CheckForecastOptions(parsed);
        long chosenSeed = parsed.GetValue(seed) ?? 1;
        RainFileOptions hints = Hints.Read(parsed);
        Weather weather = parsed.GetValue(rain) is [string path, ..] paths
            ? Weather.Recorded(
                scenario,
                ReadRain(paths, hints, problems),
                new Place(path),
                problems,
                parsed.GetValue(from),
                parsed.GetValue(to)
            )
            : Weather.OwnOf(scenario, chosenSeed, parsed.GetValue(from), parsed.GetValue(to));
        return new RunSetup(scenario, weather)
        {
            Seed = chosenSeed,
            Swmm = library,
            NoLink = Scenarios.NoLink(parsed),
            Forecast = parsed.GetValue(forecast) is { } foretold ? RainFile.Read(foretold, hints, problems) : null,
            MadeForecast = parsed.GetValue(madeForecast),
            ForecastReachS = (parsed.GetValue(forecastHours) ?? 2) * 3600,
        };
    }

    private static RainSeries ReadRain(string[] paths, RainFileOptions hints, ProblemList problems)
    {
        RainRecord record = RainFile.ReadAll(paths, hints, problems);
        // The weather warns of the series' own interval, which hides a coarse gauge among fine ones.
        RainCommand.WarnOfCoarseGauges(record.Gauges.Where(gauge => gauge.Interval > record.Series.Interval), problems);
        return record.Series;
    }

    private void CheckForecastOptions(ParseResult parsed)
    {
        bool isMade = parsed.GetValue(madeForecast) is not null;
        if (isMade && parsed.GetValue(forecast) is not null)
        {
            throw new InputException(
                new Place(madeForecast.Name),
                "A run has one forecast, and --forecast names another.",
                "Leave one of the two out."
            );
        }

        if (!isMade && parsed.GetValue(forecastHours) is not null)
        {
            throw new InputException(
                new Place(forecastHours.Name),
                "Only a made forecast has a reach to set.",
                "Add --make-forecast, or leave this out."
            );
        }
    }
}
