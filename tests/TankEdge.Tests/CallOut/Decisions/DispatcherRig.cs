using TankEdge.CallOut;
using TankEdge.CallOut.Decisions;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Hosting.Status;

namespace TankEdge.Tests.CallOut.Decisions;

/// <summary>A dispatcher on made-up time, in beats of ten seconds from a Monday noon. It delivers at once.</summary>
internal sealed class DispatcherRig(string keys)
{
    public const string Hook = "webhook: {url: 'http://127.0.0.1:1/'}";

    public Dispatcher Dispatcher { get; set; } = new(CallingNetwork.Read(keys).CallOut, []);

    public Moment Now { get; set; } = new(0, new DateTime(2025, 3, 24, 12, 0, 0, DateTimeKind.Utc));

    public Dictionary<string, TankView> Tanks { get; } = new() { ["P1"] = CallingNetwork.Tank("P1") };

    public string[] Troubles { get; set; } = [];

    /// <summary>The recipients that nothing reaches.</summary>
    public HashSet<string> Dead { get; } = [];

    public List<Message> Delivered { get; } = [];

    public int Heartbeats { get; private set; }

    public void Set(AlarmState state, AlarmKind kind = AlarmKind.Overflow, string tank = "P1") =>
        Tanks[tank] = CallingNetwork.Tank(tank, state == AlarmState.Normal ? [] : [new AlarmStatus(kind, state)]);

    public void Silence(string tank) => Tanks[tank] = CallingNetwork.Tank(tank) with { IsStale = true };

    /// <summary>One beat, whose messages are left under way.</summary>
    public List<Message> Beat()
    {
        string[] own = Dispatcher.Trouble is { } why ? [$"call-out-failing: {why}"] : [];
        List<Message> due = Dispatcher.Run(
            new ServiceStatus("small", [.. Tanks.Values], [], [.. Troubles, .. own]),
            Now
        );
        Now = Now.After(10);
        return due;
    }

    /// <summary>Lets time pass, and returns what was delivered, each as "SECONDS recipient: news alarm, ...".</summary>
    public List<string> Pass(double seconds)
    {
        List<string> told = [];
        for (int atS = 0; atS < seconds; atS += 10)
        {
            foreach (Message message in Beat())
            {
                bool isDead = Dead.Contains(message.To.Name);
                Dispatcher.Finish(message, isDead ? "It is down." : null);
                if (isDead)
                    continue;
                Delivered.Add(message);
                var entries = message.Entries.Select(entry => $"{Names.Of(entry.News)} {entry.Name}");
                told.Add($"{atS} {message.To.Name}: {string.Join(", ", entries)}");
            }

            if (Dispatcher.TakeHeartbeat() is not null)
            {
                Dispatcher.FinishHeartbeat(Dead.Contains("heartbeat") ? "It is down." : null);
                Heartbeats++;
            }
        }

        return told;
    }

    /// <summary>Through the state file, onto a new monotonic clock, with nothing heard from any tank.</summary>
    public void Restart()
    {
        using ScratchFolder folder = new();
        StateFile file = new(folder.Root, new RecordingLog());
        file.Write(StateFile.Encode(Dispatcher.Incidents.All));
        Dispatcher = new Dispatcher(Dispatcher.Settings, file.Read());
        Now = Now with { MonotonicS = 0 };
        Troubles = [];
        foreach (string tank in Tanks.Keys.ToList())
            Tanks[tank] = new TankView(tank, IsLinked: false, Report: null);
    }
}
