using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>
/// One implicit step of the water balance, by Newton's method. Each iteration takes only the nodes whose level does
/// not match their volume, and all other flows stay as they were, so a quiet sewer costs little. The volumes follow
/// from the flows, so no water is lost however well it converges.
/// </summary>
internal sealed class FlowSolver
{
    private const int IterationsMax = 40;

    // A node that was solved in the step before is held to this share of the tolerance, so that it comes to rest.
    private const double StirredShare = 0.3;

    // A node with less surface passes a change on at once, as a full pipe does.
    private const double StiffM2 = 1;

    // One iteration leaves at least this share of a depth, since below the floor no flow tells the way back.
    private const double KeptShare = 0.2;

    private readonly SparseSystem system;
    private readonly OrderedNodeSet waiting;
    private readonly Cell[] cells;
    private readonly Joint[] joints;
    private readonly int[] watchful;
    private readonly int[] touched;
    private readonly double[] sides;
    private readonly Stack<int> spreading = [];
    private int touchedCount;
    private long step;
    private long round;
    private double stepS;

    /// <param name="adjusted">The links whose setting may change.</param>
    public FlowSolver(
        IReadOnlyList<Node> nodes,
        IReadOnlyList<LinkLaw> laws,
        Routing routing,
        IEnumerable<LinkLaw> adjusted
    )
    {
        system = new SparseSystem(nodes.Count, laws.Select(law => (law.Link.From.Index, law.Link.To.Index)));
        waiting = new OrderedNodeSet(system.Order);
        LevelsM = [.. nodes.Select(routing.StartMOf)];
        cells = [.. nodes.Select(node => new Cell(node, routing))];
        VolumesM3 = [.. cells.Select(cell => cell.ShownM3)];
        joints = [.. laws.Select(law => new Joint(law, system))];
        FlowsM3s = new double[joints.Length];
        sides = new double[cells.Length];
        touched = new int[joints.Length];

        // Sensors read the tanks, and pumps, gates and tides change their flows by themselves.
        watchful =
        [
            .. laws.Where(law =>
                    law is PumpLaw || law.Link.From is Outfall || law.Link.To is Outfall { StageM: not null }
                )
                .Concat(adjusted)
                .SelectMany(law => (Node[])[law.Link.From, law.Link.To])
                .Union(nodes.OfType<StorageUnit>())
                .Where(node => node is not Outfall)
                .Select(node => node.Index),
        ];
        foreach (Node node in nodes.Where(node => LevelsM[node.Index] > node.FloorM))
            Stir(node.Index);
    }

    /// <summary>By node. The caller sets those of the outfalls.</summary>
    public double[] LevelsM { get; }

    /// <summary>By node.</summary>
    public double[] VolumesM3 { get; }

    /// <summary>By link, over the latest step.</summary>
    public double[] FlowsM3s { get; }

    /// <summary>Returns the iterations that it took.</summary>
    /// <param name="inflowsM3s">By node, from outside the sewer.</param>
    /// <param name="totals">Gets what floods, and what leaves or enters by an outfall.</param>
    public int Step(double lengthS, ReadOnlySpan<double> inflowsM3s, ModelState totals)
    {
        stepS = lengthS;
        foreach (int node in watchful)
            waiting.Add(node);
        for (int node = 0; node < cells.Length; node++)
        {
            ref Cell cell = ref cells[node];
            double volumeM3 = VolumesM3[node] += (inflowsM3s[node] + cell.NetM3s) * lengthS;
            if (Math.Abs(volumeM3 - cell.ShownM3) > cell.SlackM3 * (cell.Step == step ? StirredShare : 1))
                Stir(node);
        }

        step++;
        int iterations = 0;
        while (iterations < IterationsMax && waiting.TakeAll() is { IsEmpty: false } active)
        {
            iterations++;

            Linearise(active);
            system.Solve(active, sides);
            Move(active);
            Transfer();
        }

        Spill(totals.LostM3, totals.EnteredM3);
        return iterations;
    }

    // Puts a node into the next iteration, with the neighbours that will feel it.
    private void Stir(int first)
    {
        if (cells[first].Storage is null)
            return;
        waiting.Add(first);
        int node = first;
        do
        {
            foreach ((_, int other) in cells[node].Links)
            {
                if (cells[other].Storage is not null && waiting.Add(other) && cells[other].AreaM2 < StiffM2)
                    spreading.Push(other);
            }
        } while (spreading.TryPop(out node));
    }

