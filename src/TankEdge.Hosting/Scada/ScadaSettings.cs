using System.Net;
using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Hosting.Scada;

/// <summary>The machines in one range of addresses, and how they are served.</summary>
internal sealed record ScadaClient(IPNetwork Range, bool MayWrite, PartOrder WordOrder);

/// <summary>A tank, with the numbers that give its addresses.</summary>
/// <param name="Number">From 1 on a coordinator. An edge's one tank has 0.</param>
internal sealed record ScadaTank(
    string Id,
    int Number,
    IReadOnlyList<(string Id, int Number)> Outlets,
    IReadOnlyList<(OwnPoint Point, int Number)> Points
);

/// <summary>Where a service's Modbus server listens, for whom, and which tanks it shows. Immutable.</summary>
public sealed class ScadaSettings
{
    private readonly ScadaClient[] narrowestFirst;

    internal ScadaSettings(IPEndPoint listen, IEnumerable<ScadaClient> clients, IReadOnlyList<ScadaTank> tanks)
    {
        Listen = listen;
        narrowestFirst = [.. clients.OrderByDescending(client => client.Range.PrefixLength)];
        Tanks = tanks;
    }

    internal IPEndPoint Listen { get; }

    internal IReadOnlyList<ScadaTank> Tanks { get; }

    internal bool HasWriters => Array.Exists(narrowestFirst, client => client.MayWrite);

    /// <summary>The narrowest entry that holds the address, or null for a stranger.</summary>
    internal ScadaClient? ClientAt(IPAddress address) =>
        Array.Find(narrowestFirst, client => client.Range.Contains(address));
}
