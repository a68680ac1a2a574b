using TankEdge.Swmm.Checking;
using TankEdge.Swmm.Inp;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Checking;

/// <summary>The solver with known factors stands in for SWMM, so that the right fit is known.</summary>
public sealed class SolverComparisonTests
{
    // A throttle pipe and a short weir share two storms.
    private const string Chamber = """
        [OPTIONS]
        FLOW_UNITS LPS
        FLOW_ROUTING DYNWAVE
        START_DATE 06/03/2024
        END_DATE 06/04/2024
        [RAINGAGES]
        G1 INTENSITY 1:00 1.0 TIMESERIES storms
        [TIMESERIES]
        storms 1:00 10 2:00 10 14:00 14
        [SUBCATCHMENTS]
        S1 G1 J1 10 100 500 1 0
        [SUBAREAS]
        S1 0.012 0.1 0 0 100 OUTLET
        [JUNCTIONS]
        J1 10 3
        [OUTFALLS]
        WWTP 9 FREE
        RIVER 5 FREE
        [CONDUITS]
        C1 J1 WWTP 100 0.013 0 0
        [WEIRS]
        W1 J1 RIVER TRANSVERSE 0.5 1.8
        [XSECTIONS]
        C1 CIRCULAR 0.25 0 0 0
        W1 RECT_OPEN 2 0.5 0 0
        """;

    private readonly SolverComparison comparison;
    private readonly DateTime secondStorm;

    public SolverComparisonTests()
    {
        InpModel model = EpaEngine.Read(Chamber);
        secondStorm = model.Start.AddHours(14);
        comparison = new(EpaEngine.OwnPeriod(model), [(Outfall)model.Nodes.Find("WWTP")!], secondStorm);
    }

    [Fact]
    public void A_solver_that_agrees_is_not_fitted() =>
        Assert.Null(Against(comparison.Solve(new(InflowFactor: 1.01))).Fit);

    [Fact]
    public void A_bias_is_fitted_on_the_first_storm_and_kept_for_the_second()
    {
        Agreement agreement = Against(comparison.Solve(new(InflowFactor: 1.2, RoughnessFactor: 1.4)));

        FitTrial fit = agreement.Fit!;
        Assert.Equal((true, secondStorm, 1.2), (fit.IsKept, fit.HeldOutFrom, fit.Factors.InflowFactor));
        Assert.Equal(1.4, fit.Factors.RoughnessFactor, 0.1);
        Assert.InRange(fit.Runs, 1, FactorSearch.RunsMax + 1);
        Assert.Equal(1, agreement.Treated.ModelM3 / agreement.Treated.SwmmM3, 0.02);
        Assert.Equal(agreement.Overflow.WithFitM3, agreement.Overflow.ModelM3);

        // 34 mm on 10 ha.
        Assert.Equal(3400, agreement.Inflow.WithoutFitM3!.Value, 20.0);
        Assert.Equal(
            [("RIVER", WayOut.Outfall), ("WWTP", WayOut.Plant)],
            agreement.Locations.Select(at => (at.Name, at.Kind))
        );
    }

    [Fact]
    public void A_fit_that_fails_on_the_second_storm_is_left_out()
    {
        SplitVolumes plain = comparison.Solve(new());
        Volumes first = comparison.Solve(new(RoughnessFactor: 1.6)).Seen;

        Agreement agreement = Against(new(first, plain.Whole.Since(plain.Seen.Since(first))));

        Assert.False(agreement.Fit!.IsKept);
        Assert.Equal(plain.Whole.OverflowM3, agreement.Overflow.ModelM3);
        Assert.NotEqual(agreement.Overflow.WithFitM3, agreement.Overflow.ModelM3);
    }

    private Agreement Against(SplitVolumes swmm) => comparison.CompareAndFit(swmm, comparison.Solve(new())).Agreement;
}
