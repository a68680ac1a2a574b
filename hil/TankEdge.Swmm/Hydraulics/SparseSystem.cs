namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// Linear equations on a graph, solved by Gaussian elimination from the leaves inward, so that a tree costs time in
/// proportion to its size. It does not pivot: the matrix must be diagonally dominant by columns, as a balance's is.
/// </summary>
internal sealed class SparseSystem
{
    /// <summary>The work of one solution that is still taken on. A sewer needs a few for each node.</summary>
    public const int UpdatesMax = 20_000_000;

    private readonly Dictionary<(int Row, int Column), int> slots = [];

    // By node: its neighbours that are eliminated after it, and the entries that this changes.
    private readonly (int First, int Count, int FirstTarget)[] pivots;
    private readonly (int Node, int Below, int Beside)[] neighbours;
    private readonly int[] targets;

    /// <exception cref="ArgumentException">The graph is so meshed that it needs more than the most work.</exception>
    public SparseSystem(int count, IEnumerable<(int One, int Other)> edges)
    {
        HashSet<int>[] adjacent = [.. Enumerable.Range(0, count).Select(_ => new HashSet<int>())];
        for (int node = 0; node < count; node++)
            slots[(node, node)] = node;
        foreach ((int one, int other) in edges.Where(edge => edge.One != edge.Other))
        {
            adjacent[one].Add(other);
            adjacent[other].Add(one);
        }

        pivots = new (int, int, int)[count];
        List<int> order = [];
        List<(int, int, int)> around = [];
        List<int> updated = [];
        foreach (int pivot in FewestNeighboursFirst(adjacent))
        {
            order.Add(pivot);
            pivots[pivot] = (around.Count, adjacent[pivot].Count, updated.Count);
            foreach (int row in adjacent[pivot])
            {
                around.Add((row, SlotOf(row, pivot), SlotOf(pivot, row)));
                updated.AddRange(adjacent[pivot].Select(column => SlotOf(row, column)));
                adjacent[row].Remove(pivot);
                adjacent[row].UnionWith(adjacent[pivot].Where(other => other != row));
            }

            if (updated.Count > UpdatesMax)
                throw new ArgumentException("The graph has too many meshes.", nameof(edges));
        }

        Order = [.. order];
        neighbours = [.. around];
        targets = [.. updated];
        Values = new double[slots.Count];
    }

    /// <summary>The nodes as they are eliminated.</summary>
    public int[] Order { get; }

    /// <summary>By <see cref="SlotOf"/>, with the diagonal first. Solving uses them up.</summary>
    public double[] Values { get; }

    /// <summary>Where an entry lies among the values. Only for the diagonal and the graph's edges.</summary>
    public int SlotOf(int row, int column) =>
        slots.TryGetValue((row, column), out int slot) ? slot : slots[(row, column)] = slots.Count;

    /// <summary>Sets the entries among some nodes to zero.</summary>
    public void Clear(ReadOnlySpan<int> nodes)
    {
        foreach (int node in nodes)
        {
            Values[node] = 0;
            foreach (ref var neighbour in neighbours.AsSpan(pivots[node].First, pivots[node].Count))
                Values[neighbour.Below] = Values[neighbour.Beside] = 0;
        }
    }

    /// <summary>Replaces the right-hand sides of some nodes by their solution, with all others held.</summary>
    /// <param name="nodes">
    /// In the <see cref="Order"/>. Since they were cleared, only entries among them were set.
    /// </param>
    public void Solve(ReadOnlySpan<int> nodes, double[] sides)
    {
        double[] values = Values;
        foreach (int pivot in nodes)
        {
            (int first, int count, int target) = pivots[pivot];
            double inverse = values[pivot] = 1 / values[pivot];
            for (int row = first; row < first + count; row++)
            {
                double factor = values[neighbours[row].Below] * inverse;
                sides[neighbours[row].Node] -= factor * sides[pivot];
                for (int column = first; column < first + count; column++)
                    values[targets[target++]] -= factor * values[neighbours[column].Beside];
            }
        }

        for (int place = nodes.Length - 1; place >= 0; place--)
        {
            int pivot = nodes[place];
            double rest = sides[pivot];
            foreach (ref var neighbour in neighbours.AsSpan(pivots[pivot].First, pivots[pivot].Count))
                rest -= values[neighbour.Beside] * sides[neighbour.Node];
            sides[pivot] = rest * values[pivot];
        }
    }

    // The caller removes each node from the graph before it asks for the next.
    private static IEnumerable<int> FewestNeighboursFirst(HashSet<int>[] adjacent)
    {
        PriorityQueue<int, (int Neighbours, int Turn)> waiting = new(
            adjacent.Select((others, node) => (node, (others.Count, node)))
        );
        bool[] isGone = new bool[adjacent.Length];
        int turn = adjacent.Length;
        while (waiting.TryDequeue(out int node, out var rank))
        {
            if (isGone[node] || rank.Neighbours != adjacent[node].Count)
                continue;
            isGone[node] = true;
            yield return node;
            foreach (int other in adjacent[node])
                waiting.Enqueue(other, (adjacent[other].Count, turn++));
        }
    }
}
