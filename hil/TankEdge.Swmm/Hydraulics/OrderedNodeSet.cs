using System.Numerics;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>Collects nodes, and hands them out in a fixed order without sorting.</summary>
internal sealed class OrderedNodeSet
{
    private readonly int[] order;
    private readonly int[] ranks;
    private readonly ulong[] bits;
    private readonly int[] taken;

    public OrderedNodeSet(int[] order)
    {
        this.order = order;
        ranks = new int[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
            ranks[order[rank]] = rank;
        bits = new ulong[(order.Length + 63) / 64];
        taken = new int[order.Length];
    }

    /// <summary>False if it was there already.</summary>
    public bool Add(int node)
    {
        ref ulong word = ref bits[ranks[node] >> 6];
        ulong before = word;
        word |= 1UL << ranks[node];
        return word != before;
    }

    /// <summary>Empties the set. The result holds until the next call.</summary>
    public ReadOnlySpan<int> TakeAll()
    {
        int count = 0;
        for (int word = 0; word < bits.Length; word++)
        {
            for (; bits[word] != 0; bits[word] &= bits[word] - 1)
                taken[count++] = order[(word << 6) + BitOperations.TrailingZeroCount(bits[word])];
        }

        return taken.AsSpan(0, count);
    }
}
