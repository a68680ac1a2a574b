using TankEdge.Core.Field;

namespace TankEdge.FieldIo;

/// <summary>What is wanted of one output, what the device was last told, and whether a write is due.</summary>
internal sealed class OutputSlot(OutputPoint point)
{
    // An output is written again this often, in case the device has restarted and forgotten it.
    private const double RewriteEveryS = 30;

    // And this often while its feedback disagrees.
    private const double RewriteDoubtedEveryS = 2;

    // A relay that was refused several times to go on counts as failing for so long, even if it goes off when told.
    private const double RefusedOnKeptS = 900;

    // Each output backs off by itself: one that the device ignores must not delay the command that stops a pump.
    private readonly Retry retry = new();
    private double? wanted;
    private double? written;
    private bool isReleased;
    private (int Count, double AtS, string? Trouble) refusedOn;

    public OutputPoint Point => point;

    public double WrittenAtS { get; private set; } = double.NegativeInfinity;

    public bool IsDue { get; private set; }

    /// <summary>
    /// True for a relay that may be on and is to go off. The heartbeat does so all the time, and is not.
    /// </summary>
    public bool IsDroppingOut =>
        point is { IsContact: true, Kind: not Output.Heartbeat } && wanted == 0 && written != 0;

    /// <summary>True if the device has taken an order to go off, and none since.</summary>
    public bool IsOff => written == 0;

    public string? Trouble { get; private set; }

    /// <summary>True if this is to go on, and the other is the relay that drives the same gate the other way.</summary>
    public bool Opposes(OutputSlot other) =>
        wanted > 0
        && other.Point.Owner == point.Owner
        && (point.Kind, other.Point.Kind)
            is
                (Output.ValveOpen, Output.ValveClose)
                or
                (Output.ValveClose, Output.ValveOpen);

    /// <summary>Takes a cycle's command. Null leaves the output to whoever else has it, even at a stop.</summary>
    public void Want(double? value, bool isDoubted, double nowS)
    {
        wanted = value;
        isReleased = value is null;
        if (isReleased)
        {
            Forget();
            retry.Reset();
            Trouble = null;
        }

        bool isOld = nowS - WrittenAtS >= (isDoubted ? RewriteDoubtedEveryS : RewriteEveryS);
        IsDue = !isReleased && (wanted != written || isOld) && nowS >= retry.AtS;
    }

    /// <summary>Takes the command of a start or a stop, which waits for nothing.</summary>
    public void Force(double? value)
    {
        wanted = isReleased ? null : value;
        IsDue = wanted is not null;
    }

    /// <summary>The value to write now. Only for a slot that is due.</summary>
    public double Take()
    {
        IsDue = false;
        written = wanted;
        return wanted ?? throw new InvalidOperationException($"No write of {point} is due.");
    }

    public void NoteWrite(DeviceTrouble? trouble, double nowS)
    {
        if (point.IsContact && written > 0)
        {
            refusedOn = trouble is { IsUnreachable: false } refusal
                ? (refusedOn.Count + 1, nowS, refusal.Message)
                : default;
        }
        if (trouble is not null)
            Forget();
        WrittenAtS = nowS;
        Trouble = trouble?.Message
            ?? (refusedOn.Count > 1 && nowS - refusedOn.AtS < RefusedOnKeptS ? refusedOn.Trouble : null);
        retry.Note(trouble, nowS);
    }

    /// <summary>Notes that the device may no longer hold what it was told.</summary>
    public void Forget() => written = null;

    /// <summary>Notes that the device answers again, so that a write need not wait any longer.</summary>
    public void Hasten() => retry.Reset();
}
