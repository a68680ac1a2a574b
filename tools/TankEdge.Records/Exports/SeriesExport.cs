using TankEdge.Files.Tables;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Plant;

namespace TankEdge.Analysis.Exports;

/// <summary>Runs a simulation, and writes its true state as CSV as it goes.</summary>
public static class SeriesExport
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(15);

    public static RunResult Run(RunSetup setup, TextWriter output) => Run(setup, output, null);

    /// <summary>Also shows the world to a watcher after each cycle.</summary>
    public static RunResult Run(RunSetup setup, TextWriter output, Action<World>? watcher)
    {
        using ClosedLoop loop = new(setup) { Watcher = watcher };
        using SheetWriter sheet = new(
            output,
            string.Join(',', ["time", .. loop.Readout(default).Select(figure => figure.Name)])
        );
        for (DateTime next = setup.Weather.From + Interval; !loop.World.HasEnded; next += Interval)
        {
            loop.Advance(next, _ => { });
            sheet.Row([loop.World.Now.Utc, .. loop.Readout(next - Interval).Select(figure => (object?)figure.Value)]);
        }

        return loop.RunUntil(DateTime.MaxValue, _ => { });
    }
}
