using System.Device.Gpio;
using System.Runtime.InteropServices;

namespace TankEdge.FieldIo.Gpio;

/// <summary>A chip under one major version of libgpiod. Every failure is an <see cref="IOException"/>.</summary>
internal interface IGpiodChip : IDisposable
{
    /// <summary>Takes a line with its direction and its level in one step.</summary>
    IGpiodLine RequestOutput(int pin, bool isHigh);

    /// <summary>Takes a line as an input that reports its edges.</summary>
    IGpiodLine RequestInput(int pin, PinMode mode);

    /// <summary>Takes a line to read it, and leaves its direction and its resistor as they are.</summary>
    IGpiodLine RequestAsItIs(int pin);
}

/// <summary>A line that has been requested. Disposing of it releases it.</summary>
internal interface IGpiodLine : IDisposable
{
    bool IsHigh { get; set; }

    /// <summary>
    /// Blocks until the next edge, or gives <see cref="PinEventTypes.None"/> after less than a second.
    /// </summary>
    PinEventTypes WaitForEdge();
}

/// <summary>What both versions of libgpiod have in common.</summary>
internal static class Gpiod
{
    /// <summary>The longest wait for an edge, and so for a line's release.</summary>
    public const int EdgeWaitNs = 250_000_000;

    private const int Interrupted = 4;
    private const int RisingEdge = 1;

    /// <summary>The name that gpioinfo shows for a line's holder. It lives as long as the process.</summary>
    public static nint Consumer { get; } = Marshal.StringToCoTaskMemUTF8("tankedge");

    public static int Check(int result) => result >= 0 ? result : throw LastError();

    public static nint CheckHandle(nint handle) => handle != 0 ? handle : throw LastError();

    /// <summary>Whether a wait has ended with an edge. One that a signal cut short has not failed.</summary>
    public static bool HasEdge(int result) =>
        (result >= 0 || Marshal.GetLastPInvokeError() != Interrupted) && Check(result) > 0;

    public static PinEventTypes EdgeOf(int type) => type == RisingEdge ? PinEventTypes.Rising : PinEventTypes.Falling;

    private static IOException LastError() => new(Marshal.GetLastPInvokeErrorMessage());
}
