using System.CommandLine;
using System.Net;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Rig.Processes;

namespace TankEdge.Cli.Commands;

/// <summary>The options of <c>hil</c> that put the controllers into processes or boxes of their own.</summary>
internal sealed class ProcessRigOptions
{
    private readonly Option<bool> processes = new("--processes")
    {
        Description = "Run each edge and the coordinator as a process of its own.",
    };
    private readonly Option<string> programs = new("--programs")
    {
        HelpName = "FOLDER",
        Description =
            "Where tankedge-edge and tankedge-coordinator are. "
            + "By default those beside this tool, or else its own commands.",
    };
    private readonly Option<string[]> outside = new("--outside")
    {
        HelpName = "TANK",
        Description =
            "Leave this tank to an edge box that you start, and run the rest as processes. Repeat it for several.",
    };
    private readonly Option<IPAddress?> listen = Options.Parsed(
        "--listen",
        "IP",
        "This machine's address as the box sees it. By default 127.0.0.1.",
        "an IP address such as 192.168.1.10",
        text => IPAddress.TryParse(text, out IPAddress? address) ? address : null
    );
    private readonly Option<long?> mqttPort = Options.Whole(
        "--mqtt-port",
        "PORT",
        "The port of the broker that the rig starts for its processes.",
        1,
        65535
    );
    private readonly Option<long?> clockPort = Options.Whole(
        "--clock-port",
        "PORT",
        "The port on which the rig gives its processes the time.",
        1,
        65535
    );

    public ProcessRigOptions(Command command)
    {
        foreach (Option option in (Option[])[processes, programs, outside, listen, mqttPort, clockPort])
            command.Add(option);
    }

    /// <summary>Null if the controllers are to run in this process.</summary>
    /// <exception cref="InputException">An option is given that would then have no effect.</exception>
    public ProcessOptions? Read(ParseResult parsed, Terminal terminal)
    {
        string[] tanks =
        [
            .. (parsed.GetValue(outside) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)),
        ];
        if (!parsed.GetValue(processes) && tanks.Length == 0)
        {
            return
                Array.Find<Option>([programs, listen, mqttPort, clockPort], option =>
                    parsed.GetResult(option) is not null
                )
                    is { } idle
                ? throw new InputException(
                    new Place(idle.Name),
                    "This is for a rig of separate processes.",
                    "Add --processes or --outside, or leave it out."
                )
                : null;
        }

        return new ProcessOptions
        {
            ProgramsFolder = parsed.GetValue(programs),
            OutsideTanks = tanks,
            Listen = parsed.GetValue(listen) ?? IPAddress.Loopback,
            MqttPort = (int)(parsed.GetValue(mqttPort) ?? 0),
            ClockPort = (int)(parsed.GetValue(clockPort) ?? 0),
            RulesFile = parsed.GetValue<string>("--rules"),
            Notes = terminal.Errors,
        };
    }
}
