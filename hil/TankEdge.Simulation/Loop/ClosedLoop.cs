using TankEdge.Core.Runoff;
using TankEdge.Edge.Sites;
using TankEdge.Planning.Goals;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Loop;

/// <summary>The <c>simulate</c> harness: plant and controllers in one thread, on virtual time.</summary>
public sealed class ClosedLoop : IDisposable
{
    private const int CyclesPerProgress = 64;

    private readonly RainSeries? forecast;
    private readonly ForecastMaker? forecasts;
    private readonly (string Subject, string Goal)[] goals;

    public ClosedLoop(RunSetup setup)
    {
        World = new World(setup);
        Scenario believed = setup.AsBelieved;
        Control = new ControlSystem(
            setup.PredictsLevels ? believed : believed with { Sites = [.. believed.Sites.Select(WithoutPredictions)] },
            World.Sites,
            setup.NoLink,
            setup.Seed
        );
        forecast = setup.Forecast;
        if (setup.MadeForecast is { } kind)
            forecasts = new ForecastMaker(setup.Weather, setup.Scenario.Gauges, kind, setup.ForecastReachS, setup.Seed);
        goals = [.. setup.Scenario.Coordinator.Goals];
    }

    public World World { get; }

    /// <summary>Is shown the world after each cycle.</summary>
    public Action<World>? Watcher { get; init; }

    internal ControlSystem Control { get; }

    /// <summary>
    /// The world's figures, and each goal's satisfaction in the latest decision if that was made since a time.
    /// </summary>
    public IEnumerable<(string Name, double? Value)> Readout(DateTime since)
    {
        foreach ((string name, double value) in World.Readout())
            yield return (name, value);
        foreach ((string subject, string goal) in goals)
        {
            Judgement? latest = Control.Coordinator?.LatestJudgements.FirstOrDefault(made =>
                made.Subject == subject && made.Utc >= since
            );
            yield return (
                $"goals.{subject}.{goal}",
                latest?.Goals.Where(outcome => outcome.Goal == goal).Max(outcome => (double?)outcome.Satisfaction)
            );
        }
    }

    /// <summary>Runs a whole setup.</summary>
    public static RunResult Run(RunSetup setup) => Run(setup, null);

    /// <summary>Runs a whole setup under a <see cref="Watcher"/>.</summary>
    public static RunResult Run(RunSetup setup, Action<World>? watcher)
    {
        using ClosedLoop loop = new(setup) { Watcher = watcher };
        return loop.RunUntil(DateTime.MaxValue, _ => { });
    }

    /// <summary>Runs on to a time, or to the end if that comes first, and returns the result so far.</summary>
    /// <param name="progress">Told now and then what share of the whole run is done.</param>
    public RunResult RunUntil(DateTime utc, Action<double> progress)
    {
        Advance(utc, progress);
        return World.Result().WithCountsOf(Control.Coordinator);
    }

    /// <summary>As <see cref="RunUntil"/>, without the cost of a result.</summary>
    public void Advance(DateTime utc, Action<double> progress)
    {
        for (long cycle = 1; !World.HasEnded && World.Now.Utc < utc; cycle++)
        {
            Step();
            if (cycle % CyclesPerProgress == 0)
                progress(World.Progress);
        }
    }

    public void Dispose()
    {
        Control.Dispose();
        World.Sewer.Dispose();
    }

    internal void Step()
    {
        if (forecasts is not null)
            Control.Coordinator?.Forecast = forecasts.At(World.Now.Utc);
        else if (forecast is not null)
            Control.Coordinator?.Forecast = new RainForecast(World.Now.Utc, forecast);
        Control.RunCycle(World.Now);
        for (int site = 0; site < Control.Edges.Length; site++)
            World.Note(site, Control.Edges[site].Decision.Mode);
        World.Advance();
        Watcher?.Invoke(World);
    }

    private static Site WithoutPredictions(Site site) =>
        site with
        {
            Control = site.Control with
            {
                Estimation = site.Control.Estimation with { PredictEveryS = double.MaxValue },
            },
        };
}
