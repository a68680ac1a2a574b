using System.Collections.Concurrent;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Rig;

/// <summary>
/// The console's buttons that disturb the rig, and a twin under fixed throttles that shows what control saves.
/// </summary>
internal sealed class RigSandbox(HardwareRig rig, RunSetup setup) : ISandbox, IDisposable
{
    private const double CloudburstMm = 12;
    private const double CloudburstS = 1800;

    private readonly ClosedLoop twin = new(
        setup with
        {
            Scenario = Strategy.Apply(setup.Scenario, "static", new ProblemList()),
        }
    );
    private readonly ConcurrentDictionary<ActiveDisturbance, bool> wishes = [];
    private readonly List<ActiveDisturbance> active = [];
    private volatile SandboxState state = new([], 0, 0);
    private double cloudburstUntilS;

    public SandboxState State => state;

    /// <summary>On the rig's thread.</summary>
    public double StaticOverflowM3 => twin.RunUntil(rig.World.Now.Utc, _ => { }).OverflowM3;

    public void Set(ActiveDisturbance disturbance, bool isOn) => wishes[disturbance] = isOn;

    /// <summary>Between two cycles, on the rig's thread.</summary>
    public async Task CatchUpAsync()
    {
        double staticM3 = StaticOverflowM3;
        ActiveDisturbance cloudburst = new(Disturbance.Cloudburst, null);
        if (active.Contains(cloudburst) && rig.World.Now.MonotonicS >= cloudburstUntilS)
            wishes.TryAdd(cloudburst, false);
        foreach (ActiveDisturbance disturbance in wishes.Keys)
        {
            if (!wishes.TryRemove(disturbance, out bool isOn))
                continue;
            active.Remove(disturbance);
            if (isOn)
                active.Add(disturbance);
            await ApplyAsync(disturbance, isOn);
        }

        state = new SandboxState([.. active], Math.Round(rig.World.Result().OverflowM3), Math.Round(staticM3));
    }

    public void Dispose() => twin.Dispose();

    private async Task ApplyAsync(ActiveDisturbance disturbance, bool isOn)
    {
        int site = rig.World.Sites.ToList().FindIndex(candidate => candidate.Site.Id == disturbance.Tank);
        switch (disturbance.Disturbance)
        {
            case Disturbance.CutLink:
                await rig.SetLinkAsync(site, isUp: !isOn);
                break;
            case Disturbance.FreezeSensor:
                rig.World.Sites[site].SetSensorFrozen(Input.Level, isOn);
                break;
            case Disturbance.JamValve:
                rig.World.Sites[site].IsOutletJammed = isOn;
                break;
            case Disturbance.SaturateSensor:
                rig.World.Sites[site].SetLevelSaturated(isOn);
                break;
            case Disturbance.RagOutlet:
                rig.World.Sites[site].SetOutletRagged(isOn);
                break;
            case Disturbance.HaltPlc:
                rig.World.Sites[site].SetPlcStopped(isOn);
                rig.PanelAt(site).ForgetOutputs();
                break;
            case Disturbance.CutMains:
                rig.World.Sites[site].SetMainsCut(isOn);
                break;
            case Disturbance.StopCoordinator:
                rig.IsCoordinatorStopped = isOn;
                break;
            case Disturbance.Cloudburst:
                cloudburstUntilS = rig.World.Now.MonotonicS + CloudburstS;
                rig.World.ExtraRainMmPerS = twin.World.ExtraRainMmPerS = isOn ? CloudburstMm / CloudburstS : 0;
                break;
        }
    }
}
