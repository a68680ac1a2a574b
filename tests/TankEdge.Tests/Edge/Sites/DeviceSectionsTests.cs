using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files;

namespace TankEdge.Tests.Edge.Sites;

/// <summary>Site files are only read here. No device is opened.</summary>
public sealed class DeviceSectionsTests : IDisposable
{
    private const string Level = "level: {device: plc, holding: 0, factor: 0.001}";
    private const string Pump = "pump1Run: {device: plc, coil: 0}";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("pump1Run: {device: all, coil: 0}", "broadcast")]
    [InlineData($"{Pump}, heartbeat: {{device: same, coil: 0}}", "overlaps the output 'pump1Run'")]
    [InlineData("pump1Run: {device: plc, holding: 5, bit: 1}, heartbeat: {device: same, holding: 5}", "overlaps")]
    [InlineData(
        "pump1Run: {device: plc, holding: 5, bit: 1}, heartbeat: {device: plc, holding: 5, bit: 1}",
        "overlaps"
    )]
    [InlineData("pump1Run: {device: pins, pin: 17}, heartbeat: {device: header, pin: 17}", "Pin 17 is used twice")]
    [InlineData("pump1Run: {device: plc, holding: 99}", "overlaps a lifeCounter")]
    [InlineData("pump1Run: {device: plc, holding: 5, bit: 1, type: float32}", "has bits")]
    public void Outputs_that_cannot_work_are_refused(string outputs, string cause) =>
        Assert.Contains(cause, Refusal(Level, outputs), StringComparison.Ordinal);

    [Theory]
    [InlineData("level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 1}", "no pump would start")]
    [InlineData("level: {device: plc, holding: 0, factor: 0.001, errorCodes: [0.5]}", "no number of the type")]
    [InlineData($"{Level}, lowFloat: {{device: pins, pin: 5}}, highFloat: {{device: header, pin: 5}}", "used twice")]
    public void Inputs_that_cannot_work_are_refused(string inputs, string cause) =>
        Assert.Contains(cause, Refusal(inputs, Pump), StringComparison.Ordinal);

    [Theory]
    [InlineData("level: {device: plc, holding: 0, factor: 0.001, at4mA: 0, at20mA: 3}", "below the weir")]
    [InlineData("level: {device: plc, holding: 0, factor: 0.001, max: 3}", "below the weir")]
    [InlineData("level: {device: plc, holding: 0, factor: 0.0001, type: int16}", "below the weir")]
    [InlineData("level: {device: plc, holding: 0, factor: 0.001, at4mA: 0.8, at20mA: 5}", "above a stop level")]
    [InlineData("level: {device: adc, channel: 0, shuntOhm: 250, at4mA: 0, at20mA: 6}", "reached at 16.4 mA")]
    [InlineData("level: {device: spi, channel: 0, shuntOhm: 165, at4mA: 0, at20mA: 6}", "reached at 20 mA")]
    [InlineData("level: {device: plc, holding: 0, factor: 0.0001}", "error code is also a level")]
    [InlineData($"{Level}, secondLevel: {{device: same, holding: 0}}", "read from the same place")]
    [InlineData($"{Level}, pump1Running: {{device: same, coil: 0}}", "only repeats this command")]
    public void Inputs_that_may_do_harm_are_warned_of(string inputs, string cause)
    {
        ProblemList problems = new();
        Read(inputs, Pump, problems);
        Assert.Contains(problems.All, problem => problem.Cause.Contains(cause, StringComparison.Ordinal));
    }

    [Fact]
    public void Bits_of_one_register_and_a_sound_shunt_pass_without_a_word()
    {
        ProblemList problems = new();
        Read(
            "level: {device: adc, channel: 0, shuntOhm: 120, at4mA: 0, at20mA: 4}",
            "pump1Run: {device: plc, holding: 5, bit: 0}, heartbeat: {device: same, holding: 5, bit: 1}",
            problems
        );
        Assert.DoesNotContain(problems.All, problem => problem.Cause.Contains("puts.", StringComparison.Ordinal));
    }

    [Fact]
    public void The_keys_for_pauses_and_health_are_read_and_two_readings_of_them_are_equal()
    {
        const string Inputs = """
            level: {device: plc, holding: 0, factor: 0.001, type: int16, errorCodes: [0x8000, 9999],
                    statusBit: {discrete: 4, goodWhenOn: true}}
            """;
        var plc = (ModbusDeviceSettings)Read(Inputs, Pump, new ProblemList()).Devices[0];
        ModbusPoint level = plc.Inputs[new InputPoint(Input.Level)];
        Assert.Equal((0.04, 0.5), (plc.Pause.TotalSeconds, plc.ConnectPause.TotalSeconds));
        Assert.Equal(new LifeCounter(new(ModbusTable.Holding, 99), 20), plc.LifeCounter);
        Assert.Equal(new StatusBit(new(ModbusTable.Discrete, 4), IsGoodWhenOn: true), level.Status);
        Assert.Equal(new ErrorCodes([-32768, 9999]), level.ErrorCodes);
        Assert.Equal(plc, Read(Inputs, Pump, new ProblemList()).Devices[0]);
    }

    [Fact]
    public void No_position_that_a_valve_can_have_is_an_error_code()
    {
        Site site = Read($"{Level}, valvePosition: {{device: plc, holding: 1, factor: 3.0518e-5}}", Pump, new());
        ModbusPoint position = ((ModbusDeviceSettings)site.Devices[0]).Inputs[new InputPoint(Input.ValvePosition)];
        Assert.Equal(new ErrorCodes([0xFFFF]), position.ErrorCodes);
    }

    private string Refusal(string inputs, string outputs) =>
        Assert.Throws<InputException>(() => Read(inputs, outputs, new ProblemList())).Message;

    private Site Read(string inputs, string outputs, ProblemList problems)
    {
        string text = $$$"""
            kind: site
            version: 1
            id: P1
            tank: {depthM: 4, volumeM3: 80, outlet: {type: pumps, openFlowLps: 40}}
            pumps: {stages: [{startLevelM: 1.2, stopLevelM: 0.5}], dryRunLevelM: 0.3}
            devices:
              plc: {modbus: "tcp://127.0.0.1:5020", pauseS: 0.04, connectPauseS: 0.5,
                    lifeCounter: {holding: 99, stillS: 20}}
              same: {modbus: "tcp://localhost:5020"}
              all: {modbus: "rtu:/dev/none", unit: 0}
              pins: {gpioChip: 0}
              header: {gpioChip: 0}
              adc: {converter: ads1115}
              spi: {converter: mcp3008}
            inputs: { {{{inputs}}} }
            outputs: { {{{outputs}}} }
            """;
        return SiteFile.Read(SourceFile.Read(folder.Write("site.yaml", text)), problems);
    }
}
