using TankEdge.Control.Rules;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Rules;

/// <summary>The model's own [CONTROLS] in the built-in plant, where they stand for the town's existing PLCs.</summary>
internal sealed class ModelRules
{
    private readonly ModelState state;
    private readonly RuledModel ruled;
    private readonly ModelControls controls;

    /// <exception cref="InputException">Only for what SWMM refuses too.</exception>
    public ModelRules(RunPlan plan, ModelState state)
    {
        this.state = state;
        InpModel model = plan.Model;
        ruled = new RuledModel(plan, state);
        controls = new ModelControls(LinesOf(model), ruled, TimingOf(model) with { Start = plan.Origin });
        WatchedNodes = [.. ruled.WatchedNodes.Distinct()];
        Driven = controls.Driven.Select(index => model.Links.All[index]).ToHashSet();
    }

    /// <summary>The nodes whose depth, head or volume a premise reads.</summary>
    public IReadOnlyList<Node> WatchedNodes { get; }

    /// <summary>The links that some action sets.</summary>
    public IReadOnlySet<Passage> Driven { get; }

    public static RuleTiming TimingOf(InpModel model)
    {
        double routingStepS = model.File.StepS("ROUTING_STEP") ?? 0;
        return new RuleTiming(
            model.Start,
            model.File.Option("RULE_STEP")?.Seconds(1, "step") ?? 0,
            routingStepS > 0 ? routingStepS : RuleTiming.UsualRoutingStepS
        );
    }

    public static IEnumerable<(string Text, Place Place)> LinesOf(InpModel model) =>
        model.File["CONTROL"].Select(row => (InpRow.LineOf(row.Words), row.Place));

    /// <summary>
    /// Call it before every hydraulic step. It changes the target settings, by <see cref="Element.Index"/>, that the
    /// rules set, but none in <see cref="RunPlan.Steered"/>. It honours RULE_STEP, and allocates nothing.
    /// </summary>
    public void Apply(DateTime now, double stepS, Span<double> targets)
    {
        ruled.Now = now;
        controls.Apply(now, stepS, state.Settings, targets);
    }

    /// <inheritdoc cref="ModelControls.StepMaxS"/>
    public double StepMaxS(DateTime now) => controls.StepMaxS(now, state.Settings);
}
