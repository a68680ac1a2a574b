using TankEdge.Control;
using TankEdge.Core.Field;

namespace TankEdge.Edge.Traces;

/// <summary>What each cycle of a trace block holds, in terms of the settings that it is replayed with.</summary>
/// <param name="Inputs">Null for one that these settings lack.</param>
/// <param name="Outlets">The index of each of several outlets, or -1 for one that these settings lack.</param>
internal sealed record TraceLayout(InputPoint?[] Inputs, int[] Outlets, bool HasOxygen)
{
    /// <summary>The lowest version that can hold a site.</summary>
    public static byte VersionFor(ControlSettings settings) =>
        settings.Outlets.Count > 0 || settings.OwnPoints.Count > 0 ? TraceFormat.VersionWithNames
        : settings.Aeration is null ? TraceFormat.Version
        : TraceFormat.VersionWithOxygen;

    public static void Write(BinaryWriter writer, ControlSettings settings)
    {
        InputPoint[] points = [.. settings.Signals.Select(signal => signal.Point)];
        if (VersionFor(settings) < TraceFormat.VersionWithNames)
        {
            writer.Write((byte)points.Length);
            writer.Write([.. points.SelectMany(point => (byte[])[(byte)point.Kind, (byte)point.Pump])]);
            return;
        }

        writer.Write(string.Join(' ', points));
        writer.Write(string.Join(' ', settings.Tank.Outlet.Parts.Select(outlet => outlet.Id)));
        writer.Write(settings.Aeration is not null);
    }

    public static TraceLayout Read(BinaryReader reader, byte version, ControlSettings settings)
    {
        if (version < TraceFormat.VersionWithNames)
        {
            IEnumerable<byte[]> pairs = reader.ReadBytes(2 * reader.ReadByte()).Chunk(2);
            InputPoint?[] numbered = [.. pairs.Select(pair => new InputPoint((Input)pair[0], pair[1]))];
            return new TraceLayout(numbered, [], version == TraceFormat.VersionWithOxygen);
        }

        string[] ReadNames() => reader.ReadString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        List<string> outlets = [.. settings.Tank.Outlet.Parts.Select(outlet => outlet.Id)];
        return new TraceLayout(
            [.. ReadNames().Select(name => settings.Signals.FirstOrDefault(one => $"{one.Point}" == name)?.Point)],
            [.. ReadNames().Select(id => outlets.IndexOf(id))],
            reader.ReadBoolean()
        );
    }
}
