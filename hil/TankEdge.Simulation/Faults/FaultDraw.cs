using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Edge.Sites;
using TankEdge.Process;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Simulation.Faults;

/// <summary>Makes a day with a storm, and its faults, from a seed.</summary>
internal static class FaultDraw
{
    public const double DayS = 86400;
    public const int FaultsMin = 3;

    private const int FaultsMax = 8;

    // Faults begin around the storm. All are over hours before the end, so that every record has time to arrive.
    private const double LastStartS = 12 * 3600;
    private const double FollowsWithinS = 3600;
    private const double DurationMinS = 60;
    private const double DurationMaxS = 8 * 3600;

    private static readonly double[] ErrorCodes = [-9999, 32767, 65535, -32768, 3.4e38];

    /// <summary>The storm has from half to two and a half times the scenario's depth.</summary>
    public static RunSetup Day(Scenario scenario, long seed)
    {
        scenario = scenario with
        {
            RainGenerator = null,
            StormMm = scenario.StormMm * new RandomSource(seed, "depth").Between(0.5, 2.5),
        };
        DateTime from = Weather.MadeUp(scenario, seed).From;
        return new RunSetup(scenario.WithoutModel, Weather.MadeUp(scenario, seed, from, from.AddSeconds(DayS)))
        {
            Seed = seed,
        };
    }

    /// <param name="lastKind">
    /// Leaves out the kinds after it, so that a seed keeps its faults when kinds are added.
    /// </param>
    public static List<Fault> Faults(Scenario scenario, long seed, FaultKind? lastKind = null)
    {
        RandomSource random = new(seed, "faults");
        FaultKind[] kinds = [.. KindsOf(scenario).Where(kind => !(kind > lastKind))];

        // Half of them hit one tank, soon after another begins or ends, since it is faults together that find bugs.
        Site unlucky = Pick(random, scenario.Sites);
        List<Fault> faults = [];
        for (
            int count = FaultsMin + (int)(random.Fraction() * (FaultsMax - FaultsMin + 1));
            faults.Count(fault => fault.Kind != FaultKind.ManualOpening) < count;

        )
        {
            bool follows = faults.Count > 0 && random.Happens(0.5);
            Fault fault = One(scenario, Pick(random, kinds), random, follows ? unlucky : null);
            Fault? lead = follows ? Pick(random, faults) : null;
            double startS = lead is null
                ? random.Between(0, LastStartS)
                : (random.Happens(0.7) ? lead.StartS : lead.EndS) + (Math.Pow(random.Fraction(), 2) * FollowsWithinS);
            double durationS =
                DurationMinS
                * Math.Pow(DurationMaxS / DurationMinS, follows ? random.Fraction() : Math.Sqrt(random.Fraction()));
            faults.Add(
                fault with
                {
                    StartS = Math.Round(Math.Min(startS, LastStartS)),
                    DurationS = Math.Round(durationS),
                }
            );
            unlucky = scenario.Sites.FirstOrDefault(site => faults.Count == 1 && site.Id == fault.TankId) ?? unlucky;
        }

        return faults;
    }

    /// <summary>Those that can happen in a scenario.</summary>
    public static IEnumerable<FaultKind> KindsOf(Scenario scenario) =>
        Enum.GetValues<FaultKind>().Where(kind => scenario.Sites.Any(site => CanHit(kind, site)));

    /// <summary>A fault with its place and size, and without its time.</summary>
    public static Fault One(Scenario scenario, FaultKind kind, RandomSource random, Site? preferred)
    {
        Site site =
            preferred is not null && CanHit(kind, preferred)
                ? preferred
                : Pick(random, [.. scenario.Sites.Where(other => CanHit(kind, other))]);
        SiteOutlet[] outlets = [.. site.Control.AllOutlets().Where(outlet => CanHit(kind, outlet))];
        SiteOutlet hit = outlets is [var only] ? only : Pick(random, outlets);
        double sign = random.Happens(0.5) ? 1 : -1;
        double size = kind switch
        {
            FaultKind.MessageLoss => random.Between(0.2, 0.95),
            FaultKind.MessageDelay or FaultKind.MessageDuplication or FaultKind.MessageReordering => Math.Round(
                random.Between(30, 1500)
            ),
            FaultKind.SecondCoordinator or FaultKind.SensorDead or FaultKind.HistoryRestored => sign,
            FaultKind.ClockDrift => sign * random.Between(0.0001, 0.02),
            FaultKind.ClockJump => sign * Math.Round(Math.Pow(10, random.Between(1, 9.2))),
            FaultKind.SensorNoisy => random.Between(0.01, 0.2),
            FaultKind.SensorDrifting => sign * random.Between(0.02, 0.3),
            FaultKind.SensorSaturated => random.Between(0.6, 0.95),
            FaultKind.SensorErrorCode => Pick(random, ErrorCodes),
            FaultKind.SensorRipple => random.Between(0.005, 0.03),
            FaultKind.OutletBlocked => sign * random.Between(0.75, 1),
            FaultKind.MainsLost => site.Control.Has(Input.GeneratorRunning) ? Math.Max(sign, 0) : 0,
            FaultKind.PumpTripped or FaultKind.PumpRagged or FaultKind.PumpWelded or FaultKind.DriveFault => 1
                + (int)(random.Fraction() * (hit.Settings.Pumps?.Count ?? 0)),
            FaultKind.ManualOpening => Pick(random, [0, 1, Math.Round(random.Fraction(), 2)]),
            _ => 0,
        };
        bool isCentral =
            kind
                is FaultKind.BrokerCrash
                    or FaultKind.CoordinatorCrash
                    or FaultKind.SecondCoordinator
                    or FaultKind.HistoryRestored
            || (kind is FaultKind.ClockDrift or FaultKind.ClockJump or FaultKind.DiskFailing && random.Happens(0.25));
        InputPoint[] analogs =
        [
            .. site.Control.Signals.Select(signal => signal.Point).Where(point => !point.IsContact),
        ];
        InputPoint sensor =
            random.Happens(0.6) || kind == FaultKind.SensorSaturated
                ? new InputPoint(Input.Level)
                : Pick(random, analogs);
        return new Fault(kind, isCentral ? null : site.Id, 0, 0, size, sensor.Kind)
        {
            SensorOwner = sensor.Owner,
            Outlet = kind
                is (>= FaultKind.ValveStuck and <= FaultKind.ManualOpening)
                    or (>= FaultKind.OutletBlocked and <= FaultKind.DriveFault)
                ? hit.Owner
                : null,
        };
    }

    public static bool CanHit(FaultKind kind, Site site) =>
        kind switch
        {
            FaultKind.PanelManual => site.Control.Has(Input.PanelManual),
            FaultKind.RiverHigh => site.Control.Has(Input.RiverLevel),
            _ => site.Control.AllOutlets().Any(outlet => CanHit(kind, outlet)),
        };

    private static bool CanHit(FaultKind kind, SiteOutlet outlet) =>
        kind switch
        {
            FaultKind.ValveStuck or FaultKind.OutletBlocked => outlet
                is { Tank.Controlled: true, Settings.Pumps: null },
            FaultKind.PumpTripped or (>= FaultKind.PumpRagged and <= FaultKind.MainsLost) => outlet
                is { Tank.Controlled: true, Settings.Pumps: not null },
            FaultKind.ManualOpening => outlet.Tank.Controlled,
            _ => true,
        };

    private static T Pick<T>(RandomSource random, IReadOnlyList<T> choices) =>
        choices[(int)(random.Fraction() * choices.Count)];
}
