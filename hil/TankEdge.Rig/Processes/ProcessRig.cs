using System.Collections.Concurrent;
using System.Text.Json;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Stepping;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Rig.Processes;

/// <summary>
/// The rig with each edge and the coordinator in a process of its own, or on a box of its own. Sensors and valves go
/// over Modbus, and reports and plans over MQTT; a third connection carries only the time, and which message to wait
/// for.
/// </summary>
public sealed partial class ProcessRig : IRig
{
    // Longer than a box's longest cycle.
    private const double SilentAfterS = 30;

    // Far beyond any start or planning step. It only keeps a process that hangs from holding the rig for ever.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(10);

    private readonly RigOptions options;
    private readonly ProcessOptions processes;
    private readonly string dataFolder;
    private readonly FieldPanel[] panels;
    private readonly Dictionary<string, Child> services = [];
    private readonly Dictionary<string, StepConnection> lines = [];
    private readonly ConcurrentDictionary<string, double> askedAtS = [];
    private readonly HashSet<string> said = [];
    private ModbusServer? modbus;
    private ClockServer? clock;
    private RigBroker? broker;
    private long fallbackSteps;
    private JsonElement? goals;

    private ProcessRig(RunSetup setup, RigOptions options, ProcessOptions processes)
    {
        Setup = setup;
        this.options = options;
        this.processes = processes;
        World = new World(setup);
        panels = [.. World.Sites.Select((site, index) => new FieldPanel(site, (byte)(index + 1)))];
        dataFolder = options.DataFolder ?? Directory.CreateTempSubdirectory("tankedge-rig-").FullName;
    }

    /// <summary>What is being run: on real time, with a cycle of one second.</summary>
    public RunSetup Setup { get; private set; }

    public World World { get; private set; }

    public string? ConsoleAddress { get; private set; }

    /// <summary>True if a box keeps its own time, so that the steps must be taken at speed 1.</summary>
    public bool IsRealTime { get; private set; }

    private IEnumerable<Child> Children => broker?.Process is { } own ? services.Values.Prepend(own) : services.Values;

    public RunResult Result() =>
        World.Result() with
        {
            FallbackSteps = fallbackSteps,
            Decisions = goals?.Deserialize<Dictionary<string, GoalSummary>>(),
        };

    /// <exception cref="RigFailedException">A process has ended or hangs.</exception>
    public async Task StepAsync()
    {
        string[] edges = [.. lines.Keys.Where(id => id != RigClock.Coordinator)];
        Array.ForEach(panels, panel => panel.ShowSensors(World.Now));
        StepAnswer[] sensed = await AskAsync(edges, StepPhase.Sense, []);
        StepAnswer[] planned = await AskAsync(lines.Keys.Except(edges), StepPhase.Plan, SentBy(sensed));
        StepAnswer[] acted = await AskAsync(edges, StepPhase.Act, SentBy(planned));
        if (planned is [var coordinator])
        {
            fallbackSteps = coordinator.FallbackSteps;
            goals = coordinator.Goals ?? goals;
            Warn(acted.Append(coordinator).SelectMany(answer => answer.Unheard ?? []));
        }

        // Of a box on real time, only the coordinator knows the mode.
        ILookup<string, Mode> modes = acted
            .Concat(planned)
            .SelectMany(answer => answer.Modes ?? [])
            .ToLookup(entry => entry.Key, entry => entry.Value);
        foreach ((int site, FieldPanel panel) in panels.Index())
        {
            string id = panel.Site.Site.Id;
            panel.DriveActuators();
            if (modes.Contains(id))
                World.Note(site, modes[id].First());
            if (!lines.ContainsKey(id) && (Environment.TickCount64 / 1000.0) - askedAtS[id] > SilentAfterS)
            {
                SayOnce(
                    $"warning: The box of {id} has not used Modbus for {SilentAfterS} s. Its outputs stay as they were."
                );
            }
        }

        World.Advance();
    }

    /// <summary>
    /// Ends the services first, so that they can still write their safe outputs and take their leave.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await (clock?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Task.WhenAll(services.Values.Select(service => service.DisposeAsync().AsTask()));
        await (broker?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (modbus?.DisposeAsync() ?? ValueTask.CompletedTask);
        if (options.DataFolder is null)
            Directory.Delete(dataFolder, recursive: true);
    }

    private static Dictionary<string, long> SentBy(StepAnswer[] answers) =>
        answers.SelectMany(answer => answer.Sent ?? []).DistinctBy(entry => entry.Key).ToDictionary();

    // All are called before any is waited for, so that they work at the same time.
    private async Task<StepAnswer[]> AskAsync(
        IEnumerable<string> ids,
        StepPhase phase,
        Dictionary<string, long> awaited
    )
    {
        StepCall call = new(phase, World.Now, Setup.Scenario.CycleS, awaited);
        async Task<StepAnswer?> CallAsync(StepConnection line) =>
            await line.SendAsync(call, processes.Stop) ? await line.ReceiveAsync<StepAnswer>(processes.Stop) : null;

        List<StepAnswer> answers = [];
        foreach ((string id, Task<StepAnswer?> answer) in ids.Select(id => (id, CallAsync(lines[id]))).ToArray())
            answers.Add(await WatchedAsync(answer, id, Patience) ?? throw await FailureAsync(id));
        return [.. answers];
    }

    // Waits for one service, and gives up at once if any process ends.
    private async Task<T> WatchedAsync<T>(Task<T> work, string id, TimeSpan patience)
    {
        await (
            (Task)Task.WhenAny([work, .. Children.Select(child => child.Ended)]).WaitAsync(patience, processes.Stop)
        ).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return work.IsCompleted && !Children.Any(child => child.Ended.IsCompleted)
            ? await work
            : throw await FailureAsync(id);
    }

    private async Task<RigFailedException> FailureAsync(string id)
    {
        Child? child = Children.FirstOrDefault(child => child.Ended.IsCompleted) ?? services.GetValueOrDefault(id);
        await (child?.Ended ?? Task.CompletedTask)
            .WaitAsync(LastWords, processes.Stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Ctrl+C reaches the children too, and one may have ended before this process has heard of it.
        await Task.Delay(TimeSpan.FromMilliseconds(200), processes.Stop);
        return child?.Failure()
            ?? new RigFailedException($"The box of {id} has left the rig's clock. Its own log says why.");
    }

    private void Warn(IEnumerable<string> unheard)
    {
        foreach (string id in unheard)
        {
            SayOnce(
                $"warning: The link of {id} is down or has lost a message, so the result may differ from simulate's."
            );
        }
    }

    private void SayOnce(string text)
    {
        if (said.Add(text))
            Say(text);
    }

    private void Say(string text) => processes.Notes.WriteLine(text);
}
