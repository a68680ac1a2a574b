using TankEdge.Control;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;
using static System.FormattableString;

namespace TankEdge.Edge.Sites;

/// <summary>Checks that the hardware of an input or output spans the values that control needs of it.</summary>
internal static class RangeChecks
{
    private const double ToleranceM = 0.005;

    /// <summary>The numbers that a register can hold.</summary>
    public static Limits RawRangeOf(RegisterType type) =>
        type switch
        {
            RegisterType.Uint16 => new(0, ushort.MaxValue),
            RegisterType.Int16 => new(short.MinValue, short.MaxValue),
            RegisterType.Uint32 => new(0, uint.MaxValue),
            RegisterType.Int32 => new(int.MinValue, int.MaxValue),
            RegisterType.Uint64 => new(0, ulong.MaxValue),
            RegisterType.Int64 => new(long.MinValue, long.MaxValue),
            _ => new(float.MinValue, float.MaxValue),
        };

    /// <summary>The volts or milliamps that a channel can read.</summary>
    public static Limits RawRangeOf(ConverterSettings converter, ConverterChannel channel) =>
        new(0, converter.FullScaleVolts * (1000 / channel.ShuntOhm ?? 1));

    public static void CheckLevel(YamlMap map, SignalSettings signal, Limits raw, ControlSettings control)
    {
        Limits rangeM = LevelRangeOf(signal, raw);
        PumpSettings[] pumps = [.. control.AllOutlets().Select(outlet => outlet.Settings.Pumps).OfType<PumpSettings>()];
        PumpStage[] stages = [.. pumps.SelectMany(set => set.Stages)];
        string[] keys = ["max", "at20mA", "factor"];
        string key = Array.Find(keys, name => map.Has(name) && (name != "max" || signal.Max == rangeM.Max)) ?? "device";
        string ends = Invariant($"The level's range ends at {rangeM.Max:0.##} m");
        const string Cure = "Correct the scaling, or fit a sensor whose range reaches above the weir.";

        double[] unseenM = [.. stages.Select(stage => stage.StartLevelM).Where(m => m > rangeM.Max + ToleranceM)];
        double weirM = control.Tank.Storage.DepthM;
        bool startsNone = unseenM.Length > 0 && unseenM.Length == stages.Length;
        bool hasOtherMeans = control.Has(Input.SecondLevel) || control.Has(Input.HighFloat);
        if (startsNone && !hasOtherMeans && control.AllOutlets().Count == pumps.Length)
            map.Refuse(key, Invariant($"{ends}, below every start level, so no pump would start."), Cure);
        else if (unseenM.Length > 0)
            map.Warn(key, Invariant($"{ends}, below a pump's start level of {unseenM.Min():0.##} m."), Cure);
        else if (rangeM.Max < weirM - ToleranceM)
            map.Warn(key, Invariant($"{ends}, below the weir at {weirM:0.##} m, so no spill would be seen."), Cure);

        if (stages.Length > 0 && stages.Min(stage => stage.StopLevelM) is var stopM && rangeM.Min > stopM + ToleranceM)
        {
            map.Warn(
                map.Has("at4mA") ? "at4mA" : key,
                Invariant($"The level's range begins at {rangeM.Min:0.##} m, above a stop level of {stopM:0.##} m."),
                "Correct the scaling, lower the sensor, or raise the stop level, so that no pump runs dry."
            );
        }
    }

    public static void CheckOutput(YamlMap map, OutputSettings output, ModbusPoint point)
    {
        Limits raw = RawRangeOf(point.Format.Type);
        bool isBit = point.Bit is not null || point.Table == ModbusTable.Coil;
        if (isBit && output.RawAtZero != 0 && output.RawAtFull != 0)
            map.Warn("rawAtZero", "A bit is on for any number but 0, so this would never be off.", "Use 0 and 1.");
        if (isBit || (raw.Contains(output.RawAtZero) && raw.Contains(output.RawAtFull)))
            return;
        map.Warn(
            raw.Contains(output.RawAtFull) ? "rawAtZero" : "rawAtFull",
            $"The register holds only numbers {raw}, so the output would not reach this end.",
            "Correct the number or the type."
        );
    }

    private static Limits LevelRangeOf(SignalSettings signal, Limits raw)
    {
        Scaling scaling = signal.Scaling;
        double LevelMAt(double number)
        {
            double scaled = (number * scaling.Factor) + scaling.Offset;
            return scaling.Loop is var (low, high)
                ? low + ((high - low) * (Math.Clamp(scaled, 4, 20) - 4) / 16)
                : scaled;
        }

        double[] endsM = [LevelMAt(raw.Min), LevelMAt(raw.Max)];
        return new Limits(
            Math.Max(endsM.Min(), signal.Min ?? double.MinValue),
            Math.Min(endsM.Max(), signal.Max ?? double.MaxValue)
        );
    }
}
