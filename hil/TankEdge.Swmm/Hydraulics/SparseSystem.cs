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
    private readonly (int Node, int Neighbours)[] pivots;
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

        List<(int, int)> order = [];
        List<(int, int, int)> around = [];
        List<int> updated = [];
        foreach (int pivot in FewestNeighboursFirst(adjacent))
        {
            order.Add((pivot, adjacent[pivot].Count));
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

        pivots = [.. order];
        neighbours = [.. around];
        targets = [.. updated];
        Values = new double[slots.Count];
    }

    /// <summary>By <see cref="SlotOf"/>, with the diagonal first. Solving uses them up.</summary>
    public double[] Values { get; }

    /// <summary>Where an entry lies among the values. Only for the diagonal and the graph's edges.</summary>
    public int SlotOf(int row, int column) =>
        slots.TryGetValue((row, column), out int slot) ? slot : slots[(row, column)] = slots.Count;

    /// <summary>Replaces the right-hand side by the solution.</summary>
    public void Solve(double[] sides)
    {
        double[] values = Values;
        int first = 0;
        int target = 0;
        foreach ((int pivot, int count) in pivots)
        {
            double inverse = values[pivot] = 1 / values[pivot];
            for (int row = first; row < first + count; row++)
            {
                double factor = values[neighbours[row].Below] * inverse;
                sides[neighbours[row].Node] -= factor * sides[pivot];
                for (int column = first; column < first + count; column++)
                    values[targets[target++]] -= factor * values[neighbours[column].Beside];
            }

            first += count;
        }

        for (int place = pivots.Length - 1; place >= 0; place--)
        {
            (int pivot, int count) = pivots[place];
            double rest = sides[pivot];
            for (int end = first - count; first > end; first--)
                rest -= values[neighbours[first - 1].Beside] * sides[neighbours[first - 1].Node];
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
