using TankEdge.Core.Networks;
using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>
/// Regneri's Lagrangian observer of one pipe: each discharge is a parcel that keeps its make-up on the way.
/// </summary>
internal sealed class PipeTrack(NetworkNode node)
{
    private readonly List<(double FromS, double ToS, Parcel PerS)> discharges = [];

    /// <summary>What has left the node and may still be on its way, by the time at which it left.</summary>
    public IReadOnlyList<(double FromS, double ToS, Parcel PerS)> Discharges => discharges;

    /// <summary>
    /// Notes the discharge of the span that ends now, and returns the mean of what arrived in it, each per second.
    /// </summary>
    public Parcel Pass(Parcel perS, double nowS, double spanS)
    {
        // Before the first record, the flow is taken to have been as it was then.
        discharges.Add((nowS - spanS - (discharges.Count == 0 ? node.TravelS : 0), nowS, perS));
        double fromS = nowS - node.TravelS - spanS;
        double toS = nowS - node.TravelS;
        discharges.RemoveAll(sent => sent.ToS < fromS);
        Parcel arrived = default;
        foreach ((double sentFromS, double sentToS, Parcel sent) in discharges)
            arrived += sent * Math.Max(Math.Min(sentToS, toS) - Math.Max(sentFromS, fromS), 0);
        return Diluted(arrived, node) * (1 / spanS);
    }

    /// <summary>A discharge as it arrives, with the clean water that has leaked in.</summary>
    public static Parcel Diluted(Parcel sent, NetworkNode node) => sent.Scaled(1 + node.Infiltration, 1, 1);
}
