using System.Device.Gpio;
using System.Runtime.InteropServices;
using System.Text;

namespace TankEdge.FieldIo.Gpio;

/// <summary>A chip under libgpiod 2, which Debian 13 ships. The numbers are those of its gpiod.h.</summary>
internal sealed class Gpiod2Chip(int number) : IGpiodChip
{
    public const string Library = "libgpiod.so.3";

    private const int DirectionInput = 2;
    private const int DirectionOutput = 3;
    private const int BothEdges = 4;
    private const int BiasAsIs = 1;
    private const int BiasPullUp = 4;
    private const int BiasPullDown = 5;

    private readonly nint chip = Gpiod.CheckHandle(gpiod_chip_open(Encoding.UTF8.GetBytes($"/dev/gpiochip{number}\0")));

    public IGpiodLine RequestOutput(int pin, bool isHigh) => Request(pin, settings =>
        {
            Gpiod.Check(gpiod_line_settings_set_direction(settings, DirectionOutput));
            Gpiod.Check(gpiod_line_settings_set_output_value(settings, isHigh ? 1 : 0));
        });

    public IGpiodLine RequestInput(int pin, PinMode mode)
    {
        int bias = mode switch
        {
            PinMode.InputPullUp => BiasPullUp,
            PinMode.InputPullDown => BiasPullDown,
            _ => BiasAsIs,
        };
        return Request(pin, settings =>
        {
            Gpiod.Check(gpiod_line_settings_set_direction(settings, DirectionInput));
            Gpiod.Check(gpiod_line_settings_set_bias(settings, bias));
            Gpiod.Check(gpiod_line_settings_set_edge_detection(settings, BothEdges));
        });
    }

    // New settings leave everything as it is.
    public IGpiodLine RequestAsItIs(int pin) => Request(pin, _ => { });

    public void Dispose() => gpiod_chip_close(chip);

    private Line Request(int pin, Action<nint> configure)
    {
        nint settings = 0;
        nint lineConfig = 0;
        nint requestConfig = 0;
        try
        {
            settings = Gpiod.CheckHandle(gpiod_line_settings_new());
            lineConfig = Gpiod.CheckHandle(gpiod_line_config_new());
            requestConfig = Gpiod.CheckHandle(gpiod_request_config_new());
            configure(settings);
            Gpiod.Check(gpiod_line_config_add_line_settings(lineConfig, [pin], 1, settings));
            gpiod_request_config_set_consumer(requestConfig, Gpiod.Consumer);
            return new Line(Gpiod.CheckHandle(gpiod_chip_request_lines(chip, requestConfig, lineConfig)), pin);
        }
        finally
        {
            gpiod_request_config_free(requestConfig);
            gpiod_line_config_free(lineConfig);
            gpiod_line_settings_free(settings);
        }
    }

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_chip_open(byte[] path);

    [DllImport(Library)]
    private static extern void gpiod_chip_close(nint chip);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_chip_request_lines(nint chip, nint requestConfig, nint lineConfig);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_line_settings_new();

    [DllImport(Library)]
    private static extern void gpiod_line_settings_free(nint settings);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_settings_set_direction(nint settings, int direction);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_settings_set_output_value(nint settings, int value);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_settings_set_bias(nint settings, int bias);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_settings_set_edge_detection(nint settings, int edge);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_line_config_new();

    [DllImport(Library)]
    private static extern void gpiod_line_config_free(nint config);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_config_add_line_settings(
        nint config,
        int[] offsets,
        nuint count,
        nint settings
    );

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_request_config_new();

    [DllImport(Library)]
    private static extern void gpiod_request_config_free(nint config);

    [DllImport(Library)]
    private static extern void gpiod_request_config_set_consumer(nint config, nint consumer);

    [DllImport(Library)]
    private static extern void gpiod_line_request_release(nint request);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_get_value(nint request, int offset);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_set_value(nint request, int offset, int value);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_wait_edge_events(nint request, long timeoutNs);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_read_edge_events(nint request, nint buffer, nuint countMax);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_edge_event_buffer_new(nuint capacity);

    [DllImport(Library)]
    private static extern void gpiod_edge_event_buffer_free(nint buffer);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_edge_event_buffer_get_event(nint buffer, nuint index);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_edge_event_get_event_type(nint found);

    private sealed class Line(nint request, int pin) : IGpiodLine
    {
        private nint events;

        public bool IsHigh
        {
            get => Gpiod.Check(gpiod_line_request_get_value(request, pin)) != 0;
            set => Gpiod.Check(gpiod_line_request_set_value(request, pin, value ? 1 : 0));
        }

        public PinEventTypes WaitForEdge()
        {
            if (!Gpiod.HasEdge(gpiod_line_request_wait_edge_events(request, Gpiod.EdgeWaitNs)))
                return PinEventTypes.None;
            if (events == 0)
                events = Gpiod.CheckHandle(gpiod_edge_event_buffer_new(1));
            Gpiod.Check(gpiod_line_request_read_edge_events(request, events, 1));
            nint found = Gpiod.CheckHandle(gpiod_edge_event_buffer_get_event(events, 0));
            return Gpiod.EdgeOf(gpiod_edge_event_get_event_type(found));
        }

        public void Dispose()
        {
            if (events != 0)
                gpiod_edge_event_buffer_free(events);
            gpiod_line_request_release(request);
        }
    }
}
