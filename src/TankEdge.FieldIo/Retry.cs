using TankEdge.Core.Time;

namespace TankEdge.FieldIo;

/// <summary>When a request that found its device unreachable may be made again.</summary>
internal sealed class Retry
{
    private readonly Backoff backoff = new(TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(30));

    public double AtS { get; private set; } = double.NegativeInfinity;

    public bool IsWaiting => double.IsFinite(AtS);

    public void Note(DeviceTrouble? trouble, double nowS)
    {
        if (trouble is not { IsUnreachable: true })
            Reset();
        else if (nowS >= AtS)
            AtS = nowS + backoff.Next().TotalSeconds;
    }

    public void Reset()
    {
        backoff.Reset();
        AtS = double.NegativeInfinity;
    }
}