    private void Linearise(ReadOnlySpan<int> active)
    {
        round++;
        touchedCount = 0;
        system.Clear(active);
        double[] values = system.Values;
        foreach (int node in active)
        {
            ref Cell cell = ref cells[node];
            cell.Round = round;
            cell.PassedM3PerM = 0;
            if (cell.Step != step)
            {
                cell.Step = step;
                cell.MoveM = 0;
                cell.ReachM = double.PositiveInfinity;
            }
        }

        foreach (int node in active)
        {
            foreach ((int link, int other) in cells[node].Links)
            {
                ref Joint joint = ref joints[link];
                bool areBothActive = cells[other].Round == round;
                if (areBothActive && joint.From != node)
                    continue;
                Evaluate(link, ref joint);
                values[joint.FromRow] += areBothActive ? joint.Flow.ByTo * stepS : 0;
                values[joint.ToRow] -= areBothActive ? joint.Flow.ByFrom * stepS : 0;
            }
        }

        foreach (int node in active)
        {
            ref Cell cell = ref cells[node];
            sides[node] = VolumesM3[node] - cell.ShownM3;
            values[node] = cell.AreaM2 + cell.PassedM3PerM;
        }
    }

    private void Evaluate(int link, ref Joint joint)
    {
        touched[touchedCount++] = link;
        if (joint.Step != step)
            joint.Law.Begin(LevelsM[joint.From], LevelsM[joint.To], FlowsM3s[link], stepS);
        joint.Step = step;
        joint.Flow = joint.Law.At(LevelsM[joint.From], LevelsM[joint.To]);
        SetFlow(link, in joint, joint.Flow.FlowM3s);
        cells[joint.From].PassedM3PerM += joint.Flow.ByFrom * stepS;
        cells[joint.To].PassedM3PerM -= joint.Flow.ByTo * stepS;
    }

    // A level that turns back may go only half as far as before, which finds a kink in a law by bisection.
    private void Move(ReadOnlySpan<int> active)
    {
        foreach (int node in active)
        {
            ref Cell cell = ref cells[node];
            double levelM = LevelsM[node];
            double wantedM = (cell.Storage?.LevelMAfter(levelM, sides[node], cell.PassedM3PerM) ?? levelM) - levelM;
            double moveM = wantedM;
            if (moveM * cell.MoveM < 0)
                cell.ReachM = (Math.Abs(cell.MoveM) / 2) + (Cell.ToleranceM / 8);
            if (Math.Abs(moveM) > cell.ReachM)
            {
                moveM = Math.CopySign(cell.ReachM, moveM);
                cell.ReachM *= 1.5;
            }

            double leastM = (KeptShare - 1) * (levelM - cell.FloorM);
            cell.MoveM = moveM = moveM < leastM ? leastM : moveM;
            cell.Show(LevelsM[node] = levelM + moveM);

            // A level that waits at the floor for water that it has given too early has settled.
            if (Math.Abs(moveM == leastM ? moveM : wantedM) >= Cell.ToleranceM)
                Stir(node);
        }
    }

    private void Transfer()
    {
        foreach (int link in touched.AsSpan(0, touchedCount))
        {
            ref Joint joint = ref joints[link];
            bool fromMoved = cells[joint.From].Round == round;
            bool toMoved = cells[joint.To].Round == round;
            double flowM3s =
                joint.Flow.FlowM3s
                + (fromMoved ? joint.Flow.ByFrom * cells[joint.From].MoveM : 0)
                + (toMoved ? joint.Flow.ByTo * cells[joint.To].MoveM : 0);
            SetFlow(link, in joint, flowM3s * joint.Flow.FlowM3s < 0 ? 0 : flowM3s);
            int resting = fromMoved ? joint.To : joint.From;
            if (fromMoved != toMoved && Math.Abs(VolumesM3[resting] - cells[resting].ShownM3) > cells[resting].SlackM3)
                Stir(resting);
        }
    }

    private void SetFlow(int link, in Joint joint, double flowM3s)
    {
        double moreM3s = flowM3s - FlowsM3s[link];
        FlowsM3s[link] = flowM3s;
        cells[joint.From].NetM3s -= moreM3s;
        cells[joint.To].NetM3s += moreM3s;
        VolumesM3[joint.From] -= moreM3s * stepS;
        VolumesM3[joint.To] += moreM3s * stepS;
    }

    private void Spill(double[] lostM3, double[] enteredM3)
    {
        for (int node = 0; node < cells.Length; node++)
        {
            ref Cell cell = ref cells[node];
            if (cell.Storage is null)
            {
                (VolumesM3[node] > 0 ? lostM3 : enteredM3)[node] += Math.Abs(VolumesM3[node]);
                VolumesM3[node] = 0;
            }
            else if (VolumesM3[node] > cell.FullM3 && LevelsM[node] > cell.Storage.RimM)
            {
                lostM3[node] += VolumesM3[node] - cell.FullM3;
                VolumesM3[node] = cell.FullM3;
                cell.Show(LevelsM[node] = cell.Storage.RimM + 1e-9);
            }
        }
    }

    private struct Joint(LinkLaw law, SparseSystem system)
    {
        public readonly LinkLaw Law = law;
        public readonly int From = law.Link.From.Index;
        public readonly int To = law.Link.To.Index;
        public readonly int FromRow = system.SlotOf(law.Link.From.Index, law.Link.To.Index);
        public readonly int ToRow = system.SlotOf(law.Link.To.Index, law.Link.From.Index);
        public FlowSlopes Flow;

        /// <summary>The latest step in which its flow was found.</summary>
        public long Step;
    }
}
