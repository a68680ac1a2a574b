using TankEdge.Simulation.Faults;

namespace TankEdge.Simulation.Acceptance;

/// <summary>How a script words a fault, and the part that it hits.</summary>
/// <param name="Size">As <see cref="FaultKind"/> defines it.</param>
internal sealed record FaultForm(string Pattern, FaultKind Kind, string Part, Func<Slots, double>? Size = null)
{
    public static IReadOnlyList<FaultForm> All { get; } =
    [
        new("lose SHARE of TANK? messages", FaultKind.MessageLoss, "messages", said => said["SHARE"]),
        new("delay TANK? messages by SPAN", FaultKind.MessageDelay, "messages", said => said["SPAN"]),
        new("repeat TANK? messages within SPAN", FaultKind.MessageDuplication, "messages", said => said["SPAN"]),
        new("shuffle TANK? messages within SPAN", FaultKind.MessageReordering, "messages", said => said["SPAN"]),
        new("cut TANK? link", FaultKind.LinkCut, "link"),
        new("cut TANK? uplink", FaultKind.UplinkCut, "uplink"),
        new("cut TANK? downlink", FaultKind.DownlinkCut, "downlink"),
        new("cut TANK? power", FaultKind.PowerCut, "power"),
        new("crash TANK? edge", FaultKind.EdgeCrash, "edge"),
        new("crash broker", FaultKind.BrokerCrash, "broker"),
        new("crash coordinator", FaultKind.CoordinatorCrash, "coordinator"),
        new("start a|an? second|older coordinator", FaultKind.SecondCoordinator, "second coordinator", said =>
            said.Text("second") == "older" ? -1 : 1
        ),
        .. AtEitherEnd(
            new("run TANK? clock SHARE fast|slow", FaultKind.ClockDrift, "clock", said =>
                said["SHARE"] * (said.Text("fast") == "fast" ? 1 : -1)
            )
        ),
        .. AtEitherEnd(
            new("set TANK? clock SPAN ahead|back", FaultKind.ClockJump, "clock", said =>
                said["SPAN"] * (said.Text("ahead") == "ahead" ? 1 : -1)
            )
        ),
        new("fill TANK? disk", FaultKind.DiskFull, "disk"),
        .. AtEitherEnd(new("break TANK? disk", FaultKind.DiskFailing, "disk")),
        new("break TANK? OUTLET? SENSOR sensor?", FaultKind.SensorDead, "", _ => 1),
        new("disconnect TANK? OUTLET? SENSOR sensor?", FaultKind.SensorDead, "", _ => -1),
        new("freeze TANK? OUTLET? SENSOR sensor?", FaultKind.SensorFrozen, ""),
        new("disturb TANK? OUTLET? SENSOR sensor? by SHARE", FaultKind.SensorNoisy, "", said => said["SHARE"]),
        new("drift TANK? OUTLET? SENSOR sensor? up|down by SHARE an|per hour", FaultKind.SensorDrifting, "", said =>
            said["SHARE"] * (said.Text("up") == "up" ? 1 : -1)
        ),
        new("saturate TANK? OUTLET? SENSOR sensor? above SHARE", FaultKind.SensorSaturated, "", said => said["SHARE"]),
        new("garble TANK? OUTLET? SENSOR sensor? to VALUE", FaultKind.SensorErrorCode, "", said => said["VALUE"]),
        new("ripple TANK? OUTLET? SENSOR sensor? by SHARE", FaultKind.SensorRipple, "", said => said["SHARE"]),
        new("rag|block TANK? OUTLET? valve by SHARE", FaultKind.OutletBlocked, "valve", said =>
            said["SHARE"] * (said.Text("rag") == "rag" ? 1 : -1)
        ),
        new("rag TANK? OUTLET? pump PUMP", FaultKind.PumpRagged, "", said => said["PUMP"]),
        new("weld TANK? OUTLET? pump PUMP", FaultKind.PumpWelded, "", said => said["PUMP"]),
        new("trip TANK? OUTLET? pump PUMP drive", FaultKind.DriveFault, "", said => said["PUMP"]),
        new("cut TANK? mains", FaultKind.MainsLost, "mains"),
        new("switch TANK? mains to generator", FaultKind.MainsLost, "mains", _ => 1),
        new("switch TANK? panel to manual", FaultKind.PanelManual, "panel"),
        new("halt TANK? plc", FaultKind.PlcStopped, "plc"),
        new("raise TANK? river", FaultKind.RiverHigh, "river"),
        new("clone TANK? box", FaultKind.SpareBox, "box"),
        new("rewind|lose history", FaultKind.HistoryRestored, "history", said =>
            said.Text("rewind") == "lose" ? -1 : 1
        ),
        new("jam TANK? OUTLET? valve", FaultKind.ValveStuck, "valve"),
        new("trip TANK? OUTLET? pump PUMP", FaultKind.PumpTripped, "", said => said["PUMP"]),
        new("set TANK? OUTLET? opening to SHARE", FaultKind.ManualOpening, "set point", said => said["SHARE"]),
    ];

    private static FaultForm[] AtEitherEnd(FaultForm form) =>
        [form, form with { Pattern = form.Pattern.Replace("TANK?", "coordinator", StringComparison.Ordinal) }];
}
