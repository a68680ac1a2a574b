using TankEdge.Control.Actuators;
using TankEdge.Control.Aeration;
using TankEdge.Control.Alarms;
using TankEdge.Control.Cleaning;
using TankEdge.Control.Estimation;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Outlets;
using TankEdge.Control.Pumps;
using TankEdge.Control.Rules;
using TankEdge.Control.Signals;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Control;

/// <summary>All that decides how one tank is controlled. The site file's reader checks the ranges.</summary>
public sealed record ControlSettings
{
    public required string TankId { get; init; }

    public required Tank Tank { get; init; }

    public required IReadOnlyList<SignalSettings> Signals { get; init; }

    public required IReadOnlyList<OutputSettings> Outputs { get; init; }

    public LocalStrategy Strategy { get; init; }

    /// <summary>For <see cref="LocalStrategy.Rules"/>. Without them the tank holds its ceiling.</summary>
    public RuleSet? Rules { get; init; }

    /// <summary>For <see cref="LocalStrategy.Fuzzy"/>. Without it the tank holds its ceiling.</summary>
    public FuzzySystem? Fuzzy { get; init; }

    /// <summary>What rules call the site's rain gauge.</summary>
    public string? GaugeId { get; init; }

    /// <summary>Decides and records, but writes no output.</summary>
    public bool Shadow { get; init; }

    public EstimationSettings Estimation { get; init; } = new();

    public AlarmSettings Alarms { get; init; } = new();

    /// <summary>Of a tank's only outlet; so are the pumps, the interlocks and the flow's integral time.</summary>
    public ValveSettings Valve { get; init; } = new();

    /// <summary>Set if, and only if, the outlet is pumped.</summary>
    public PumpSettings? Pumps { get; init; }

    /// <summary>Set at a site that gives a treatment plant its oxygen set point.</summary>
    public AerationSettings? Aeration { get; init; }

    public MixerSettings? Mixer { get; init; }

    public FlushingGateSettings? FlushingGate { get; init; }

    public InterlockSettings Interlocks { get; init; } = new();

    /// <summary>How slowly the flow meter trims the outlet's curve; 0 turns the trim off.</summary>
    public double FlowIntegralS { get; init; } = 600;

    /// <summary>For a tank with several outlets, one for each of its outlet's parts, in their order.</summary>
    public IReadOnlyList<OutletSettings> Outlets { get; init; } = [];

    /// <summary>A point's <see cref="PointOwner.Index"/> among the signals is its place here.</summary>
    public IReadOnlyList<OwnPointSettings> OwnPoints { get; init; } = [];

    public double ReportEveryS { get; init; } = 10;

    /// <summary>No plan holds for longer, whatever lease it names.</summary>
    public double LeaseMaxS { get; init; } = 3600;

    public double ManualMaxS { get; init; } = 24 * 3600;

    /// <summary>True if the site can tell how full the next tank is.</summary>
    public bool SeesDownstream =>
        Estimation.Downstream is not null && (Has(Input.RainTotal) || Has(Input.DownstreamLevel));

    /// <summary>The least that any outlet can deliver short of nothing: see <see cref="SiteOutlet"/>.</summary>
    public double LeastFlowM3s => AllOutlets().Min(outlet => outlet.LeastFlowM3s);

    /// <summary>The tank's only outlet, or each of its several.</summary>
    /// <exception cref="InvalidOperationException"><see cref="Outlets"/> does not match the tank.</exception>
    public IReadOnlyList<SiteOutlet> AllOutlets()
    {
        IReadOnlyList<TankOutlet> parts = Tank.Outlet.Parts;
        if (parts.Count != Outlets.Count)
        {
            throw new InvalidOperationException(
                $"The tank has {parts.Count} outlets, and settings for {Outlets.Count}."
            );
        }
        if (parts.Count > 0)
        {
            return
            [
                .. parts.Select(
                    (part, index) => new SiteOutlet(new PointOwner(index, part.Id), Tank.Through(part), Outlets[index])
                ),
            ];
        }

        OutletSettings only = new()
        {
            Valve = Valve,
            Pumps = Pumps,
            Interlocks = Interlocks,
            FlowIntegralS = FlowIntegralS,
        };
        return [new SiteOutlet(null, Tank, only)];
    }

    /// <summary>The unit of one of the site's inputs. Empty for a share or a contact.</summary>
    public string UnitOf(InputPoint point) =>
        point is { IsOwn: true, Owner: { } own }
            ? OwnPoints[own.Index].Point.Unit ?? ""
            : PointCatalogue.Of(point.Kind).Unit;

    public bool Has(Input kind) => Signals.Any(signal => signal.Point.Kind == kind);

    internal bool IsWired(InputPoint point) => Signals.Any(signal => signal.Point == point);

    /// <summary>The level above which the alarm is raised, and water counts as high.</summary>
    internal double HighLevelM => Alarms.HighLevelM ?? (0.9 * Tank.Storage.DepthM);

    /// <summary>Notes each name in the rules or the fuzzy controller that this site cannot supply.</summary>
    public void Check(ProblemList problems) => LocalControl.Build(this, new Estimates(this), problems);
}
