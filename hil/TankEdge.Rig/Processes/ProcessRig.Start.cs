using System.Net;
using TankEdge.Core.Problems;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Stepping;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Rig.Processes;

// From a setup to services that are all there and linked.
public sealed partial class ProcessRig
{
    // The Modbus server takes 64 clients, and some room is left for whoever wants to look.
    private const int TanksMax = 60;
    private const double RealTimeCycleS = 1;

    /// <summary>Returns once every service runs, which for an outside box may take any time.</summary>
    /// <exception cref="InputException">
    /// An option does not fit, a port is taken, or the broker cannot be reached.
    /// </exception>
    /// <exception cref="RigFailedException">A process has ended.</exception>
    public static async Task<ProcessRig> StartAsync(RunSetup setup, RigOptions options, ProcessOptions processes)
    {
        Check(setup, options, processes);
        ProcessRig rig = new(setup, options, processes);
        try
        {
            await rig.BuildAsync();
            return rig;
        }
        catch
        {
            await rig.DisposeAsync();
            throw;
        }
    }

    private static void Check(RunSetup setup, RigOptions options, ProcessOptions processes)
    {
        ProblemList problems = new();
        string[] tanks = [.. setup.Scenario.Sites.Select(site => site.Id)];
        if (tanks.Length > TanksMax)
        {
            problems.Error(
                new Place("--processes"),
                $"The rig starts processes for at most {TanksMax} tanks.",
                "Use simulate."
            );
        }

        foreach (string id in processes.OutsideTanks.Except(tanks))
        {
            problems.Error(
                new Place("--outside"),
                $"The network has no tank {Problem.Quote(id)}.",
                Spelling.Suggest(id, tanks)
            );
        }

        if (processes.Listen.Equals(IPAddress.Any) || processes.Listen.Equals(IPAddress.IPv6Any))
        {
            problems.Error(
                new Place("--listen"),
                "A box cannot connect to this address.",
                "Give this machine's address on the box's network."
            );
        }
        else if (!IPAddress.IsLoopback(processes.Listen) && processes.OutsideTanks.Count == 0)
        {
            problems.Error(
                new Place("--listen"),
                "No box needs to reach the rig.",
                "Name its tank with --outside, or leave the option out."
            );
        }

        if (setup.NoLink && options.ConsolePort is not null)
        {
            problems.Error(
                new Place("--port"),
                "Without a link there is no coordinator to serve a console.",
                "Leave out --no-link."
            );
        }

        if (processes.MqttPort != 0 && (setup.NoLink || options.Broker is not null))
        {
            problems.Error(
                new Place("--mqtt-port"),
                "With --broker or --no-link the rig starts no broker.",
                "Leave one of them out."
            );
        }

        problems.ThrowIfErrors();
    }

