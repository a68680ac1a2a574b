using System.Numerics;

namespace TankEdge.Swmm.Water;

/// <summary>Arithmetic on the flows of all nodes at once.</summary>
internal static class NodeFlows
{
    public static void Add(Span<double> sumsM3s, ReadOnlySpan<double> flowsM3s, double weight)
    {
        int node = 0;
        for (; node + Vector<double>.Count <= flowsM3s.Length; node += Vector<double>.Count)
        {
            (new Vector<double>(sumsM3s[node..]) + (new Vector<double>(flowsM3s[node..]) * weight)).CopyTo(
                sumsM3s[node..]
            );
        }
        for (; node < flowsM3s.Length; node++)
            sumsM3s[node] += flowsM3s[node] * weight;
    }
}
