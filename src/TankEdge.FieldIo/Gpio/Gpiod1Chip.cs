using System.Device.Gpio;
using System.Runtime.InteropServices;

namespace TankEdge.FieldIo.Gpio;

/// <summary>A chip under libgpiod 1, which Debian 12 ships. The numbers are those of its gpiod.h.</summary>
internal sealed class Gpiod1Chip(int number) : IGpiodChip
{
    public const string Library = "libgpiod.so.2";

    private const int DirectionAsIs = 1;
    private const int PullDownFlag = 1 << 4;
    private const int PullUpFlag = 1 << 5;

    private readonly nint chip = Gpiod.CheckHandle(gpiod_chip_open_by_number(number));

    public IGpiodLine RequestOutput(int pin, bool isHigh) =>
        Request(pin, line => gpiod_line_request_output(line, Gpiod.Consumer, isHigh ? 1 : 0));

    public IGpiodLine RequestInput(int pin, PinMode mode)
    {
        int flags = mode switch
        {
            PinMode.InputPullUp => PullUpFlag,
            PinMode.InputPullDown => PullDownFlag,
            _ => 0,
        };
        return Request(pin, line => RequestEdges(line, flags));
    }

    public IGpiodLine RequestAsItIs(int pin) =>
        Request(pin, line => gpiod_line_request(line, new RequestConfig(Gpiod.Consumer, DirectionAsIs, 0), 0));

    public void Dispose() => gpiod_chip_close(chip);

    private static int RequestEdges(nint line, int flags)
    {
        try
        {
            return gpiod_line_request_both_edges_events_flags(line, Gpiod.Consumer, flags);
        }
        catch (EntryPointNotFoundException)
        {
            // Without that function the resistor is set by a request of its own, and the chip keeps it.
            Gpiod.Check(gpiod_line_request_input_flags(line, Gpiod.Consumer, flags));
            gpiod_line_release(line);
            return gpiod_line_request_both_edges_events(line, Gpiod.Consumer);
        }
    }

    private Line Request(int pin, Func<nint, int> request)
    {
        nint line = Gpiod.CheckHandle(gpiod_chip_get_line(chip, pin));
        Gpiod.Check(request(line));
        return new Line(line);
    }

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_chip_open_by_number(int number);

    [DllImport(Library)]
    private static extern void gpiod_chip_close(nint chip);

    [DllImport(Library, SetLastError = true)]
    private static extern nint gpiod_chip_get_line(nint chip, int offset);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request(nint line, in RequestConfig config, int value);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_output(nint line, nint consumer, int value);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_input_flags(nint line, nint consumer, int flags);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_both_edges_events(nint line, nint consumer);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_request_both_edges_events_flags(nint line, nint consumer, int flags);

    [DllImport(Library)]
    private static extern void gpiod_line_release(nint line);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_get_value(nint line);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_set_value(nint line, int value);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_event_wait(nint line, in Timespec timeout);

    [DllImport(Library, SetLastError = true)]
    private static extern int gpiod_line_event_read(nint line, out LineEvent found);

    private readonly record struct RequestConfig(nint Consumer, int RequestType, int Flags);

    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);

    private readonly record struct LineEvent(Timespec At, int Type, int Offset);

    private sealed class Line(nint line) : IGpiodLine
    {
        public bool IsHigh
        {
            get => Gpiod.Check(gpiod_line_get_value(line)) != 0;
            set => Gpiod.Check(gpiod_line_set_value(line, value ? 1 : 0));
        }

        public PinEventTypes WaitForEdge()
        {
            if (!Gpiod.HasEdge(gpiod_line_event_wait(line, new Timespec(0, Gpiod.EdgeWaitNs))))
                return PinEventTypes.None;
            Gpiod.Check(gpiod_line_event_read(line, out LineEvent found));
            return Gpiod.EdgeOf(found.Type);
        }

        public void Dispose() => gpiod_line_release(line);
    }
}
