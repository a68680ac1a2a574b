using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Pollution;

namespace TankEdge.Simulation.Plant;

/// <summary>The simulated plant and its clock, as both the closed loop and the rig step it.</summary>
public sealed class World
{
    private readonly RunSetup setup;
    private readonly Sewer sewer;
    private readonly int stepsPerCycle;
    private readonly long[,] cyclesInMode;
    private long cycles;

    public World(RunSetup setup)
    {
        this.setup = setup;
        stepsPerCycle = (int)Math.Ceiling(setup.Scenario.CycleS / setup.Scenario.ModelStepS);
        double stepS = setup.Scenario.CycleS / stepsPerCycle;
        sewer = Sewer.Of(setup, stepS);
        Tallies = new LocationTallies(sewer, setup, stepS);
        if ((sewer.Quality, setup.Scenario.System) is ({ } quality, { } design))
            Downstream = new Downstream(quality, design, setup.Weather.From, stepS);
        Sites =
        [
            .. setup.AsBelieved.Sites.Select(site => new SimulatedSite(
                site,
                setup.Scenario,
                sewer,
                Downstream,
                setup.Seed
            )),
        ];
        cyclesInMode = new long[Sites.Count, Enum.GetValues<Mode>().Length];
        Now = new Moment(0, setup.Weather.From);
    }

    public IReadOnlyList<SimulatedSite> Sites { get; }

    public Moment Now { get; private set; }

    public bool HasEnded => Now.Utc >= setup.Weather.To;

    /// <summary>The share of the run that is done.</summary>
    public double Progress => Math.Min((Now.Utc - setup.Weather.From) / (setup.Weather.To - setup.Weather.From), 1);

    /// <summary>All that has spilled so far, at every location.</summary>
    public double OverflowM3 =>
        sewer.Nodes.Sum(node => node.OverflowM3)
        + sewer.PlantOverflowM3
        + sewer.Outfalls.Sum(outfall => outfall.OverflowM3);

    /// <summary>Falls everywhere, on top of the weather's.</summary>
    public double ExtraRainMmPerS
    {
        get => sewer.ExtraRainMmPerS;
        set => sewer.ExtraRainMmPerS = value;
    }

    internal Sewer Sewer => sewer;

    internal LocationTallies Tallies { get; }

    internal Downstream? Downstream { get; }

    /// <summary>The true state now, as named figures.</summary>
    public IEnumerable<(string Name, double Value)> Readout() =>
        Plant.Readout.Of(sewer, Downstream, setup.Scenario.System?.ReachIds ?? []);

    /// <summary>The true level at a node, by its index in the network.</summary>
    public double LevelMAt(int node) => sewer.Nodes[node].LevelM;

    /// <summary>Counts the present cycle toward a site's time in a mode.</summary>
    public void Note(int site, Mode mode) => cyclesInMode[site, (int)mode]++;

    /// <summary>Lets one control cycle pass.</summary>
    public void Advance()
    {
        Moment start = Now;
        for (int step = 1; step <= stepsPerCycle; step++)
        {
            Moment next = start.After(setup.Scenario.CycleS * step / stepsPerCycle);
            sewer.Step(Now.Utc, next.Utc);
            Tallies.Note(Now.Utc, next.Utc);
            Downstream?.Step(Now.Utc, next.Utc, sewer.Admitted);
            Now = next;
        }

        cycles++;
    }

    public RunResult Result()
    {
        OrderedDictionary<string, LocationResult> locations = Tallies.Results();
        foreach ((int index, SimulatedSite site) in Sites.Index())
        {
            OutletWear? own = sewer.OwnWearAt(setup.Scenario.Network.IndexOf(site.Site.Id));
            locations[site.Site.Id] = locations[site.Site.Id] with
            {
                ValveMoves = own?.ValveMoves ?? site.Outlets.Sum(outlet => outlet.ValveMoves),
                ValveStrokes = own?.ValveStrokes ?? site.Outlets.Sum(outlet => outlet.ValveStrokes),
                PumpStarts = own?.PumpStarts ?? site.Outlets.Sum(outlet => outlet.PumpStarts),
                ModeShares = Enum.GetValues<Mode>()
                    .ToDictionary(mode => mode, mode => (double)cyclesInMode[index, (int)mode] / Math.Max(cycles, 1)),
            };
        }

        return new RunResult
        {
            From = setup.Weather.From,
            To = Now.Utc,
            InflowM3 = sewer.InflowM3,
            TreatedM3 = sewer.TreatedAtPlantM3 + sewer.ClarifiedM3,
            HeldM3 = sewer.HeldM3,
            VanishedM3 = sewer.VanishedM3,
            Locations = locations,
            Quality = Downstream?.Result(),
        };
    }
}
