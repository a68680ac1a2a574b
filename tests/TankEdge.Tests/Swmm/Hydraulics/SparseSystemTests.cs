using TankEdge.Swmm.Hydraulics;

namespace TankEdge.Tests.Swmm.Hydraulics;

public sealed class SparseSystemTests
{
    [Theory]
    [InlineData(1, 60, 1.0)]
    [InlineData(2, 200, 1.0)]
    [InlineData(3, 200, 0.6)]
    public void It_finds_the_levels_that_made_the_right_hand_sides(int seed, int links, double activeShare)
    {
        const int Nodes = 60;
        Random random = new(seed);
        (int One, int Other)[] edges =
        [
            .. Enumerable.Range(0, links).Select(_ => (random.Next(Nodes), random.Next(Nodes))),
        ];
        SparseSystem system = new(Nodes, edges);
        int[] active = [.. system.Order.Where(_ => random.NextDouble() < activeShare)];
        double[] levels = [.. Enumerable.Range(0, Nodes).Select(_ => random.NextDouble())];
        double[] sides = new double[Nodes];
        Array.Fill(system.Values, 7);
        system.Clear(active);
        void Add(int row, int column, double value)
        {
            system.Values[system.SlotOf(row, column)] += value;
            sides[row] += value * levels[column];
        }

        Array.ForEach(active, node => Add(node, node, 0.1));
        foreach ((int one, int other) in edges.Where(edge => active.Contains(edge.One) && active.Contains(edge.Other)))
        {
            double byOne = random.NextDouble();
            double byOther = random.NextDouble();
            Add(one, one, byOne);
            Add(other, one, -byOne);
            Add(other, other, byOther);
            Add(one, other, -byOther);
        }

        system.Solve(active, sides);

        Assert.All(active, node => Assert.Equal(levels[node], sides[node], 1e-9));
    }
}
