using TankEdge.Control.Permits;
using TankEdge.Core;
using TankEdge.Core.Field;
using static System.FormattableString;

namespace TankEdge.Control.Decisions;

/// <summary>Why an output is what it is.</summary>
public enum ReasonCode
{
    Starting,
    Stopping,
    LevelUnusable,
    StrategyFailed,
    PanelManual,
    OperatorManual,
    FixedOutlet,
    FollowingPlan,
    StaticOpening,
    ConstantFlow,
    Rule,
    NoRuleActs,
    Fuzzy,
    Predictive,
    Fallback,
    OpeningLimit,
    OutflowLimit,
    DownstreamSurcharged,
    DownstreamUnknown,
    SewerFull,
    HighLevel,
    DryRun,
    BackupFloats,
    BelowStartLevel,
    PumpWaiting,
    PumpMinimumRun,
    PumpExercise,
    NoPumpAvailable,
    LastKnownHigh,
    Flushing,
    PumpChangeover,
    SupplyLimit,
    PermitPassForward,
    PermitFlowMin,
    PermitEmptying,
}

/// <summary>A cause and its figures. It costs no allocation until someone wants the sentence.</summary>
/// <param name="Value">The figure that the sentence for the code gives, in SI units.</param>
/// <param name="Detail">A rule's name, an operator's, or the coordinator's explanation.</param>
public readonly record struct Reason(ReasonCode Code, double Value = 0, string Detail = "")
{
    // A cycle copies many reasons, so the ceiling and the share, which exclude each other, lie in one field.
    private readonly Addendum addendum;
    private readonly double addendumM3s;

    private enum Addendum : byte
    {
        None,
        Ceiling,
        Share,
    }

    /// <summary>True if a protection or the permit overruled what was asked for.</summary>
    public bool IsInterlock =>
        Code
            is >= ReasonCode.OpeningLimit
                and <= ReasonCode.BackupFloats
                or ReasonCode.LastKnownHigh
                or ReasonCode.Flushing
                or (>= ReasonCode.SupplyLimit and <= ReasonCode.PermitEmptying);

    /// <summary>Set if the autonomous ceiling cut down what the strategy asked for.</summary>
    public double? CeilingM3s
    {
        get => addendum == Addendum.Ceiling ? addendumM3s : null;
        init
        {
            addendum = value is null ? Addendum.None : Addendum.Ceiling;
            addendumM3s = value ?? 0;
        }
    }

    /// <summary>Set if this is an outlet's part of an outflow that was asked of the whole tank.</summary>
    public double? ShareM3s
    {
        get => addendum == Addendum.Share ? addendumM3s : null;
        init
        {
            addendum = value is null ? Addendum.None : Addendum.Share;
            addendumM3s = value ?? 0;
        }
    }

    public override string ToString() =>
        (CeilingM3s, ShareM3s) switch
        {
            ({ } ceilingM3s, _) => Invariant(
                $"{Sentence()} The autonomous ceiling holds it to {ceilingM3s * 1000:0.#} L/s."
            ),
            (_, { } shareM3s) => Invariant($"{Sentence()} This outlet's share is {shareM3s * 1000:0.#} L/s."),
            _ => Sentence(),
        };

    private string Sentence() =>
        Code switch
        {
            ReasonCode.Starting => "Starting: the outputs are in their safe state.",
            ReasonCode.Stopping => "Stopping: the outputs are in their safe state.",
            ReasonCode.LevelUnusable =>
                $"The level is unusable ({Names.Of((Quality)Value)}), so the safe outputs apply.",
            ReasonCode.StrategyFailed => $"The strategy failed ({Detail}), so the safe outputs apply.",
            ReasonCode.PanelManual => "The panel's switch is on manual: the person at the site has control.",
            ReasonCode.OperatorManual => Invariant($"Set by {Detail} for another {Math.Ceiling(Value / 60):0} min."),
            ReasonCode.FixedOutlet => "The outlet is fixed; the tank is only watched.",
            ReasonCode.FollowingPlan => Detail.Length > 0 ? Detail : "Following the coordinator's plan.",
            ReasonCode.StaticOpening => Invariant($"Holding the fixed opening of {Value * 100:0.#} %."),
            ReasonCode.ConstantFlow => Invariant($"Holding the autonomous ceiling of {Value * 1000:0.#} L/s."),
            ReasonCode.Rule => Invariant($"Rule {Detail} sets {Value * 100:0.#} %."),
            ReasonCode.NoRuleActs => Invariant($"No rule acts, so the setting stays at {Value * 100:0.#} %."),
            ReasonCode.Fuzzy => Invariant($"The strongest fuzzy rule, at {Value:0.00}: {Detail}."),
            ReasonCode.Predictive => Invariant($"Sending {Value * 1000:0.#} L/s: {Detail}."),
            ReasonCode.Fallback => Invariant(
                $"The strategy lacks a reading, so the tank holds its ceiling of {Value * 1000:0.#} L/s."
            ),
            ReasonCode.OpeningLimit => Invariant($"Interlock: the opening is at its limit of {Value * 100:0.#} %."),
            ReasonCode.OutflowLimit => Invariant($"Interlock: the outflow is at its limit of {Value * 1000:0.#} L/s."),
            ReasonCode.DownstreamSurcharged => Invariant(
                $"Interlock: the sewer downstream is full, so at most {Value * 1000:0.#} L/s leave."
            ),
            ReasonCode.DownstreamUnknown => Invariant(
                $"Interlock: the level downstream is unknown, so at most {Value * 1000:0.#} L/s leave."
            ),
            ReasonCode.SewerFull => Invariant(
                $"Interlock: the sewer past the tank has room for {Value * 1000:0.#} L/s."
            ),
            ReasonCode.HighLevel => Invariant(
                $"Interlock: the level is high, so the opening is at least {Value * 100:0.#} %."
            ),
            ReasonCode.DryRun => "Interlock: too little water, so the pumps are stopped against running dry.",
            ReasonCode.BackupFloats => "The level is unusable, so the backup floats run the pumps.",
            ReasonCode.BelowStartLevel => Invariant($"The next pump starts at a level of {Value:0.00} m."),
            ReasonCode.PumpWaiting => Invariant(
                $"The next pump may start in {Math.Ceiling(Value):0} s, for its own protection."
            ),
            ReasonCode.PumpMinimumRun => Invariant($"Pump {Value + 1:0} finishes its minimum run."),
            ReasonCode.PumpExercise => Invariant(
                $"Pump {Value + 1:0} has been idle for long, and is on an exercise run."
            ),
            ReasonCode.NoPumpAvailable => "No further pump is available: each has failed or is not on Auto.",
            ReasonCode.LastKnownHigh =>
                "The level is unusable, but the water was last known to be high, so it is let out.",
            ReasonCode.Flushing => "The outlet seems blocked, so it opens fully for a short while.",
            ReasonCode.PumpChangeover => Invariant($"Another pump takes over from pump {Value + 1:0}."),
            ReasonCode.SupplyLimit => Invariant($"Without the mains, no more than {Value:0} of the pumps may run."),
            ReasonCode.PermitPassForward => Invariant(
                $"Permit: the tank may spill, so the outlet is set to pass forward {Value * 1000:0.#} L/s."
            ),
            ReasonCode.PermitFlowMin => Invariant(
                $"Permit: at least {Value * PermitFloor.NearEnough * 1000:0.#} L/s leave, as far as there is water."
            ),
            ReasonCode.PermitEmptying => Invariant(
                $"Permit: the outlet is set to pass {Value * 1000:0.#} L/s, so that the tank is empty in time."
            ),
            _ => Code.ToString(),
        };
}
