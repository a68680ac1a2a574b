using System.Text.Json;

namespace TankEdge.Core.Field;

/// <summary>What a site can measure. The numbers are stored in journals.</summary>
public enum Input
{
    Level = 0,
    SecondLevel = 1,
    Outflow = 2,
    ValvePosition = 3,

    /// <summary>A running total of rain, which may start again from zero.</summary>
    RainTotal = 4,
    DownstreamLevel = 5,

    /// <summary>The flow in the sewer that passes an off-line tank.</summary>
    SewerFlow = 6,
    HighFloat = 7,
    LowFloat = 8,

    /// <summary>The panel's switch: on while a person at the site has control.</summary>
    PanelManual = 9,
    PumpRunning = 10,
    PumpFault = 11,
    PumpHand = 12,
    PumpAuto = 13,

    /// <summary>In the tank, in mg/L as nitrogen. This and all that follow are probes: reported, and not acted on at the site.</summary>
    Ammonium = 14,

    /// <summary>In the tank, in mg/L.</summary>
    Cod = 15,

    /// <summary>Of the receiving water, in L/s.</summary>
    RiverFlow = 16,

    /// <summary>In the receiving water, in mg/L.</summary>
    RiverOxygen = 17,

    /// <summary>In a treatment plant's last reactor, in mg/L; so are the next three.</summary>
    ReactorOxygen = 18,
    ReactorAmmonium = 19,
    ReactorNitrate = 20,
    ReactorSolids = 21,

    /// <summary>In a treatment plant's effluent, in mg/L.</summary>
    EffluentSolids = 22,

    /// <summary>In °C.</summary>
    ReactorTemperature = 23,
}

/// <summary>What a site can drive. The numbers are stored in journals.</summary>
public enum Output
{
    Valve = 0,
    PumpRun = 1,
    PumpSpeed = 2,

    /// <summary>Changes state with every healthy cycle, for a hardware watchdog.</summary>
    Heartbeat = 3,

    /// <summary>For a treatment plant's control of its blowers, in mg/L.</summary>
    OxygenSetPoint = 4,
}

/// <summary>One input of a site. <paramref name="Pump"/> counts from 0, and is 0 for what is not a pump's.</summary>
public readonly record struct InputPoint(Input Kind, int Pump = 0)
{
    /// <summary>Every input that a site with so many pumps can have.</summary>
    public static IEnumerable<InputPoint> All(int pumps) =>
        Enum.GetValues<Input>()
            .SelectMany(kind =>
                Enumerable
                    .Range(0, new InputPoint(kind).IsPerPump ? pumps : 1)
                    .Select(pump => new InputPoint(kind, pump))
            );

    public bool IsPerPump => Kind is Input.PumpRunning or Input.PumpFault or Input.PumpHand or Input.PumpAuto;

    public bool IsProbe => Kind >= Input.Ammonium;

    public bool IsContact => IsPerPump || Kind is Input.HighFloat or Input.LowFloat or Input.PanelManual;

    /// <summary>The name in a site file, such as <c>level</c> or <c>pump2Running</c>.</summary>
    public override string ToString() => PointName.Of(Kind.ToString(), IsPerPump, Pump);
}

/// <summary>One output of a site. <paramref name="Pump"/> counts from 0, and is 0 for what is not a pump's.</summary>
public readonly record struct OutputPoint(Output Kind, int Pump = 0)
{
    /// <summary>Every output that a site with so many pumps can have.</summary>
    public static IEnumerable<OutputPoint> All(int pumps) =>
        Enum.GetValues<Output>()
            .SelectMany(kind =>
                Enumerable
                    .Range(0, new OutputPoint(kind).IsPerPump ? pumps : 1)
                    .Select(pump => new OutputPoint(kind, pump))
            );

    public bool IsPerPump => Kind is Output.PumpRun or Output.PumpSpeed;

    public bool IsContact => Kind is Output.PumpRun or Output.Heartbeat;

    /// <summary>The name in a site file, such as <c>valve</c> or <c>pump1Run</c>.</summary>
    public override string ToString() => PointName.Of(Kind.ToString(), IsPerPump, Pump);
}

internal static class PointName
{
    public static string Of(string kind, bool perPump, int pump) =>
        perPump ? $"pump{pump + 1}{kind["Pump".Length..]}" : JsonNamingPolicy.CamelCase.ConvertName(kind);
}
