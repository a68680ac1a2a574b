using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;

namespace TankEdge.Records.Monthly;

/// <summary>Counts from one tank's samples how its outlet was worked. A move between two is not seen.</summary>
internal sealed class DutyTally
{
    private static readonly string Coordinated = Names.Of(Mode.Coordinated);

    private double? opening;
    private int direction;

    public double SampledS { get; private set; }

    public double CoordinatedS { get; private set; }

    /// <summary>How often the opening set off, from rest or in the other direction.</summary>
    public long Moves { get; private set; }

    /// <summary>The opening's whole way, in full strokes.</summary>
    public double Strokes { get; private set; }

    /// <summary>As the edge counted them, also between samples. Null if any sample lacks the count.</summary>
    public long? PumpStarts { get; private set; } = 0;

    public void Add(JournalRecord sample)
    {
        SampledS += sample.DurationS ?? 0;
        CoordinatedS += sample.State == Coordinated ? sample.DurationS ?? 0 : 0;
        double move = sample.Opening - opening ?? 0;
        Moves += move != 0 && Math.Sign(move) != direction ? 1 : 0;
        PumpStarts += sample.PumpStarts;
        Strokes += Math.Abs(move);
        direction = Math.Sign(move);
        opening = sample.Opening;
    }
}
