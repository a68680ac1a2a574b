using TankEdge.Core.Networks;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Analysis.Reports;

/// <summary>The course of one run in equal steps, for its charts. Call <see cref="Note"/> after every cycle.</summary>
public sealed class RunCourse
{
    // A year keeps steps of five minutes, and no run takes more than some tens of megabytes.
    private const int StepsMax = 110_000;
    private const int ValuesMax = 3_000_000;

    private readonly RunSetup setup;
    private readonly int[] nodes;
    private readonly long cyclesPerStep;
    private long cycles;

    public RunCourse(RunSetup setup)
    {
        this.setup = setup;
        Tanks = [.. setup.Scenario.Network.Tanks];
        nodes = [.. Tanks.Select(tank => setup.Scenario.Network.IndexOf(tank.Id))];
        PeakLevelsM = [.. Tanks.Select(_ => new List<float>())];
        double allCycles = (setup.Weather.To - setup.Weather.From).TotalSeconds / setup.Scenario.CycleS;
        cyclesPerStep = (long)Math.Ceiling(allCycles / Math.Min(StepsMax, ValuesMax / (Tanks.Count + 2)));
    }

    internal IReadOnlyList<NetworkNode> Tanks { get; }

    internal double StepS => cyclesPerStep * setup.Scenario.CycleS;

    /// <summary>By tank, the highest level in each step.</summary>
    internal List<float>[] PeakLevelsM { get; }

    /// <summary>All that has spilled by the end of each step.</summary>
    internal List<double> OverflowM3 { get; } = [];

    public void Note(World world)
    {
        if (cycles++ % cyclesPerStep == 0)
        {
            OverflowM3.Add(0);
            foreach (List<float> levelsM in PeakLevelsM)
                levelsM.Add(0);
        }

        OverflowM3[^1] = world.OverflowM3;
        for (int tank = 0; tank < nodes.Length; tank++)
            PeakLevelsM[tank][^1] = Math.Max(PeakLevelsM[tank][^1], (float)world.LevelMAt(nodes[tank]));
    }

    internal DateTime StartOf(int step) =>
        setup.Weather.From.AddSeconds(Math.Min(step * cyclesPerStep, cycles) * setup.Scenario.CycleS);

    /// <summary>The rain in each step, as the mean of the gauges.</summary>
    internal double[] RainMm()
    {
        double[] totalsMm = new double[setup.Scenario.Network.Gauges.Count];
        double MeanBefore(int step)
        {
            setup.Weather.TotalsMmBefore(StartOf(step), totalsMm);
            return totalsMm.DefaultIfEmpty().Average();
        }

        double[] beforeMm = [.. Enumerable.Range(0, OverflowM3.Count + 1).Select(MeanBefore)];
        return [.. beforeMm.Zip(beforeMm.Skip(1), (start, end) => Math.Max(end - start, 0))];
    }
}
