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

    /// <summary>True if any of a tank's several outlets was decided otherwise, whatever their sum.</summary>
    public bool OutletsDiffer { get; init; }

    public bool Matches =>
        IsSame(RecordedMode, RecordedOpening, Replayed) && RecordedOxygenMgL == ReplayedOxygenMgL && !OutletsDiffer;

    // Allows for the last digit of a root or an exponential, which may differ between processors.
    internal static bool IsSame(Mode mode, double opening, Decision replayed) =>
        mode == replayed.Mode && Math.Abs(opening - replayed.Opening) < 1e-9;
}

/// <summary>
/// Runs recorded cycles through a controller. It takes over the recorded state at the first block, after a gap, and
/// where the edge restarted or took new settings; otherwise it keeps its own, so that other settings can go their own
/// way.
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

    private static RawInput ReadInput(BinaryReader reader)
    {
        var quality = (Quality)reader.ReadByte();
        double value = reader.ReadDouble();
        return new RawInput(quality == Quality.Good ? Reading.Of(value) : Reading.Bad(quality), reader.ReadDouble());
    }

    private List<ReplayedCycle> Play(BinaryReader reader, bool follows)
    {
        byte version = reader.ReadByte();
        if (version is < TraceFormat.Version or > TraceFormat.VersionWithNames)
            throw new InvalidDataException("The trace is from a newer TankEdge.");
        bool continues = reader.ReadBoolean();
        byte[] state = reader.ReadBytes(reader.ReadInt32());
        if (controller is null || !continues || !follows)
            (controller = new TankController(settings, boot: 0)).Resume(state);
        var layout = TraceLayout.Read(reader, version, settings);

        List<ReplayedCycle> cycles = [];
        FieldInputs inputs = new();
        for (lastUtc = new DateTime(0, DateTimeKind.Utc); reader.BaseStream.Position < reader.BaseStream.Length; )
            cycles.Add(PlayCycle(reader, layout, inputs, controller));
        return cycles;
    }

    private ReplayedCycle PlayCycle(BinaryReader reader, TraceLayout layout, FieldInputs inputs, TankController player)
    {
        Moment now = new(reader.ReadDouble(), lastUtc = lastUtc.AddTicks(reader.ReadInt64()));
        foreach (InputPoint? recorded in layout.Inputs)
        {
            RawInput input = ReadInput(reader);
            if (recorded is { } point)
                inputs[point] = input;
        }

        player.Sense(inputs, now, recordedReport: reader.ReadBoolean());
        for (int commands = reader.Read7BitEncodedInt(); commands > 0; commands--)
            player.Receive(TraceFormat.ReadCommand(reader));
        Decision decision = player.Decide(new AlarmSet(reader.ReadUInt64()));

        ReplayedCycle cycle = new(now.Utc, (Mode)reader.ReadByte(), reader.ReadDouble(), decision)
        {
            RecordedOxygenMgL = layout.HasOxygen ? reader.ReadDouble() : null,
            ReplayedOxygenMgL = player.OxygenSetPointMgL,
        };
        foreach (int outlet in layout.Outlets)
        {
            var mode = (Mode)reader.ReadByte();
            double opening = reader.ReadDouble();
            if (outlet < 0 || !ReplayedCycle.IsSame(mode, opening, player.DecisionOf(outlet)))
                cycle = cycle with { OutletsDiffer = true };
        }

        return cycle;
    }
}
