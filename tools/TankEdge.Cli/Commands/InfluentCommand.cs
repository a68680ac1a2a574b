using System.CommandLine;
using TankEdge.Calibration;
using TankEdge.Calibration.Influent;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Files.Tables;

namespace TankEdge.Cli.Commands;

internal sealed class InfluentCommand(Terminal terminal)
{
    private const double EventShareMax = 0.5;

    private static readonly Dictionary<string, double> FlowUnitsM3s = new(StringComparer.OrdinalIgnoreCase)
    {
        ["L/s"] = 0.001,
        ["m3/s"] = 1,
        ["m3/h"] = 1.0 / 3600,
        ["m3/d"] = 1.0 / 86400,
        ["cfs"] = 0.028316846592,
        ["mgd"] = 3785.411784 / 86400,
    };

    private readonly Argument<string> file = new("FILE")
    {
        Description = "A table of flow and concentration against time.",
    };
    private readonly Option<string> flow = Column("--flow", "The inflow.");
    private readonly Option<double?> flowUnit = Options.Parsed<double?>(
        "--flow-unit",
        string.Join('|', FlowUnitsM3s.Keys),
        "The inflow's unit.",
        $"one of {string.Join(", ", FlowUnitsM3s.Keys)}",
        text => FlowUnitsM3s.TryGetValue(text.Replace('³', '3'), out double m3s) ? m3s : null
    );
    private readonly Option<string> concentration = Column("--concentration", "In mg/L; ammonium as nitrogen.");
    private readonly Option<InfluentPollutant?> pollutant = Options.Choice<InfluentPollutant>(
        "--pollutant",
        "What the concentration is of."
    );
    private readonly Option<string> level = Column(
        "--level",
        "The level at the inlet. Without it, flow alone classes the events."
    );
    private readonly Option<double?> largeLevel = Options.Number(
        "--large-level",
        "VALUE",
        "The level above which an event is large, in the column's unit.",
        -1e6,
        1e6
    );
    private readonly Option<DateTime?> validateFrom = Options.Time(
        "--validate-from",
        "Hold out the record from this time, and report its error apart."
    );
    private readonly Option<double?> drift = Options.Number(
        "--drift-percent",
        "PERCENT",
        "The offset in dry weather that counts as drift. By default 20.",
        1,
        1000
    );
    private readonly Option<long?> generations = Options.Whole(
        "--generations",
        "N",
        "The budget: sampling ends after this many, if it has not converged. By default 2000.",
        20,
        100_000
    );
    private readonly Option<long?> seed = Options.Whole(
        "--seed",
        "N",
        "Seeds the sampler. By default 1.",
        0,
        long.MaxValue
    );
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = "Write the record as CSV, with gaps filled and each value marked.",
    };
    private readonly Option<bool> json = Options.Json();

    public Command Build()
    {
        flow.Required = flowUnit.Required = concentration.Required = pollutant.Required = true;
        Command command = new(
            "influent",
            "Fit the influent model to a plant's record, fill its gaps, and flag outliers and drift."
        )
        {
            file,
            flow,
            flowUnit,
            concentration,
            pollutant,
            level,
            largeLevel,
            validateFrom,
            drift,
            generations,
            seed,
            output,
            json,
        };
        DataFileOptions data = new(command);
        command.Validators.Add(result =>
        {
            if (result.GetResult(level) is null != result.GetResult(largeLevel) is null)
                result.AddError("--level and --large-level go together.");
        });
        command.SetAction(parsed => Run(parsed, data.Read(parsed)));
        return command;
    }

    private static Option<string> Column(string name, string about) =>
        new(name) { HelpName = "COLUMN", Description = about };

    private void Run(ParseResult parsed, TimeSeriesOptions options)
    {
        string path = parsed.GetRequiredValue(file);
        ProblemList problems = new();
        TimeSeries table = TimeSeriesFile.Read(path, options, problems);
        string? target = parsed.GetValue(output);
        if (target is not null && (target.Length == 0 || Path.GetFullPath(target) == Path.GetFullPath(path)))
        {
            throw new InputException(
                new Place(path),
                "--out must name a file other than the record.",
                "Choose another name."
            );
        }

        PlantColumns columns = new(
            parsed.GetRequiredValue(flow),
            parsed.GetRequiredValue(flowUnit)!.Value,
            parsed.GetRequiredValue(concentration),
            parsed.GetValue(level) is { } column ? (column, parsed.GetValue(largeLevel)!.Value) : null
        );
        InfluentRequest request = new(
            parsed.GetRequiredValue(pollutant)!.Value,
            new DreamSettings
            {
                // This model is cheap, so it can afford a wider search and steadier intervals.
                Chains = 16,
                IndependentSamplesMin = 400,
                GenerationsMax = (int)(parsed.GetValue(generations) ?? 2000),
                Seed = parsed.GetValue(seed) ?? 1,
            },
            parsed.GetValue(validateFrom),
            (parsed.GetValue(drift) ?? 20) / 100
        );
        var record = PlantRecord.Of(new Place(path), table, columns, options.TimeZone ?? TimeZoneInfo.Utc);
        FitProgressPrinter printer = new(terminal.Errors, terminal.Clock);
        InfluentResult result = InfluentCalibration.Run(
            record,
            request,
            progress => printer.Print("Rough fit", progress),
            progress => printer.Print("Final fit", progress)
        );
        if (result.EventShare > EventShareMax)
        {
            problems.Warn(
                new Place(path),
                $"The model takes {result.EventShare:P0} of the time for rain.",
                "If pumps make the flow pulse, give hourly means. If the dry flow changes, fit a season at a time."
            );
        }

        terminal.PrintWarnings(problems);
        if (parsed.GetValue(json))
            terminal.PrintJson(InfluentPrinter.ToJson(request.Pollutant, result));
        else
            InfluentPrinter.Print(terminal, request.Pollutant, result);
        if (target is not null)
            OutputFile.Write(target, result.WriteCsv);
    }
}
