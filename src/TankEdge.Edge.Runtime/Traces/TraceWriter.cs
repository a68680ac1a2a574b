using System.IO.Compression;
using TankEdge.Control;
using TankEdge.Control.Alarms;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Core.Time;

namespace TankEdge.Edge.Traces;

/// <summary>Collects one block of <see cref="TraceFormat"/> in memory.</summary>
internal sealed class TraceWriter : IDisposable
{
    private readonly MemoryStream bytes = new();
    private readonly BinaryWriter writer;
    private readonly InputPoint[] points;
    private readonly int outlets;
    private (Moment First, Moment Last)? span;

    /// <summary>Starts a block from the controller's state between two cycles.</summary>
    /// <param name="continues">False after a start or a change of settings.</param>
    public TraceWriter(TankController controller, ControlSettings settings, bool continues)
    {
        writer = new BinaryWriter(bytes);
        points = [.. settings.Signals.Select(signal => signal.Point)];
        outlets = settings.Outlets.Count;
        byte[] state = controller.SaveAll();
        writer.Write(TraceLayout.VersionFor(settings));
        writer.Write(continues);
        writer.Write(state.Length);
        writer.Write(state);
        TraceLayout.Write(writer, settings);
    }

    public double DurationS => span is var (first, last) ? last.MonotonicS - first.MonotonicS : 0;

    public void Add(
        Moment now,
        FieldInputs inputs,
        List<EdgeCommand> commands,
        AlarmSet hostTrouble,
        TankController controller
    )
    {
        writer.Write(now.MonotonicS);
        writer.Write(now.Utc.Ticks - (span?.Last.Utc.Ticks ?? 0));
        span = (span?.First ?? now, now);
        foreach (InputPoint point in points)
        {
            writer.Write((byte)inputs[point].Reading.Quality);
            writer.Write(inputs[point].Reading.OrNull() ?? 0);
            writer.Write(inputs[point].AgeS);
        }

        writer.Write(controller.IsReportDue);
        writer.Write7BitEncodedInt(commands.Count);
        foreach (EdgeCommand command in commands)
            TraceFormat.Write(writer, command);
        writer.Write(hostTrouble.Bits);
        writer.Write((byte)controller.Decision.Mode);
        writer.Write(controller.Decision.Opening);
        if (controller.OxygenSetPointMgL is { } oxygenMgL)
            writer.Write(oxygenMgL);
        for (int outlet = 0; outlet < outlets; outlet++)
        {
            writer.Write((byte)controller.DecisionOf(outlet).Mode);
            writer.Write(controller.DecisionOf(outlet).Opening);
        }
    }

    /// <summary>Null if no cycle was added.</summary>
    public TraceBlock? Finish(bool compresses = true)
    {
        using MemoryStream packed = new();
        using (GZipStream zip = new(packed, compresses ? CompressionLevel.Optimal : CompressionLevel.NoCompression))
            bytes.WriteTo(zip);
        return span is var (first, last) ? new TraceBlock(first.Utc, last.Utc, packed.ToArray()) : null;
    }

    public void Dispose() => writer.Dispose();
}
