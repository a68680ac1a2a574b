using System.IO.Compression;
using TankEdge.Control;
using TankEdge.Control.Alarms;
using TankEdge.Control.Decisions;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Edge.Traces;

/// <summary>One cycle as it was recorded, and as it has just been decided again.</summary>
public readonly record struct ReplayedCycle(DateTime Utc, Mode RecordedMode, double RecordedOpening, Decision Replayed)
{
    /// <summary>The oxygen set point; null at a site without aeration.</summary>
    public double? RecordedOxygenMgL { get; init; }

    public double? ReplayedOxygenMgL { get; init; }

    /// <summary>Allows for the last digit of a root or an exponential, which may differ between processors.</summary>
    public bool Matches =>
        RecordedMode == Replayed.Mode
        && Math.Abs(RecordedOpening - Replayed.Opening) < 1e-9
        && RecordedOxygenMgL == ReplayedOxygenMgL;
}

/// <summary>
/// Runs recorded cycles through a controller. It takes over the recorded state at the first block, after a gap, and where
/// the edge restarted or took new settings; otherwise it keeps its own, so that other settings can go their own way.
/// </summary>
public sealed class TracePlayer(ControlSettings settings)
{
    private const double GapMinS = 600;

    private TankController? controller;
    private DateTime lastUtc;

    /// <exception cref="InvalidDataException">The block is damaged, or from a newer release.</exception>
    public List<ReplayedCycle> Play(TraceBlock block)
    {
        try
        {
            using MemoryStream bytes = new();
            using (GZipStream zip = new(new MemoryStream(block.Bytes), CompressionMode.Decompress))
                zip.CopyTo(bytes);
            bytes.Position = 0;
            using BinaryReader reader = new(bytes);
            return Play(reader, Math.Abs((block.StartUtc - lastUtc).TotalSeconds) < GapMinS);
        }
        catch (Exception error)
            when (error is IOException or FormatException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InvalidDataException("The trace is cut short or damaged.", error);
        }
    }

    private List<ReplayedCycle> Play(BinaryReader reader, bool follows)
    {
        byte version = reader.ReadByte();
        if (version is not (TraceFormat.Version or TraceFormat.VersionWithOxygen))
            throw new InvalidDataException("The trace is from a newer TankEdge.");
        (bool continues, byte[] state) = (reader.ReadBoolean(), reader.ReadBytes(reader.ReadInt32()));
        if (controller is null || !continues || !follows)
            (controller = new TankController(settings, boot: 0)).Resume(state);
        InputPoint[] points =
        [
            .. reader.ReadBytes(2 * reader.ReadByte()).Chunk(2).Select(pair => new InputPoint((Input)pair[0], pair[1])),
        ];
        (List<ReplayedCycle> cycles, FieldInputs inputs) = ([], new());
        for (lastUtc = new DateTime(0, DateTimeKind.Utc); reader.BaseStream.Position < reader.BaseStream.Length;)
        {
            Moment now = new(reader.ReadDouble(), lastUtc = lastUtc.AddTicks(reader.ReadInt64()));
            foreach (InputPoint point in points)
            {
                (var quality, double value) = ((Quality)reader.ReadByte(), reader.ReadDouble());
                inputs[point] = new RawInput(
                    quality == Quality.Good ? Reading.Of(value) : Reading.Bad(quality),
                    reader.ReadDouble()
                );
            }

            controller.Sense(inputs, now, recordedReport: reader.ReadBoolean());
            for (int commands = reader.Read7BitEncodedInt(); commands > 0; commands--)
                controller.Receive(TraceFormat.ReadCommand(reader));
            Decision decision = controller.Decide(new AlarmSet(reader.ReadUInt64()));
            cycles.Add(
                new ReplayedCycle(now.Utc, (Mode)reader.ReadByte(), reader.ReadDouble(), decision)
                {
                    RecordedOxygenMgL = version == TraceFormat.VersionWithOxygen ? reader.ReadDouble() : null,
                    ReplayedOxygenMgL = controller.OxygenSetPointMgL,
                }
            );
        }

        return cycles;
    }
}
