using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// One implicit step of the water balance at all nodes, by Newton's method. The volumes follow from the flows, so no
/// water is lost however well it converges: what the levels do not yet show is made up in the next step.
/// </summary>
internal sealed class FlowSolver
{
    private const int IterationsMax = 40;
    private const double ToleranceM = 0.003;

    // One iteration leaves at least this share of a depth, since below the floor no flow tells the way back.
    private const double KeptShare = 0.2;

    private readonly SparseSystem system;
    private readonly Cell[] cells;
    private readonly Joint[] joints;
    private readonly double[] sides;
    private readonly double[] diagonal;

    public FlowSolver(IReadOnlyList<Node> nodes, IReadOnlyList<LinkLaw> laws, Routing routing)
    {
        system = new SparseSystem(nodes.Count, laws.Select(law => (law.Link.From.Index, law.Link.To.Index)));
        cells = [.. nodes.Select(node => new Cell(node is Outfall ? null : new NodeStorage(node, routing)))];
        LevelsM = [.. nodes.Select(node => node.FloorM + node.InitialDepthM)];
        VolumesM3 = [.. cells.Zip(LevelsM, (cell, levelM) => cell.Storage?.At(levelM).VolumeM3 ?? 0)];
        joints = [.. laws.Select(law => new Joint(law, law.Link.From.Index, law.Link.To.Index, system))];
        FlowsM3s = new double[joints.Length];
        sides = new double[cells.Length];
        diagonal = new double[cells.Length];
    }

    /// <summary>By node. The caller sets those of the outfalls.</summary>
    public double[] LevelsM { get; }

    /// <summary>By node.</summary>
    public double[] VolumesM3 { get; }

    /// <summary>By link, over the latest step.</summary>
    public double[] FlowsM3s { get; }

    /// <summary>Returns the iterations that it took.</summary>
    /// <param name="inflowsM3s">By node, from outside the sewer.</param>
    /// <param name="lostM3">By node. What floods or leaves by an outfall is added.</param>
    public int Step(double stepS, ReadOnlySpan<double> inflowsM3s, Span<double> lostM3)
    {
        for (int link = 0; link < joints.Length; link++)
            joints[link].Law.Begin(LevelsM[joints[link].From], LevelsM[joints[link].To], FlowsM3s[link], stepS);
        for (int node = 0; node < cells.Length; node++)
        {
            VolumesM3[node] += inflowsM3s[node] * stepS;
            cells[node].MoveM = 0;
            cells[node].ReachM = double.PositiveInfinity;
        }

        int iterations = 0;
        bool isSettled;
        do
        {
            Linearise(stepS);
            system.Solve(sides);
            isSettled = Move();
        } while (++iterations < IterationsMax && !isSettled);

        Transfer(stepS);
        Spill(lostM3);
        return iterations;
    }

    private void Linearise(double stepS)
    {
        double[] values = system.Values;
        Array.Clear(values);
        Array.Clear(diagonal);
        VolumesM3.CopyTo(sides, 0);
        foreach (ref Joint joint in joints.AsSpan())
        {
            joint.Flow = joint.Law.At(LevelsM[joint.From], LevelsM[joint.To]);
            double byFrom = joint.Flow.ByFrom * stepS;
            double byTo = joint.Flow.ByTo * stepS;
            sides[joint.From] -= joint.Flow.FlowM3s * stepS;
            sides[joint.To] += joint.Flow.FlowM3s * stepS;
            diagonal[joint.From] += byFrom;
            diagonal[joint.To] -= byTo;
            values[joint.FromRow] += byTo;
            values[joint.ToRow] -= byFrom;
        }

        for (int node = 0; node < cells.Length; node++)
        {
            // An outfall is so wide that its level stays.
            (double volumeM3, double areaM2) = cells[node].Storage?.At(LevelsM[node]) ?? (0, 1e30);
            sides[node] -= volumeM3;
            values[node] = areaM2 + diagonal[node];
        }
    }

    // A level that turns back may go only half as far as before, which finds a kink in a law by bisection.
    private bool Move()
    {
        bool isSettled = true;
        for (int node = 0; node < cells.Length; node++)
        {
            ref Cell cell = ref cells[node];
            if (cell.Storage is not { } storage)
            {
                sides[node] = 0;
                continue;
            }

            double levelM = LevelsM[node];
            double wantedM = storage.LevelMAfter(levelM, sides[node], diagonal[node]) - levelM;
            double moveM = wantedM;
            if (moveM * cell.MoveM < 0)
                cell.ReachM = (Math.Abs(cell.MoveM) / 2) + (ToleranceM / 8);
            if (Math.Abs(moveM) > cell.ReachM)
            {
                moveM = Math.CopySign(cell.ReachM, moveM);
                cell.ReachM *= 1.5;
            }

            double leastM = (KeptShare - 1) * (levelM - storage.FloorM);
            moveM = moveM < leastM ? leastM : moveM;

            // A level that waits at the floor for water that it has given too early has settled.
            isSettled &= Math.Abs(moveM == leastM ? moveM : wantedM) < ToleranceM;
            LevelsM[node] = levelM + moveM;
            sides[node] = cell.MoveM = moveM;
        }

        return isSettled;
    }

    private void Transfer(double stepS)
    {
        for (int link = 0; link < joints.Length; link++)
        {
            ref Joint joint = ref joints[link];
            FlowSlopes flow = joint.Flow;
            double flowM3s = flow.FlowM3s + (flow.ByFrom * sides[joint.From]) + (flow.ByTo * sides[joint.To]);
            FlowsM3s[link] = flowM3s = flowM3s * flow.FlowM3s < 0 ? 0 : flowM3s;
            VolumesM3[joint.From] -= flowM3s * stepS;
            VolumesM3[joint.To] += flowM3s * stepS;
        }
    }

    private void Spill(Span<double> lostM3)
    {
        for (int node = 0; node < cells.Length; node++)
        {
            if (cells[node].Storage is not { } storage)
            {
                lostM3[node] += VolumesM3[node];
                VolumesM3[node] = 0;
            }
            else if (VolumesM3[node] > storage.FullM3 && LevelsM[node] > storage.RimM)
            {
                lostM3[node] += VolumesM3[node] - storage.FullM3;
                VolumesM3[node] = storage.FullM3;
                LevelsM[node] = storage.RimM + 1e-9;
            }
        }
    }

    /// <param name="storage">Null for an outfall.</param>
    private struct Cell(NodeStorage? storage)
    {
        public readonly NodeStorage? Storage = storage;

        /// <summary>The latest change of its level, and the most that the next may be.</summary>
        public double MoveM;
        public double ReachM;
    }

    private struct Joint(LinkLaw law, int from, int to, SparseSystem system)
    {
        public readonly LinkLaw Law = law;
        public readonly int From = from;
        public readonly int To = to;
        public readonly int FromRow = system.SlotOf(from, to);
        public readonly int ToRow = system.SlotOf(to, from);
        public FlowSlopes Flow;
    }
}