    private static string MakeFolder(string path)
    {
        try
        {
            return Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Place("--data"),
                $"The folder cannot be made: {error.Message}",
                "Choose another."
            );
        }
    }

    private async Task BuildAsync()
    {
        string[] edgeProgram = ServicePrograms.Find(ServicePrograms.Edge, processes.ProgramsFolder);
        string[] coordinatorProgram = ServicePrograms.Find(ServicePrograms.Coordinator, processes.ProgramsFolder);
        string folder = MakeFolder(Path.Combine(dataFolder, "_files"));
        modbus = Ports.Listen(
            new IPEndPoint(processes.Listen, options.ModbusPort),
            "--modbus-port",
            at => new ModbusServer(at, panels.ToDictionary(panel => panel.Unit, panel => panel.Registers))
        );
        IPEndPoint modbusAt = new(processes.Listen, modbus.Port);
        string[] ids =
        [
            .. World.Sites.Select(site => site.Site.Id),
            .. Setup.NoLink ? [] : (string[])[RigClock.Coordinator],
        ];
        ClockServer time = clock = Ports.Listen(
            new IPEndPoint(processes.Listen, processes.ClockPort),
            "--clock-port",
            at => new ClockServer(at, ids)
        );
        broker = Setup.NoLink
            ? null
            : await RigBroker.StartAsync(options.Broker, Mosquitto.Program, Setup.Scenario.Network, folder, processes);
        Say(
            $"The rig serves Modbus on tcp://{modbusAt}{(broker is null ? "" : $", with {broker.Description}")}. "
                + $"Its files are in {folder}."
        );
        if (broker?.Process is { } mosquitto)
            Say($"Process {mosquitto.Id} is Mosquitto.");
        if (!IPAddress.IsLoopback(processes.Listen))
        {
            Say(
                $"WARNING: anyone who can reach {processes.Listen} can work the simulated valves, because Modbus and "
                    + "the rig's clock have no login, and can read MQTT on the way unless it uses TLS. "
                    + "Use a bench network."
            );
        }

        void Start(string id, string[] program, string file)
        {
            services[id] = new Child(
                id,
                ServicePrograms.StartOf([.. program, file, RigClock.Flag, time.Address.ToString()])
            );
            Say($"Process {services[id].Id} is {id}: {string.Join(' ', program)}");
        }

        RigFiles files = new(Setup, folder, broker, processes.RulesFile);
        if (broker is not null)
        {
            IPEndPoint console = Ports.Free(IPAddress.Loopback, options.ConsolePort ?? 0, "--port");
            Start(RigClock.Coordinator, coordinatorProgram, files.WriteNetwork(console));
            ConsoleAddress = options.ConsolePort is null
                ? null
                : $"{(Setup.Scenario.Coordinator.Console.Tls.CertificateFile is null ? "http" : "https")}://{console}/";
        }

        foreach (FieldPanel panel in panels)
        {
            string id = panel.Site.Site.Id;
            bool isOutside = processes.OutsideTanks.Contains(id);
            (string path, string wiring) = files.WriteSite(panel.Site.Site, modbusAt, panel.Unit, isOutside);
            if (isOutside)
                Invite(panel, time, path, wiring);
            else
                Start(id, edgeProgram, path);
        }

        await GatherAsync(time, ids);
    }

    private void Invite(FieldPanel panel, ClockServer time, string path, string wiring)
    {
        string id = panel.Site.Site.Id;
        panel.ShowSensors(World.Now);
        panel.Registers.Asked += () =>
        {
            askedAtS[id] = Environment.TickCount64 / 1000.0;
            time.LeaveToOwnClock(id);
        };
        Say(
            $"""

            {id} is left to an outside box. Its whole site file is {path}
            Copy that to the box with the files that it names, or put this into the box's own site file:

            {wiring}
            On real time:        tankedge edge {Path.GetFileName(path)}
            On the rig's clock:  tankedge edge {Path.GetFileName(path)} {RigClock.Flag} {time.Address}
            Waiting for {id}.
            """
        );
    }

    private async Task GatherAsync(ClockServer time, string[] ids)
    {
        foreach (string id in ids)
        {
            if (
                await WatchedAsync(
                    time.JoinedAsync(id),
                    id,
                    services.ContainsKey(id) ? Patience : Timeout.InfiniteTimeSpan
                ) is
                { } line
            )
            {
                lines[id] = line;
            }

            if (!services.ContainsKey(id))
                Say($"{id} has come, on {(lines.ContainsKey(id) ? "the rig's clock" : "real time")}.");
        }

        IsRealTime = lines.Count < ids.Length;
        if (processes.OutsideTanks.Count > 0)
        {
            // A box on real time sees the plant move every second. The new world also has all of its noise still to
            // draw.
            Setup = IsRealTime ? Setup with { Scenario = Setup.Scenario with { CycleS = RealTimeCycleS } } : Setup;
            World = new World(Setup);
            foreach ((FieldPanel panel, SimulatedSite site) in panels.Zip(World.Sites))
                panel.Site = site;
        }

        StepAnswer[] answers = await AskAsync(lines.Keys, StepPhase.Link, []);
        string[] unlinked = broker is null ? [] : [.. answers.SelectMany(answer => answer.Unheard ?? []).Distinct()];
        if (unlinked.Any(services.ContainsKey))
        {
            throw new InputException(
                new Place("--broker"),
                $"No link through {broker?.Description}.",
                "The rig needs a broker that lets anyone in."
            );
        }

        Warn(unlinked);
    }
}
