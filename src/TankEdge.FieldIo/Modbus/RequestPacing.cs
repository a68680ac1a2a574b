namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// Learns how long a device is deaf after each reply. A gap is the time from one reply to the next request.
/// </summary>
internal sealed class RequestPacing
{
    // A noisy line loses requests too, but seldom this many in a row, and the pause that it earns wears off.
    private const int LossesToLengthen = 3;
    private const int AnswersToShorten = 1000;

    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(25);

    private TimeSpan lostGap;
    private int losses;
    private int answers;

    /// <summary>A request that is lost after a longer gap was not sent too soon.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromSeconds(0.5);

    public TimeSpan Pause { get; private set; }

    public void NoteAnswered(TimeSpan gap)
    {
        if (gap <= lostGap * 1.25)
            losses = 0;
        if (++answers < AnswersToShorten)
            return;
        answers = 0;
        Pause = Pause > Shortest ? Pause * 0.75 : TimeSpan.Zero;
    }

    /// <summary>Notes a request that was lost, and was answered when it was sent again later.</summary>
    public void NoteTooSoon(TimeSpan gap)
    {
        lostGap = gap;
        if (++losses < LossesToLengthen)
            return;
        losses = 0;
        answers = 0;
        Pause = TimeSpan.FromTicks(Math.Clamp(2 * Math.Max(gap.Ticks, Pause.Ticks), Shortest.Ticks, Longest.Ticks));
    }
}
