using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Checking;

/// <summary>A run's volumes, of the whole period and of the part that a fit may see.</summary>
internal sealed record SplitVolumes(Volumes Seen, Volumes Whole);

/// <summary>Runs the built-in solver on a plan, and sets its volumes beside SWMM's.</summary>
/// <param name="heldOutFrom">A fit sees nothing from here on. With null it sees all.</param>
internal sealed class SolverComparison(RunPlan plan, IReadOnlyList<Outfall> plants, DateTime? heldOutFrom)
{
    private const double ErrorWorthFitting = 0.03;

    // A fit has to take a tenth off the misfit, since a smaller gain may be chance.
    private const double MisfitShareKept = 0.9;

    // An imported scenario's modelStepS, with which the solver gives the same volumes as in a simulation.
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(60);

    /// <summary>Runs an engine that is at the plan's start to its end.</summary>
    /// <param name="progress">Is told the share that is done.</param>
    public SplitVolumes Measure(IModelEngine engine, Action<double>? progress = null) =>
        new(
            Run(engine, plan.From, heldOutFrom ?? plan.To, progress),
            Run(engine, heldOutFrom ?? plan.To, plan.To, progress)
        );

    public SplitVolumes Solve(ModelFit fit)
    {
        using BuiltInEngine solver = new(plan with { Fit = fit });
        return Measure(solver);
    }

    public Agreement Compare(Volumes swmm, Volumes own) =>
        new(
            Report: null,
            plan.From,
            plan.To,
            new VolumeAgreement(swmm.InflowM3, own.InflowM3),
            new VolumeAgreement(swmm.OverflowM3, own.OverflowM3),
            new VolumeAgreement(swmm.TreatedM3, own.TreatedM3),
            [
                .. from node in plan.Model.Nodes.All
                let sizeM3 = Math.Max(Math.Abs(swmm.LostM3[node.Index]), Math.Abs(own.LostM3[node.Index]))
                where sizeM3 >= 0.5
                orderby sizeM3 descending
                select new LocationAgreement(
                    node.Name,
                    WayOutAt(node),
                    swmm.LostM3[node.Index],
                    own.LostM3[node.Index]
                ),
            ],
            Fit: null
        );

    /// <summary>Fits the solver if it is far enough from SWMM, and keeps the fit if it helps.</summary>
    /// <returns>With the solver's volumes that the agreement is of.</returns>
    public (Agreement Agreement, Volumes Own) CompareAndFit(SplitVolumes swmm, SplitVolumes plain)
    {
        double plainError = plain.Whole.WorstErrorAgainst(swmm.Whole);
        if (plainError <= ErrorWorthFitting)
            return (Compare(swmm.Whole, plain.Whole), plain.Whole);
        FactorSearch search = new(SolveSeen, swmm.Seen);
        ModelFit factors = search.From(plain.Seen);
        bool isNew = factors != new ModelFit();
        SplitVolumes fitted = isNew ? Solve(factors) : plain;
        double without = Judged(plain).MisfitAgainst(Judged(swmm));
        double with = Judged(fitted).MisfitAgainst(Judged(swmm));
        bool isKept = with < MisfitShareKept * without && fitted.Whole.WorstErrorAgainst(swmm.Whole) < plainError;
        Volumes own = isKept ? fitted.Whole : plain.Whole;
        VolumeAgreement Total(int index) =>
            new(swmm.Whole.TotalsM3[index], own.TotalsM3[index])
            {
                WithoutFitM3 = plain.Whole.TotalsM3[index],
                WithFitM3 = fitted.Whole.TotalsM3[index],
            };
        FitTrial trial = new(factors, isKept, search.Runs + (isNew ? 1 : 0), heldOutFrom, 100 * without, 100 * with);
        return (
            Compare(swmm.Whole, own) with
            {
                Inflow = Total(0),
                Overflow = Total(1),
                Treated = Total(2),
                Fit = trial,
            },
            own
        );
    }

    private Volumes Judged(SplitVolumes run) => heldOutFrom is null ? run.Whole : run.Whole.Since(run.Seen);

    private Volumes SolveSeen(ModelFit fit)
    {
        using BuiltInEngine solver = new(plan with { Fit = fit });
        return Run(solver, plan.From, heldOutFrom ?? plan.To, progress: null);
    }

    private Volumes Run(IModelEngine engine, DateTime now, DateTime until, Action<double>? progress)
    {
        while (now < until)
        {
            now = now + Step < until ? now + Step : until;
            engine.RunUntil(now);
            progress?.Invoke((now - plan.From) / (plan.To - plan.From));
        }

        return Volumes.Of(engine.State, plants);
    }

    private WayOut WayOutAt(Node node) =>
        node is not Outfall outfall ? WayOut.Flooding
        : plants.Contains(outfall) ? WayOut.Plant
        : WayOut.Outfall;
}
