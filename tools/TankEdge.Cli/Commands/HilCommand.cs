using System.CommandLine;
using System.Text.Json.Nodes;
using TankEdge.Analysis.Reports;
using TankEdge.Cli.Printing;
using TankEdge.Hosting;
using TankEdge.Link.Mqtt;
using TankEdge.Rig;
using TankEdge.Rig.Processes;
using TankEdge.Simulation.Loop;

namespace TankEdge.Cli.Commands;

internal static class HilCommand
{
    private const double SpeedByDefault = 3000;
    private const string Interrupted = "Interrupted: the result covers only the part that was run.";
    private const string ConsoleWasOpen =
        "The console was open. What was done there is not among the inputs, and a cloudburst is not in the rain chart.";

    public static Command Build(Terminal terminal)
    {
        Command command = new("hil", "Run a scenario over real Modbus, MQTT and LiteDB.");
        RunOptions run = new(command);
        Option<double?> speed = Options.Number(
            "--speed",
            "X",
            $"Simulated seconds for each real one. By default {SpeedByDefault}.",
            0.1,
            1e9
        );
        Option<BrokerAccess?> broker = Options.Parsed(
            "--broker",
            "HOST:PORT",
            "An outside broker. By default the embedded one, or with --processes Mosquitto.",
            "HOST:PORT",
            BrokerAccess.Parse
        );
        Option<long?> port = Options.Whole("--modbus-port", "PORT", "The port of the rig's Modbus server.", 1, 65535);
        Option<string> data = new("--data") { HelpName = "FOLDER", Description = "Keep the journals here." };
        Option<long?> console = Options.Whole(
            "--port",
            "P",
            "Serve the console on this loopback port; 0 takes a free one.",
            0,
            65535
        );
        foreach (Option option in (Option[])[speed, broker, port, data, console])
            command.Add(option);
        ProcessRigOptions processes = new(command);
        ReportOption reports = new(command);
        command.SetAction(
            (parsed, _) =>
                RunAsync(
                    terminal,
                    reports.Read(parsed, () => run.Read(parsed, terminal)),
                    new RigOptions
                    {
                        Broker = parsed.GetValue(broker),
                        ModbusPort = (int)(parsed.GetValue(port) ?? 0),
                        DataFolder = parsed.GetValue(data),
                        ConsolePort = (int?)parsed.GetValue(console),
                        Log = terminal,
                    },
                    processes.Read(parsed, terminal),
                    parsed.GetValue(speed) ?? SpeedByDefault,
                    run.WantsJson(parsed)
                )
        );
        return command;
    }

    private static async Task<int> RunAsync(
        Terminal terminal,
        (RunSetup Setup, PendingReport? Report) inputs,
        RigOptions options,
        ProcessOptions? processes,
        double speed,
        bool wantsJson
    )
    {
        if (options.DataFolder is { } data && RecordFolders.FirstBelow(data) is not null)
        {
            terminal.Errors.WriteLine(
                $"warning: {data} holds an earlier run. This one is added to it, so exports count both. "
                    + "Name a new folder to keep them apart."
            );
        }

        using Interruption interruption = new();
        try
        {
            if (processes is null)
            {
                await using HardwareRig rig = await HardwareRig.StartAsync(inputs.Setup, options);
                string broker = inputs.Setup.NoLink ? "" : $", with the broker on port {rig.BrokerPort}";
                terminal.Errors.WriteLine($"The rig serves Modbus on tcp://127.0.0.1:{rig.ModbusPort}{broker}.");
                return await DriveAsync(terminal, inputs, rig, speed, wantsJson, interruption);
            }

            await using ProcessRig apart = await ProcessRig.StartAsync(
                inputs.Setup,
                options,
                processes with
                {
                    Stop = interruption.Token,
                }
            );
            if (apart.IsRealTime)
            {
                terminal.Errors.WriteLine(
                    "A box keeps its own time, so the rig runs on real time, with a cycle of one second."
                );
            }

            return await DriveAsync(
                terminal,
                (apart.Setup, inputs.Report),
                apart,
                apart.IsRealTime ? 1 : speed,
                wantsJson,
                interruption
            );
        }
        catch (RigFailedException failed)
        {
            terminal.Errors.WriteLine($"error: {failed.Message}");
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            terminal.Errors.WriteLine("Interrupted before the run began.");
        }

        return ExitStatus.Failed;
    }

    private static async Task<int> DriveAsync(
        Terminal terminal,
        (RunSetup Setup, PendingReport? Report) inputs,
        IRig rig,
        double speed,
        bool wantsJson,
        Interruption interruption
    )
    {
        (RunSetup setup, PendingReport? report) = inputs;
        RunCourse? course = report is null ? null : new RunCourse(setup);
        terminal.Errors.WriteLine(
            $"At speed {speed} the run takes {(setup.Weather.To - setup.Weather.From).TotalSeconds / speed:0} s."
        );
        if (rig.ConsoleAddress is { } address)
            terminal.Errors.WriteLine($"The console is at {address}");
        Pacer pacer = new(speed, TimeProvider.System);
        bool hasSaidSo = false;
        while (!rig.World.HasEnded && !interruption.Token.IsCancellationRequested)
        {
            try
            {
                await rig.StepAsync();
            }
            catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
            {
                break;
            }

            course?.Note(rig.World);
            await pacer
                .WaitUntilAsync(rig.World.Now.MonotonicS, interruption.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (pacer.IsBehind && !hasSaidSo)
            {
                terminal.Errors.WriteLine(
                    $"This machine cannot keep up with speed {speed}. "
                        + $"The run slows down to about {pacer.AchievedSpeed:0}; the result is the same."
                );
            }

            hasSaidSo |= pacer.IsBehind;
        }

        RunResult result = rig.Result();
        JsonObject json = RunPrinter.ToJson(setup, result);
        json["achievedSpeed"] = pacer.AchievedSpeed;
        if (wantsJson)
            terminal.PrintJson(json);
        else
            RunPrinter.Print(terminal, setup, result);
        if (!rig.World.HasEnded)
            terminal.Errors.WriteLine(Interrupted);
        if (report is not null && course is not null)
        {
            RunPrinter.Report(
                report,
                setup,
                result,
                course,
                [
                    .. rig.World.HasEnded ? [] : (string[])[Interrupted],
                    .. rig.ConsoleAddress is null ? [] : (string[])[ConsoleWasOpen],
                ]
            );
        }

        return rig.World.HasEnded ? ExitStatus.Done : ExitStatus.Failed;
    }
}
