using System.Device.Gpio;
using TankEdge.Cli.Commands;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.Files;
using static TankEdge.Tests.FieldIo.Modbus.ModbusTcpFaultTests;

namespace TankEdge.Tests.FieldIo;

public sealed class BoardTests : IDisposable
{
    private static readonly Site RaspberryPi = SiteFile.Read(
        SourceFile.Read(Repository.PathTo("firmware-config/examples/raspberry-pi.yaml")),
        new ProblemList()
    );

    private readonly FakeBoard board = new();
    private readonly RecordingLog log = new();

    public void Dispose() => board.Dispose();

    [Fact]
    public async Task An_active_low_relay_is_never_energised_on_the_way_and_is_released_before_its_pin_closes()
    {
        using ScratchFolder folder = new();
        Site site = RaspberryPi with { Journal = new(folder.Root) };
        await using (EdgeStation station = new(site, log, () => new FieldBus(site.Devices, log, board)))
        {
            await station.MakeSafeAsync();
            board.Header.Set(6, PinValue.Low);
            for (int second = 0; station.Node.Decision.Opening == 0 && second < 300; second++)
            {
                // 12 mA are 1.5 m, above the start level.
                board.Volts[0] = 1.44 + (second % 2 * 0.001);
                await station.SenseAsync(new Moment(second, DateTime.UtcNow), Timeout.InfiniteTimeSpan);
                station.Node.Act();
                await station.Field.FlushAsync();
            }

            Assert.Equal(1.5, station.Node.Report().LevelM.OrNull() ?? 0, 0.002);
        }

        string[] relay = [.. board.Header.History.Where(line => line.StartsWith("17 ", StringComparison.Ordinal))];
        Assert.Equal(
            ["17 High", "17 Low", "17 High", "17 closed"],
            relay.Where((line, index) => index == 0 || line != relay[index - 1])
        );
    }

    [Fact]
    public async Task A_bouncing_float_keeps_its_last_value_and_a_bouncing_bucket_counts_once()
    {
        await using FieldBus bus = new(RaspberryPi.Devices, log, board);
        InputPoint highFloat = new(Input.HighFloat);
        InputPoint rain = new(Input.RainTotal);
        await CycleAsync(bus, 0);
        for (int tip = 0; tip < 3; tip++)
        {
            board.Time.Advance(TimeSpan.FromSeconds(10));
            for (int bounce = 0; bounce < 6; bounce++, board.Time.Advance(TimeSpan.FromMilliseconds(2)))
                board.Header.Set(13, bounce % 2 == 1);
        }

        board.Header.Set(5, PinValue.Low);
        FieldInputs bouncing = await CycleAsync(bus, 1);
        board.Time.Advance(TimeSpan.FromSeconds(0.5));
        Assert.Equal(
            (new RawInput(Reading.Of(false), 1), Reading.Of(3)),
            (bouncing[highFloat], bouncing[rain].Reading)
        );
        Assert.Equal(new RawInput(Reading.Of(true)), (await CycleAsync(bus, 2))[highFloat]);
    }

    [Theory]
    [InlineData(ConverterChip.Ads1115, 0.002)]
    [InlineData(ConverterChip.Mcp3008, 0.03)]
    public async Task A_converter_reads_each_channel_in_milliamps_and_gives_no_value_at_full_scale(
        ConverterChip chip,
        double toleranceMilliamps
    )
    {
        board.Volts[1] = 0.48;
        board.Volts[2] = 2.4;
        board.Volts[3] = 5;
        ConverterSettings converter = new()
        {
            Id = "adc",
            Chip = chip,
            Bus = 0,
            Address = 0,
        };
        InputPoint[] points = [new(Input.Level), new(Input.SecondLevel), new(Input.Outflow)];
        await using FieldBus bus = new(
            [converter.With(points[0], new(1, 120)).With(points[1], new(2, 120)).With(points[2], new(3, 120))],
            log,
            board
        );
        FieldInputs inputs = await CycleAsync(bus, 0);
        Assert.Equal(4, inputs[points[0]].Reading.OrNull() ?? 0, toleranceMilliamps);
        Assert.Equal(20, inputs[points[1]].Reading.OrNull() ?? 0, toleranceMilliamps);
        Assert.Equal(Quality.OutOfRange, inputs[points[2]].Reading.Quality);
    }

    [Theory]
    [InlineData(false, "There is no /dev/gpiochip987. Check gpioChip")]
    [InlineData(true, "libgpiod is not installed. Install the package")]
    public async Task A_wrong_chip_or_a_missing_library_gives_a_plain_message(bool lacksLibrary, string message)
    {
        using Hardware hardware = lacksLibrary ? new WithoutLibgpiod() : new Hardware();
        await using FieldBus bus = new(
            [
                new GpioDeviceSettings { Id = "header", Chip = 987 }.With(
                    new InputPoint(Input.HighFloat),
                    new WiredPin(5)
                ),
            ],
            log,
            hardware
        );
        await CycleAsync(bus, 0);
        Assert.Contains(message, Assert.Single(log.Lines), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "pump1Run: Pin 17 is low while no edge drives it")]
    [InlineData(true, null)]
    public void Probe_finds_a_relay_that_is_on_while_its_pin_is_released(bool hasResistor, string? trouble)
    {
        board.Header.Set(17, hasResistor);
        GpioDeviceSettings header = RaspberryPi.Devices.OfType<GpioDeviceSettings>().Single();
        ReleasedLine line = ReleasedLine.ReadAll(header, board)[0];
        Assert.Equal(trouble, SiteProbe.TroubleOf(line, RaspberryPi.Control.Outputs[0])?.Split(',')[0]);
        Assert.All(board.Header.History, entry => Assert.EndsWith("closed", entry, StringComparison.Ordinal));
    }

    private sealed class WithoutLibgpiod : Hardware
    {
        public override GpioDriver OpenGpio(int chip) => OpenLibgpiod(chip, isInstalled: _ => false);
    }
}
