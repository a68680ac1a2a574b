using System.CommandLine;
using Spectre.Console;
using Spectre.Console.Rendering;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Hosting;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class DemoCommand
{
    private const double SecondsByDefault = 45;
    private const double WatchedSpeed = 60;
    private const int Hours = 12;
    private const int CutAtHour = 4;
    private const int RestoredAtHour = 6;
    private const string CutTank = "T2";
    private const int Seed = 1;

    public static Command Build(Terminal terminal)
    {
        Option<double?> seconds = Options.Number(
            "--seconds",
            "N",
            $"End after this long. By default {SecondsByDefault}, or longer while the console is open.",
            0.1,
            86400
        );
        Option<long?> port = Options.Whole(
            "--port",
            "P",
            "The loopback port of the console. By default, a free one.",
            0,
            65535
        );
        Command command = new("demo", "Watch six edges and a coordinator take Astlingen through a storm.")
        {
            seconds,
            port,
        };
        command.SetAction(
            (parsed, _) => RunAsync(terminal, parsed.GetValue(seconds), (int)(parsed.GetValue(port) ?? 0))
        );
        return command;
    }

    private static async Task<int> RunAsync(Terminal terminal, double? statedSeconds, int port)
    {
        double seconds = statedSeconds ?? SecondsByDefault;
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find("astlingen"), new ProblemList());
        DateTime start = Weather.MadeUp(scenario, Seed).From;
        RunSetup setup = new(scenario, Weather.MadeUp(scenario, Seed, start, start.AddHours(Hours)));
        using Interruption interruption = new();
        await using HardwareRig rig = await HardwareRig.StartAsync(setup, new RigOptions { ConsolePort = port });
        terminal.Output.WriteLine(
            $"Astlingen in a storm, under {Strategy.NameOf(scenario)}: {Hours} hours in {seconds} s, "
                + "over real Modbus and MQTT."
        );
        terminal.Output.WriteLine($"The console is at {rig.ConsoleAddress}");
        if (statedSeconds is null)
            terminal.Output.WriteLine("While it is open, the demo slows to a minute each second. Ctrl+C ends it.");

        // The deadline leaves a machine that keeps up the time to finish its last step.
        if (statedSeconds is not null)
            interruption.CancelAfter(TimeSpan.FromSeconds(seconds + 0.5));
        double Speed() => statedSeconds is null && rig.IsWatched ? WatchedSpeed : Hours * 3600 / seconds;
        Task ShowAsync(Action<IRenderable> show) =>
            PlayAsync(
                rig,
                Speed,
                (view, isMilestone) =>
                {
                    if (terminal.IsInteractive || isMilestone)
                        show(view);
                },
                interruption.Token
            );
        IAnsiConsole screen = terminal.Screen();
        await (
            terminal.IsInteractive
                ? screen.Live(Text.Empty).StartAsync(live => ShowAsync(live.UpdateTarget))
                : ShowAsync(screen.Write)
        );
        PrintComparison(terminal, rig);
        return ExitStatus.Done;
    }

    private static async Task PlayAsync(
        HardwareRig rig,
        Func<double> speedNow,
        Action<IRenderable, bool> show,
        CancellationToken stop
    )
    {
        int cut = rig.World.Sites.ToList().FindIndex(site => site.Site.Id == CutTank);
        Pacer pacer = new(speedNow(), TimeProvider.System);
        double speed = speedNow();
        double sinceS = 0;
        string news = "Rain is on its way.";
        do
        {
            double hour = rig.World.Now.MonotonicS / 3600;
            if (hour is CutAtHour or RestoredAtHour)
                await rig.SetLinkAsync(cut, isUp: hour == RestoredAtHour);
            news = hour switch
            {
                1 => "It is raining.",
                CutAtHour =>
                    $"{CutTank}'s link is cut. It follows its plan until the lease ends, and then carries on alone.",
                RestoredAtHour => $"{CutTank}'s link is restored.",
                _ => news,
            };
            if (speedNow() is var wanted && wanted != speed)
            {
                pacer = new(wanted, TimeProvider.System);
                speed = wanted;
                sinceS = rig.World.Now.MonotonicS;
            }
            await rig.StepAsync();
            if (rig.World.Now.Utc.Minute % 5 == 0)
                show(RigView.Of(rig, news), rig.World.Now.Utc.Minute == 0);
            await pacer
                .WaitUntilAsync(rig.World.Now.MonotonicS - sinceS, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!rig.World.HasEnded && !stop.IsCancellationRequested);
    }

    private static void PrintComparison(Terminal terminal, HardwareRig rig)
    {
        RunResult controlled = rig.Result();
        double staticM3 = rig.StaticOverflowM3 ?? 0;
        terminal.Output.WriteLine($"Overflow until {controlled.To:HH:mm} with fixed throttles: {staticM3, 7:N0} m³");
        terminal.Output.WriteLine(
            $"Overflow until {controlled.To:HH:mm} with TankEdge:        {controlled.OverflowM3, 7:N0} m³"
                + (staticM3 >= 1 ? $" ({((controlled.OverflowM3 / staticM3) - 1) * 100:+0;-0} %)" : "")
        );
    }
}
