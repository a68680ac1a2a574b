using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Commands;

/// <summary>Remembers when the latest reports were made, so that a command's age needs no synchronised clock.</summary>
internal sealed class ReportLog(long boot)
{
    private const int Remembered = 256;

    private readonly double[] madeAtS = new double[Remembered];
    private long boot = boot;
    private long latest;

    public long Boot => boot;

    public long Latest => latest;

    public double LatestAtS => latest == 0 ? double.NegativeInfinity : madeAtS[latest % Remembered];

    public void Add(double uptimeS) => madeAtS[++latest % Remembered] = uptimeS;

    /// <summary>When the report that a command answers was made; null if not by this boot, or too long ago.</summary>
    public double? AnsweredAtS(EdgeCommand command) =>
        command.EdgeBoot == boot
        && command.AnswersReport > Math.Max(latest - Remembered, 0)
        && command.AnswersReport <= latest
            ? madeAtS[command.AnswersReport % Remembered]
            : null;

    public void Keep(StateArchive archive)
    {
        archive.Keep("boot", ref boot);
        archive.Keep("latest", ref latest);
        archive.Keep("madeAtS", madeAtS);
    }
}
