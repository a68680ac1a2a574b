using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Rules;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// Runs a whole SWMM model without SWMM. It solves the same laws implicitly, so its steps are about ten times as long.
/// </summary>
internal sealed class BuiltInEngine : IModelEngine
{
    private const double CalmStepS = 60;
    private const double BusyStepS = 20;
    private const double StepMinS = 5;
    private const int CalmIterationsMax = 4;

    // A short run is of a quick event, and gets shorter steps.
    private const double StepsMin = 500;

    // A level that rules read should move no further than this between two looks.
    private const double WatchedMoveM = 0.1;

    private readonly RunPlan plan;
    private readonly Inflows inflows;
    private readonly ModelRules rules;
    private readonly FlowSolver solver;
    private readonly LinkLaw[] movable;
    private readonly Outfall[] tidal;
    private readonly Leaks leaks;
    private readonly Node[] watched;
    private readonly double[] floorsM;
    private readonly double[] targets;
    private readonly double startM3;
    private double wantedStepS = StepMinS;
    private DateTime now;

    /// <exception cref="InputException">The model's rules, rain or meshes are more than can be run.</exception>
    public BuiltInEngine(RunPlan plan)
    {
        this.plan = plan;
        InpModel model = plan.Model;
        now = plan.From;
        State = new ModelState(model);
        inflows = new Inflows(plan, State);
        rules = new ModelRules(plan, State);
        Routing routing = new(model);
        bool IsSet(Passage link) => plan.Steered.Contains(link) || rules.Driven.Contains(link);
        LinkLaw[] laws = [.. model.Links.All.Select(link => LinkLaws.Of(link, routing, plan.Fit, IsSet(link)))];
        try
        {
            solver = new FlowSolver(model.Nodes.All, laws, routing, laws.Where(law => IsSet(law.Link)));
        }
        catch (ArgumentException)
        {
            throw new InputException(model.File.Place, "The model has too many meshes.", "Run it with --swmm.");
        }

        movable = [.. laws.Where(law => law is PumpLaw || IsSet(law.Link))];
        tidal = [.. model.Nodes.All.OfType<Outfall>().Where(outfall => outfall.StageM is not null)];
        leaks = new Leaks(model);
        watched = [.. rules.WatchedNodes];
        floorsM = [.. model.Nodes.All.Select(node => node.FloorM)];
        targets = [.. laws.Select(law => law.Setting)];
        targets.CopyTo(State.Settings, 0);
        startM3 = solver.VolumesM3.Sum();
        Publish(0);
    }

    public ModelState State { get; }

    /// <inheritdoc cref="Inflows.ExtraRainMmPerS"/>
    public double ExtraRainMmPerS
    {
        set => inflows.ExtraRainMmPerS = value;
    }

    public void Steer(Passage link, double setting) => targets[link.Index] = setting;

    /// <exception cref="InputException">The solution is no longer finite.</exception>
    public void RunUntil(DateTime utc)
    {
        for (utc = utc < plan.To ? utc : plan.To; now < utc; )
        {
            long leftTicks = (utc - now).Ticks;
            long steps = (long)Math.Ceiling(leftTicks / (wantedStepS * TimeSpan.TicksPerSecond));
            double ruledTicks = Math.Max(rules.StepMaxS(now), 1) * TimeSpan.TicksPerSecond;
            Step(TimeSpan.FromTicks((long)Math.Min(leftTicks / steps, ruledTicks)));
        }

        State.GainedM3 = solver.VolumesM3.Sum() - startM3;
        if (!double.IsFinite(State.GainedM3))
        {
            Node first = plan.Model.Nodes.All.FirstOrDefault(node => !double.IsFinite(solver.VolumesM3[node.Index]))
                ?? plan.Model.Nodes.All[0];
            throw first.Row.Refuse(
                "The built-in solver finds no finite volume here.",
                "Check the sizes, curves and exponents around this node, or run the model with --swmm."
            );
        }
    }

    public void Dispose() { }

    private void Step(TimeSpan step)
    {
        double stepS = step.TotalSeconds;
        double[] laterals = State.LateralsM3s;
        inflows.Step(now, stepS, laterals);
        for (int node = 0; node < laterals.Length; node++)
        {
            // No more can be drawn off than is there.
            laterals[node] =
                laterals[node] >= 0
                    ? laterals[node] * plan.Fit.InflowFactor
                    : Math.Max(laterals[node], -Math.Max(solver.VolumesM3[node], 0) / stepS);
        }

        Actuate(stepS);
        now += step;
        foreach (Outfall outfall in tidal)
            solver.LevelsM[outfall.Index] = Math.Max(outfall.StageM?.Invoke(now, plan.Origin) ?? 0, outfall.FloorM);
        State.VanishedM3 += leaks.Take(solver.VolumesM3, solver.LevelsM, inflows.EvaporationMs, stepS);
        int iterations = solver.Step(stepS, laterals, State);

        wantedStepS = Math.Clamp(
            (plan.To - plan.From).TotalSeconds / StepsMin,
            StepMinS,
            iterations <= CalmIterationsMax ? CalmStepS : BusyStepS
        );
        foreach (Node node in watched)
        {
            double movedM = Math.Abs(solver.LevelsM[node.Index] - node.FloorM - State.DepthsM[node.Index]);
            if (movedM > 0)
                wantedStepS = Math.Max(Math.Min(wantedStepS, stepS * WatchedMoveM / movedM), StepMinS);
        }

        Publish(stepS);
    }

    // As in SWMM, the start and stop depths come first and the rules overrule them.
    private void Actuate(double stepS)
    {
        foreach (LinkLaw law in movable)
        {
            if (law.Link is not PumpLink pump || plan.Steered.Contains(pump))
                continue;
            double depthM = State.DepthsM[pump.From.Index];
            if (law.Setting > 0 && depthM < pump.StopDepthM)
                targets[pump.Index] = 0;
            else if (law.Setting == 0 && pump.StartDepthM > 0 && depthM > pump.StartDepthM)
                targets[pump.Index] = 1;
        }

        rules.Apply(now, stepS, targets);
        foreach (LinkLaw law in movable)
        {
            double most = law.Link is Orifice { StrokeS: > 0 } gate ? stepS / gate.StrokeS : double.PositiveInfinity;
            law.Setting = Math.Clamp(targets[law.Link.Index], law.Setting - most, law.Setting + most);
            State.Settings[law.Link.Index] = law.Setting;
        }
    }

    private void Publish(double stepS)
    {
        for (int node = 0; node < floorsM.Length; node++)
        {
            State.DepthsM[node] = solver.LevelsM[node] - floorsM[node];
            State.EnteredM3[node] += State.LateralsM3s[node] * stepS;
        }

        for (int link = 0; link < targets.Length; link++)
        {
            State.FlowsM3s[link] = solver.FlowsM3s[link];
            State.PassedM3[link] += solver.FlowsM3s[link] * stepS;
        }
    }
}
