using System.CommandLine;
using System.Net;
using Spectre.Console;
using Spectre.Console.Rendering;
using TankEdge.Cli.Printing;
using TankEdge.Core.Problems;
using TankEdge.Hosting;
using TankEdge.Hosting.Status;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Cli.Commands;

internal static class DemoCommand
{
    private const double SecondsByDefault = 45;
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
            $"End after this long. By default {SecondsByDefault}.",
            0.1,
            86400
        );
        Option<long?> port = Options.Whole(
            "--port",
            "P",
            "The loopback port of the status page. By default, a free one.",
            0,
            65535
        );
        Command command = new("demo", "Watch six edges and a coordinator take Astlingen through a storm.")
        {
            seconds,
            port,
        };
        command.SetAction(
            (parsed, _) =>
                RunAsync(terminal, parsed.GetValue(seconds) ?? SecondsByDefault, (int)(parsed.GetValue(port) ?? 0))
        );
        return command;
    }

    private static async Task<int> RunAsync(Terminal terminal, double seconds, int port)
    {
        Scenario scenario = ScenarioFile.Read(ScenarioFile.Find("astlingen"), new ProblemList());
        DateTime start = Weather.MadeUp(scenario, Seed).From;
        RunSetup setup = new(scenario, Weather.MadeUp(scenario, Seed, start, start.AddHours(Hours)));
        using Interruption interruption = new();
        await using HardwareRig rig = await HardwareRig.StartAsync(setup, new RigOptions());
        string page = "Starting.";
        await using WebEndpoint web = await WebEndpoint.StartAsync(
            new IPEndPoint(IPAddress.Loopback, port),
            "--port",
            [WebPage.Text("/", () => Volatile.Read(ref page))]
        );
        terminal.Output.WriteLine(
            $"Astlingen in a storm, under {Strategy.NameOf(scenario)}: {Hours} hours in {seconds} s, over real Modbus and MQTT."
        );
        terminal.Output.WriteLine($"The same view is at {web.Address}");

        // The deadline leaves a machine that keeps up the time to finish its last step.
        interruption.CancelAfter(TimeSpan.FromSeconds(seconds + 0.5));
        async Task ShowAsync(Action<IRenderable> show) =>
            await PlayAsync(
                rig,
                Hours * 3600 / seconds,
                (view, isMilestone) =>
                {
                    Volatile.Write(ref page, AsText(view));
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
        PrintComparison(terminal, setup, rig.World.Result());
        return ExitStatus.Done;
    }

    private static async Task PlayAsync(
        HardwareRig rig,
        double speed,
        Action<IRenderable, bool> show,
        CancellationToken stop
    )
    {
        int cut = rig.World.Sites.ToList().FindIndex(site => site.Site.Id == CutTank);
        Pacer pacer = new(speed, TimeProvider.System);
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
            await rig.StepAsync();
            if (rig.World.Now.Utc.Minute % 5 == 0)
                show(RigView.Of(rig, news), rig.World.Now.Utc.Minute == 0);
            await pacer
                .WaitUntilAsync(rig.World.Now.MonotonicS, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!rig.World.HasEnded && !stop.IsCancellationRequested);
    }

    private static string AsText(IRenderable view)
    {
        using StringWriter text = new();
        new Terminal(TextReader.Null, text, text).Screen().Write(view);
        return text.ToString();
    }

    private static void PrintComparison(Terminal terminal, RunSetup setup, RunResult controlled)
    {
        Scenario fixedThrottles = Strategy.Apply(setup.Scenario, "static", new ProblemList());
        RunResult baseline = ClosedLoop.Run(
            new RunSetup(fixedThrottles, Weather.MadeUp(fixedThrottles, Seed, controlled.From, controlled.To))
        );
        terminal.Output.WriteLine(
            $"Overflow until {controlled.To:HH:mm} with fixed throttles: {baseline.OverflowM3,7:N0} m³"
        );
        terminal.Output.WriteLine(
            $"Overflow until {controlled.To:HH:mm} with TankEdge:        {controlled.OverflowM3,7:N0} m³"
                + (
                    baseline.OverflowM3 >= 1
                        ? $" ({((controlled.OverflowM3 / baseline.OverflowM3) - 1) * 100:+0;-0} %)"
                        : ""
                )
        );
    }
}
