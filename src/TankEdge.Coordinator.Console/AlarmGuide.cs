using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Core.Messages;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>How urgent each alarm is, and what an operator should do about it.</summary>
internal static class AlarmGuide
{
    public static (AlarmPriority Priority, string Text) Of(AlarmKind alarm) =>
        alarm switch
        {
            AlarmKind.Overflow => (
                AlarmPriority.High,
                "The tank is spilling. Check that its outlet passes what is asked."
            ),
            AlarmKind.LevelUnusable => (
                AlarmPriority.High,
                "The level is unknown, so the safe outputs apply. Have the sensor checked."
            ),
            AlarmKind.ValveStuck => (
                AlarmPriority.High,
                "The valve does not follow its command. Send someone to the site."
            ),
            AlarmKind.OutletBlocked => (AlarmPriority.High, "Too little leaves the tank. Have the outlet cleared."),
            >= AlarmKind.Pump1Failed and <= AlarmKind.Pump8Failed => (
                AlarmPriority.High,
                "The pump has tripped or does not start. Send someone to the site."
            ),
            AlarmKind.OutputsFailing => (
                AlarmPriority.High,
                "The outputs cannot be written. Check the field wiring and its power."
            ),
            AlarmKind.StrategyFailed => (
                AlarmPriority.High,
                "The strategy has failed, so the safe outputs apply. Check the site file."
            ),
            AlarmKind.HighLevel => (AlarmPriority.Medium, "The tank is nearly full."),
            AlarmKind.DryRun => (
                AlarmPriority.High,
                "A pump is running without water, and the controller cannot stop it. Have it switched off at the panel."
            ),
            AlarmKind.LevelsDisagree => (AlarmPriority.Medium, "The level's sensors disagree. Have them checked."),
            AlarmKind.SensorFault => (AlarmPriority.Medium, "A sensor has failed. The tank's events name it."),
            AlarmKind.LinkDown => (AlarmPriority.Medium, "The tank lost its link, and decided alone."),
            AlarmKind.JournalFailing => (
                AlarmPriority.Medium,
                "The site cannot write its journal. Control goes on. Check its disk."
            ),
            AlarmKind.RecordsLost => (AlarmPriority.Low, "Records were lost before they reached the coordinator."),
            AlarmKind.ClockUnset => (AlarmPriority.Low, "The site's clock is not set. Check its time server."),
            AlarmKind.CertificateExpiring => (
                AlarmPriority.Low,
                "A certificate of the site ends within 30 days. Renew it."
            ),
            _ => (AlarmPriority.Low, "The changed site file was refused, and the old settings run on."),
        };
}
