using System.Numerics;
using TankEdge.Core.Networks;
using TankEdge.Process;

namespace TankEdge.Planning.Observers;

/// <summary>
/// Regneri's Lagrangian observer of one pipe: each discharge is a parcel that keeps its make-up on the way.
/// </summary>
internal class PipeTrack<T>(double travelS)
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, double, T>
{
    private readonly List<(double FromS, double ToS, T PerS)> discharges = [];

    /// <summary>What has left the node and may still be on its way, by the time at which it left.</summary>
    public IReadOnlyList<(double FromS, double ToS, T PerS)> Discharges => discharges;

    /// <summary>
    /// Notes the discharge of the span that ends now, and returns the mean of what arrived in it, each per second.
    /// </summary>
    public T Carry(T perS, double nowS, double spanS)
    {
        // Before the first record, the flow is taken to have been as it was then.
        discharges.Add((nowS - spanS - (discharges.Count == 0 ? travelS : 0), nowS, perS));
        double fromS = nowS - travelS - spanS;
        double toS = nowS - travelS;
        discharges.RemoveAll(sent => sent.ToS < fromS);
        T arrived = default;
        foreach ((double sentFromS, double sentToS, T sent) in discharges)
            arrived += sent * Math.Max(Math.Min(sentToS, toS) - Math.Max(sentFromS, fromS), 0);
        return arrived * (1 / spanS);
    }
}

/// <summary>The pipe below a node, with its sewage and its infiltration.</summary>
internal sealed class PipeTrack(NetworkNode node) : PipeTrack<Parcel>(node.TravelS)
{
    /// <summary>A discharge as it arrives, with the clean water that has leaked in.</summary>
    public static Parcel Diluted(Parcel sent, NetworkNode node) => sent.Scaled(1 + node.Infiltration, 1, 1);

    /// <inheritdoc cref="PipeTrack{T}.Carry"/>
    public Parcel Pass(Parcel perS, double nowS, double spanS) => Diluted(Carry(perS, nowS, spanS), node);
}
