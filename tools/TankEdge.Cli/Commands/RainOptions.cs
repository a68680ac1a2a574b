using System.CommandLine;
using TankEdge.Files.Rain;

namespace TankEdge.Cli.Commands;

/// <summary>
/// The options that settle what a rain file leaves open, with those of every file of values against time.
/// </summary>
internal sealed class RainOptions
{
    private readonly Option<RainUnit?> unit = Options.Parsed(
        "--unit",
        "UNIT",
        RainFileOptions.UnitHelp,
        $"one of {RainUnit.Examples}",
        RainUnit.Find
    );
    private readonly Option<double?> interval = Options.Number(
        "--interval",
        "MINUTES",
        RainFileOptions.IntervalHelp,
        0.1,
        1440
    );
    private readonly Option<RainStamp?> stamp = Options.Choice<RainStamp>("--stamp", RainFileOptions.StampHelp);
    private readonly Option<string[]> gauges = new("--gauge")
    {
        HelpName = "NAME",
        Description = "A column or station to read; may be repeated. By default, all that hold rain.",
    };

    public RainOptions(Command command)
    {
        foreach (Option option in (Option[])[unit, interval, stamp, gauges])
            command.Add(option);
        Tables = new DataFileOptions(command);
    }

    public DataFileOptions Tables { get; }

    public RainFileOptions Read(ParseResult parsed) =>
        new(Tables.Read(parsed))
        {
            Unit = parsed.GetValue(unit),
            Interval = parsed.GetValue(interval) is { } minutes ? TimeSpan.FromMinutes(minutes) : null,
            Stamp = parsed.GetValue(stamp),
            Gauges = parsed.GetValue(gauges) ?? [],
        };
}
