using TankEdge.Control.Actuators;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.Control.Alarms;

/// <summary>Says what is abnormal at a tank, and puts each alarm into words.</summary>
internal sealed class AlarmConditions(ControlSettings settings, Situation seen, IActuator actuator, FlowLoop loop)
{
    // Less than this share of the flow that level and opening should give.
    private const double BlockedRatio = 0.35;

    private readonly double highLevelM = settings.Alarms.HighLevelM ?? (0.9 * settings.Tank.Storage.DepthM);
    private readonly PumpStation? station = actuator as PumpStation;
    private readonly ValveDrive? valve = actuator as ValveDrive;

    /// <summary>What would only mislead in shadow mode, where the actuators do not follow the controller.</summary>
    public AlarmSet Suppressed { get; } =
        settings.Shadow ? default(AlarmSet).With(AlarmKind.ValveStuck).With(AlarmKind.OutletBlocked) : default;

    /// <param name="known">What the host and the rest of the controller have found.</param>
    /// <param name="abnormal">The present alarms, for the dead band.</param>
    public AlarmSet Find(AlarmSet known, AlarmSet abnormal)
    {
        bool hasLevel = seen.LevelM.TryGet(out double levelM);
        bool wasHigh = abnormal.Has(AlarmKind.HighLevel);
        AlarmSet found = known
            .With(AlarmKind.LevelUnusable, !hasLevel)
            .With(AlarmKind.LevelsDisagree, seen.LevelsDisagree || station?.IsLevelDisputed == true)
            .With(AlarmKind.SensorFault, seen.BadInput is { } bad && (hasLevel || bad.Point.Kind != Input.Level))
            .With(
                AlarmKind.HighLevel,
                seen.HighFloat.IsOn
                    || (hasLevel ? levelM >= highLevelM - (wasHigh ? settings.Alarms.DeadBandM : 0) : wasHigh)
            )
            .With(AlarmKind.ValveStuck, valve?.IsStuck == true)
            .With(AlarmKind.OutletBlocked, loop.FlowRatio < BlockedRatio)
            .With(AlarmKind.ClockUnset, !Moment.IsSet(seen.Utc));
        for (int pump = 0; pump < station?.Pumps.Count; pump++)
        {
            found = found
                .With(AlarmKind.Pump1Failed + pump, station.Pumps[pump].HasFailedToStart || seen.Pumps[pump].Fault.IsOn)
                .With(
                    AlarmKind.DryRun,
                    station.IsDry && (station.Pumps[pump].RunsByHand || seen.Pumps[pump].Running.IsOn)
                );
        }

        return found;
    }

    public string Describe(AlarmKind kind) =>
        kind switch
        {
            AlarmKind.LevelUnusable =>
                "There is no usable level, so the tank is in safe mode. Check the sensor and its wiring.",
            AlarmKind.LevelsDisagree => "The level sensors and floats contradict each other. Clean and compare them.",
            AlarmKind.SensorFault => seen.BadInput is var (point, quality)
                ? $"The input {point} is {Names.Of(quality)}."
                : "An input was unusable.",
            AlarmKind.HighLevel => FormattableString.Invariant($"The level has reached {highLevelM:0.00} m."),
            AlarmKind.Overflow => "The tank is spilling.",
            AlarmKind.ValveStuck => "The valve does not follow its command. Check the drive and the gate.",
            AlarmKind.OutletBlocked =>
                "Far less flows out than level and opening should give. Check the outlet for rags.",
            AlarmKind.DryRun =>
                "A pump is running without water, beyond the controller's reach. Switch it off at the panel.",
            AlarmKind.StrategyFailed => "The strategy failed, so the tank is in safe mode.",
            AlarmKind.OutputsFailing => "An output cannot be written. Check the device.",
            AlarmKind.LinkDown => "There is no link to the coordinator, so the tank runs alone.",
            AlarmKind.JournalFailing => "The journal cannot be written. Check the disk.",
            AlarmKind.RecordsLost => "Records were lost to the disk quota or to a damaged file.",
            AlarmKind.ClockUnset => "The clock is not set. Control is unaffected; the times of records are wrong.",
            AlarmKind.CertificateExpiring => "A certificate expires within 30 days. Renew it.",
            AlarmKind.SettingsRefused =>
                "The changed site file was refused, and the old settings run on. Run 'tankedge check'.",
            _ => $"Pump {kind - AlarmKind.Pump1Failed + 1} has tripped or failed to start.",
        };
}
