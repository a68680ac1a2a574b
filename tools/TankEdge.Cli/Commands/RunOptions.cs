using System.CommandLine;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files.Rain;
using TankEdge.Files.Tables;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

/// <summary>The arguments that describe a run against the built-in plant.</summary>
internal sealed class RunOptions
{
    private readonly Option<string> rain = new("--rain")
    {
        HelpName = "FILE",
        Description = "A rain file. By default, the scenario's storm or generated rain, made from the seed.",
    };
    private readonly Option<string> forecast = new("--forecast")
    {
        HelpName = "FILE",
        Description = "A rain file that predictive is told of beforehand.",
    };
    private readonly Option<double?> interval = Options.Number(
        "--interval",
        "MINUTES",
        "The rain file's interval, if its times do not show it.",
        0.1,
        1440
    );
    private readonly Option<DateOrder?> dateOrder = Options.Choice<DateOrder>(
        "--date-order",
        "How to read a date such as 01/02/2024."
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

    public RunOptions(Command command)
    {
        Scenarios = new ScenarioOptions(command);
        foreach (Option option in (Option[])[rain, forecast, interval, dateOrder, from, to, seed, cycle, json])
            command.Add(option);
    }

    public ScenarioOptions Scenarios { get; }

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
        long chosenSeed = parsed.GetValue(seed) ?? 1;
        RainFileOptions hints = new()
        {
            Interval = parsed.GetValue(interval) is { } minutes ? TimeSpan.FromMinutes(minutes) : null,
            DateOrder = parsed.GetValue(dateOrder),
        };
        Weather weather = parsed.GetValue(rain) is { } path
            ? Weather.Recorded(
                scenario,
                RainFile.Read(path, hints, problems),
                new Place(path),
                problems,
                parsed.GetValue(from),
                parsed.GetValue(to)
            )
            : Weather.MadeUp(scenario, chosenSeed, parsed.GetValue(from), parsed.GetValue(to));
        return new RunSetup(scenario, weather)
        {
            Seed = chosenSeed,
            NoLink = Scenarios.NoLink(parsed),
            Forecast = parsed.GetValue(forecast) is { } foretold ? RainFile.Read(foretold, hints, problems) : null,
        };
    }
}
