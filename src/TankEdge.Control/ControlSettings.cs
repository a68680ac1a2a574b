using TankEdge.Control.Actuators;
using TankEdge.Control.Aeration;
using TankEdge.Control.Alarms;
using TankEdge.Control.Estimation;
using TankEdge.Control.Fuzzy;
using TankEdge.Control.Interlocks;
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

    public ValveSettings Valve { get; init; } = new();

    /// <summary>Set if, and only if, the outlet is pumped.</summary>
    public PumpSettings? Pumps { get; init; }

    /// <summary>Set at a site that gives a treatment plant its oxygen set point.</summary>
    public AerationSettings? Aeration { get; init; }

    public InterlockSettings Interlocks { get; init; } = new();

    /// <summary>How slowly the flow meter trims the outlet's curve; 0 turns the trim off.</summary>
    public double FlowIntegralS { get; init; } = 600;

    public double ReportEveryS { get; init; } = 10;

    /// <summary>No plan holds for longer, whatever lease it names.</summary>
    public double LeaseMaxS { get; init; } = 3600;

    public double ManualMaxS { get; init; } = 24 * 3600;

    /// <summary>True if the site can tell how full the next tank is.</summary>
    public bool SeesDownstream =>
        Estimation.Downstream is not null && (Has(Input.RainTotal) || Has(Input.DownstreamLevel));

    /// <summary>The valve's opening when nothing better is known, within the interlocks' limits.</summary>
    internal double SafeOpening =>
        Math.Clamp(Valve.SafeOpening ?? Tank.StaticOpening, Interlocks.OpeningMin, Interlocks.OpeningMax);

    /// <summary>The least that the outlet can deliver short of nothing: one pump at its lowest speed, or 0 for a valve.</summary>
    public double LeastFlowM3s =>
        Pumps is { } pumps ? Tank.Outlet.RatedFlowM3s / pumps.Stages.Count * pumps.SpeedMin : 0;

    public bool Has(Input kind) => Signals.Any(signal => signal.Point.Kind == kind);

    /// <summary>Notes each name in the rules or the fuzzy controller that this site cannot supply.</summary>
    public void Check(ProblemList problems) => LocalControl.Build(this, new Estimates(this), problems);
}
