using static TankEdge.Core.Field.PointRole;

namespace TankEdge.Core.Field;

/// <summary>
/// What a site can measure. Each row is the one definition of its point: see <see cref="PointCatalogue"/>. The numbers
/// are stored in journals.
/// </summary>
public enum Input
{
    [Point(Measurement, "Level", "m", "The water level above the tank's floor.")]
    Level = 0,

    [Point(Measurement, "Second level", "m", "A second sensor for the same level.")]
    SecondLevel = 1,

    [Point(Measurement, "Outflow", "L/s", "The flow meter behind the outlet.", Scope = PointScope.Outlet)]
    Outflow = 2,

    [Point(Measurement, "Valve position", "", "From 0, shut, to 1.", Scope = PointScope.Outlet)]
    [Believed(-0.05, 1.05, rateMaxPerS: 1, noiseBand: 0)]
    ValvePosition = 3,

    [Point(
        Measurement,
        "Rain",
        "mm",
        "A running total of rain, which may start again from zero.",
        IsRunningTotal = true
    )]
    RainTotal = 4,

    [Point(Measurement, "Level downstream", "m", "The level in the next tank or in the sewer downstream.")]
    [Believed(-0.3, 200, rateMaxPerS: 0.5, noiseBand: 0.05)]
    DownstreamLevel = 5,

    [Point(Measurement, "Sewer flow", "L/s", "The flow in the sewer that passes an off-line tank.")]
    SewerFlow = 6,

    [Point(Contact, "High float", "", "On while the water is above the high float.")]
    HighFloat = 7,

    [Point(Contact, "Low float", "", "On while the water is above the low float.")]
    LowFloat = 8,

    [Point(Contact, "Panel on manual", "", "On while a person at the site has control.")]
    PanelManual = 9,

    [Point(Contact, "Pump running", "", "On while the pump turns.", Scope = PointScope.Pump)]
    PumpRunning = 10,

    [Point(Contact, "Pump fault", "", "On while the pump's protection has tripped.", Scope = PointScope.Pump)]
    PumpFault = 11,

    [Point(Contact, "Pump on Hand", "", "On while the pump's switch is on Hand.", Scope = PointScope.Pump)]
    PumpHand = 12,

    [Point(Contact, "Pump on Auto", "", "On while the pump's switch is on Auto.", Scope = PointScope.Pump)]
    PumpAuto = 13,

    // The probes' rates let through a first flush into an empty tank, blowers that start, and a spill into a brook.
    [Point(Probe, "Ammonium", "mg/L", "Ammonium in the tank, as nitrogen.")]
    [Believed(-1, 500, rateMaxPerS: 2, noiseBand: 0.5, IsNeverNegative = true)]
    Ammonium = 14,

    [Point(Probe, "COD", "mg/L", "The chemical oxygen demand in the tank.")]
    [Believed(-20, 20_000, rateMaxPerS: 100, noiseBand: 10, IsNeverNegative = true)]
    Cod = 15,

    [Point(Probe, "River flow", "L/s", "The flow of the receiving water.")]
    [Believed(0, 2e7, rateMaxPerS: 1e4, noiseBand: 10)]
    RiverFlow = 16,

    [Point(Probe, "River oxygen", "mg/L", "Dissolved oxygen in the receiving water.")]
    [Believed(-0.5, 25, rateMaxPerS: 0.2, noiseBand: 0.05, IsNeverNegative = true)]
    RiverOxygen = 17,

    [Point(Probe, "Reactor oxygen", "mg/L", "Dissolved oxygen in a treatment plant's last reactor.")]
    [Believed(-0.5, 25, rateMaxPerS: 0.2, noiseBand: 0.05, IsNeverNegative = true)]
    ReactorOxygen = 18,

    [Point(Probe, "Reactor ammonium", "mg/L", "Ammonium in a treatment plant's last reactor.")]
    [Believed(-1, 200, rateMaxPerS: 0.2, noiseBand: 0.1, IsNeverNegative = true)]
    ReactorAmmonium = 19,

    [Point(Probe, "Reactor nitrate", "mg/L", "Nitrate in a treatment plant's last reactor.")]
    [Believed(-1, 200, rateMaxPerS: 0.2, noiseBand: 0.1, IsNeverNegative = true)]
    ReactorNitrate = 20,

    [Point(Probe, "Reactor solids", "mg/L", "Suspended solids in a treatment plant's last reactor.")]
    [Believed(-100, 20_000, rateMaxPerS: 50, noiseBand: 50, IsNeverNegative = true)]
    ReactorSolids = 21,

    [Point(Probe, "Effluent solids", "mg/L", "Suspended solids in a treatment plant's effluent.")]
    [Believed(-5, 10_000, rateMaxPerS: 20, noiseBand: 1, IsNeverNegative = true)]
    EffluentSolids = 22,

    [Point(Probe, "Reactor temperature", "°C", "The water's temperature in a treatment plant's last reactor.")]
    [Believed(-2, 45, rateMaxPerS: 0.05, noiseBand: 0.1)]
    ReactorTemperature = 23,

    [Point(Measurement, "Own value", "", "A value that the site file declares.", Scope = PointScope.Own)]
    OwnValue = 24,

    [Point(Contact, "Own contact", "", "A contact that the site file declares.", Scope = PointScope.Own)]
    OwnContact = 25,

    [Point(Contact, "Open limit", "", "On while the valve is fully open.", Scope = PointScope.Outlet)]
    OpenLimit = 26,

    [Point(Contact, "Closed limit", "", "On while the valve is shut.", Scope = PointScope.Outlet)]
    ClosedLimit = 27,

    [Point(Contact, "Mains failure", "", "On while the mains supply is gone.")]
    MainsFailure = 28,

    [Point(Contact, "Generator running", "", "On while a generator supplies the pumps.")]
    GeneratorRunning = 29,

    [Point(
        Measurement,
        "Outflow total",
        "m³",
        "A flow meter's running total.",
        Scope = PointScope.Outlet,
        IsRunningTotal = true
    )]
    OutflowTotal = 30,

    [Point(Measurement, "River level", "m", "The river or tide behind the weir, measured from the tank's floor.")]
    [Believed(-100, 200, rateMaxPerS: 0.1, noiseBand: 0.05)]
    RiverLevel = 31,
}
