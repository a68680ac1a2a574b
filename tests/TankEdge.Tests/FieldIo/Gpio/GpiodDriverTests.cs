using System.Device.Gpio;
using System.Runtime.InteropServices;
using TankEdge.Core.Field;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Gpio;

namespace TankEdge.Tests.FieldIo.Gpio;

/// <summary>
/// The calls into libgpiod, against a stand-in in C. It is loaded once, so each test has its own pins.
/// </summary>
public sealed class GpiodDriverTests
{
    private const string StandIn = "gpiod-stand-in";

    private static readonly Lazy<Task> Loading = new(LoadAsync);
    private static readonly OutputPoint Pump = new(Output.PumpRun);
    private static readonly OutputPoint Heartbeat = new(Output.Heartbeat);
    private static readonly GpioDeviceSettings Header = new() { Id = "header", Chip = 0 };

    [Theory]
    [InlineData(Gpiod1Chip.Library, 1)]
    [InlineData(Gpiod2Chip.Library, 2)]
    public async Task An_active_low_relay_is_never_driven_on_the_way_to_off(string library, int pin)
    {
        await Loading.Value;
        var wired = (GpioDeviceSettings)Header.With(Pump, new WiredPin(pin, ActiveLow: true));
        using Board board = new(library);
        Assert.True(Assert.Single(ReleasedLine.ReadAll(wired, board)).IsActive);
        await using (CycledBus field = new(board, wired))
        {
            field.Outputs[Pump] = 0;
            await field.CycleAsync(40);
        }

        Assert.Equal((1, 0, 0), (test_level(pin), test_low_drives(pin), test_is_held(pin)));
    }

    [Theory]
    [InlineData(Gpiod1Chip.Library, 3)]
    [InlineData(Gpiod2Chip.Library, 5)]
    public async Task A_busy_pin_is_reported_until_it_is_had_and_holds_up_no_other(string library, int pin)
    {
        await Loading.Value;
        test_set_busy(pin, 1);
        await using CycledBus field = new(
            new Board(library),
            Header.With(Pump, new WiredPin(pin)).With(Heartbeat, new WiredPin(pin + 1))
        );
        field.Outputs[Pump] = 1;
        for (int cycle = 0; cycle < 20; cycle++)
        {
            field.Outputs[Heartbeat] = cycle % 2;
            await field.CycleAsync();
            Assert.Equal((true, cycle % 2), (field.Bus.IsWriteFailing, test_level(pin + 1)));
        }

        Assert.Contains($"Pin {pin} cannot be used", Assert.Single(field.Bus.Troubles), StringComparison.Ordinal);
        test_set_busy(pin, 0);
        await field.UntilAsync(() => !field.Bus.IsWriteFailing);
        Assert.Equal(1, test_level(pin));
    }

    [Theory]
    [InlineData(Gpiod1Chip.Library, 7)]
    [InlineData(Gpiod2Chip.Library, 8)]
    public async Task An_input_keeps_its_resistor_and_its_edges_are_awaited_outside_the_thread_pool(
        string library,
        int pin
    )
    {
        await Loading.Value;
        using GpioController chip = new(Hardware.OpenLibgpiod(0, name => name == library));
        chip.OpenPin(pin, PinMode.InputPullUp);
        TaskCompletionSource<bool> isOnPool = new(TaskCreationOptions.RunContinuationsAsynchronously);
        chip.RegisterCallbackForPinValueChangedEvent(pin, PinEventTypes.Rising, (_, _) =>
            isOnPool.TrySetResult(Thread.CurrentThread.IsThreadPoolThread)
        );
        test_pulse(pin);
        Assert.Equal((PinValue.High, false), (chip.Read(pin), await isOnPool.Task.Patiently()));
    }

    private static async Task LoadAsync()
    {
        Peers.Require(OperatingSystem.IsLinux(), "libgpiod is for Linux.");
        using ScratchFolder folder = new();
        string source = Repository.PathTo($"tests/TankEdge.Tests/FieldIo/Gpio/{StandIn}.c");
        string built = folder.PathTo($"{StandIn}.so");
        using ChildProcess compiler = new(Peers.Program("cc", "gcc"), "-shared", "-fPIC", "-o", built, source);
        Assert.True(await compiler.ExitAsync() == 0, compiler.Errors);
        nint handle = NativeLibrary.Load(built);
        nint Resolve(string name) => name.Contains("gpiod", StringComparison.Ordinal) ? handle : 0;
        NativeLibrary.SetDllImportResolver(typeof(Hardware).Assembly, (name, _, _) => Resolve(name));
        NativeLibrary.SetDllImportResolver(typeof(GpiodDriverTests).Assembly, (name, _, _) => Resolve(name));
    }

    [DllImport(StandIn)]
    private static extern void test_set_busy(int pin, int busy);

    [DllImport(StandIn)]
    private static extern void test_pulse(int pin);

    [DllImport(StandIn)]
    private static extern int test_level(int pin);

    [DllImport(StandIn)]
    private static extern int test_low_drives(int pin);

    [DllImport(StandIn)]
    private static extern int test_is_held(int pin);

    private sealed class Board(string library) : Hardware
    {
        public override GpioDriver OpenGpio(int chip) => OpenLibgpiod(chip, name => name == library);
    }
}
