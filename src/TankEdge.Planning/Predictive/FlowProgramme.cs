using Google.OrTools.LinearSolver;
using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>The costs that all nodes share, in m³ of overflow.</summary>
/// <param name="DiscountPerHour">
/// Makes a later spill cheaper, so that the programme never spills from a tank that has room.
/// </param>
/// <param name="ForesightS">For this long the rain is known, and few showers come unforeseen.</param>
internal sealed record ProgrammeCosts(
    double DiscountPerHour,
    double MoveCost,
    double PlantSpillCost,
    double ForesightS = 0
);

/// <summary>What the weather and the network's filling add to the cost of stored water, in one plan.</summary>
/// <param name="SpillChance">That a m³ which is still stored at the horizon spills somewhere in the end.</param>
/// <param name="SpillCost">What that m³ then costs, at least.</param>
internal readonly record struct Risks(double ShowersPerHour, double SpillChance, double SpillCost);

/// <summary>
/// The linear programme of a network of tanks on GLOP: water balances with travel times, outlet capacities that follow
/// the level, and pipe and plant limits. From one solve to the next only bounds and costs change, so the dual simplex
/// starts from the previous basis.
/// </summary>
internal sealed class FlowProgramme : IDisposable
{
    // Later moves are only a guess, and will be planned again.
    private const int StepsWithMoveCost = 2;

    // Even known rain does not run off quite as the model has it.
    private const double ForeseenShowerShare = 0.15;

    private readonly Solver solver = Solver.CreateSolver("GLOP")
        ?? throw new InvalidOperationException("GLOP is not available.");
    private readonly Objective objective;
    private readonly Horizon horizon;
    private readonly ProgrammeCosts costs;
    private readonly Block?[] blocks;
    private readonly List<(Variable Outflow, double Share, Layer Top)> piped = [];
    private Risks risks;

    /// <param name="reservoirs">By node index; null for a node that no decision reaches.</param>
    public FlowProgramme(
        Network network,
        Horizon horizon,
        IReadOnlyList<Reservoir?> reservoirs,
        ProgrammeCosts costs,
        double iterationsPerRowMax
    )
    {
        this.horizon = horizon;
        this.costs = costs;
        objective = solver.Objective();
        Reservoir? inlet = double.IsFinite(network.PlantLimitM3s)
            ? new Reservoir(NodeModel.OfPlant(network), network.PlantLimitM3s, [], costs.PlantSpillCost)
            : null;
        blocks = [.. reservoirs.Append(inlet).Select(reservoir => reservoir is null ? null : AddBlock(reservoir))];
        for (int node = 0; node < reservoirs.Count; node++)
        {
            if (
                blocks[node] is { } from
                && blocks[network.DownstreamOf(node) is >= 0 and var next ? next : ^1] is { } to
            )
            {
                Connect(from, to, network.Nodes[node]);
            }

            if (
                blocks[node] is { } over
                && network.DiversionOf(node) is { } side
                && blocks[side >= 0 ? side : ^1] is { } beside
            )
            {
                foreach ((Constraint balance, Variable spill) in beside.Balances.Zip(over.Spills))
                    balance.SetCoefficient(spill, -1);
            }
        }

        objective.SetMinimization();
        long iterationsMax = (long)(iterationsPerRowMax * solver.NumConstraints());
        solver.SetSolverSpecificParametersAsString(
            $"use_preprocessing:false use_dual_simplex:true use_scaling:false max_number_of_iterations:{iterationsMax}"
        );
    }

    /// <summary>The nodes that a decision can reach: those that can be steered, and all below them.</summary>
    public static bool[] Reached(Network network, IReadOnlyList<NodeModel> models)
    {
        bool[] reached = [.. models.Select(model => model.IsSteerable)];
        Stack<int> open = new(Enumerable.Range(0, reached.Length).Where(node => reached[node]));
        while (open.TryPop(out int node))
        {
            foreach (int next in (ReadOnlySpan<int>)[network.DownstreamOf(node), network.DiversionOf(node) ?? -1])
            {
                if (next < 0 || reached[next])
                    continue;
                reached[next] = true;
                open.Push(next);
            }
        }

        return reached;
    }

    public Reservoir? ReservoirAt(int node) => blocks[node]?.Reservoir;

    public void Expect(Risks present)
    {
        if (present == risks)
            return;
        risks = present;

        // Water that is still in a pipe at the horizon has not left the network.
        foreach ((Variable outflow, double share, Layer top) in piped)
            objective.SetCoefficient(outflow, share * AtHorizon(top) * DiscountAt(horizon.Count - 1));
        foreach (Block block in blocks.OfType<Block>())
        {
            for (int step = 0; step < horizon.Count; step++)
                SetCosts(block, step);
        }
    }

    /// <summary>Multiplies the costs of spilling and storing, by node and step. Until then the factor is 1.</summary>
    public void Price(Func<int, int, double> factorAt)
    {
        for (int node = 0; node < blocks.Length; node++)
        {
            for (int step = 0; blocks[node] is { } block && step < horizon.Count; step++)
            {
                double factor = factorAt(node, step);
                if (factor == block.Prices[step])
                    continue;
                block.Prices[step] = factor;
                objective.SetCoefficient(block.Spills[step], factor * block.Reservoir.SpillCost * DiscountAt(step));
                SetCosts(block, step);
            }
        }
    }

    /// <summary>
    /// Fills in the outlook's flows, spills and volumes for the nodes of the programme. False if no optimum was found.
    /// </summary>
    /// <param name="presentFlowsM3s">By node, the flow from which a change counts as a move.</param>
    public bool Solve(Outlook outlook, IReadOnlyList<double> presentFlowsM3s, CancellationToken deadline)
    {
        for (int node = 0; node < blocks.Length; node++)
        {
            if (blocks[node] is { } block)
            {
                SetBounds(
                    block,
                    outlook.StartM3[node],
                    outlook.InflowM3[node],
                    presentFlowsM3s.ElementAtOrDefault(node)
                );
            }
        }

        using (deadline.Register(() => solver.InterruptSolve()))
        {
            if (deadline.IsCancellationRequested || solver.Solve() != Solver.ResultStatus.OPTIMAL)
                return false;
        }

        for (int node = 0; node < blocks.Length; node++)
        {
            for (int step = 0; blocks[node] is { } block && step < horizon.Count; step++)
            {
                outlook.OutflowM3[node][step] = Math.Max(block.Outflows[step].SolutionValue(), 0);
                outlook.OverflowM3[node][step] = block.IsDiverted ? 0 : Math.Max(block.Spills[step].SolutionValue(), 0);
                outlook.VolumeM3[node][step] = block.Layers[step].Sum(layer => layer.SolutionValue());
            }
        }

        return true;
    }

    public void Dispose() => solver.Dispose();

    private static void Add(Constraint row, Variable[] layers, Func<int, double> coefficient)
    {
        for (int layer = 0; layer < layers.Length; layer++)
            row.SetCoefficient(layers[layer], coefficient(layer));
    }

    private double DiscountAt(int step) => Math.Exp(-costs.DiscountPerHour * horizon.StartS(step) / 3600);

    private double ShowersPerHourAt(int step) =>
        horizon.StartS(step) < costs.ForesightS ? ForeseenShowerShare * risks.ShowersPerHour : risks.ShowersPerHour;

    private double AtHorizon(Layer layer) =>
        layer.Cost.AtHorizon + (risks.SpillChance * Math.Max(risks.SpillCost - layer.Cost.AtHorizon, 0));

    private double CostOf(Layer layer, int step) =>
        DiscountAt(step)
        * (
            ((layer.Cost.PerHour + (ShowersPerHourAt(step) * layer.Cost.PerShower)) * horizon.StepsS[step] / 3600)
            + (step == horizon.Count - 1 ? AtHorizon(layer) : 0)
        );

    private void SetCosts(Block block, int step)
    {
        foreach ((Variable variable, Layer layer) in block.Layers[step].Zip(block.Reservoir.Layers))
            objective.SetCoefficient(variable, block.Prices[step] * CostOf(layer, step));
    }

    private Variable NewVariable(double max, double cost)
    {
        Variable variable = solver.MakeNumVar(0, max, "");
        objective.SetCoefficient(variable, cost);
        return variable;
    }

    private Block AddBlock(Reservoir reservoir)
    {
        Block block = new(reservoir);
        for (int step = 0; step < horizon.Count; step++)
        {
            double stepS = horizon.StepsS[step];
            block.Layers.Add([.. reservoir.Layers.Select(layer => NewVariable(layer.VolumeM3, CostOf(layer, step)))]);
            block.Prices.Add(1);
            double share = reservoir.Model.Node.PassOnShare;
            double mostM3 = reservoir.FlowM3sAt(reservoir.CapacityM3) * stepS;
            block.Outflows.Add(NewVariable(share > 0 ? double.PositiveInfinity : mostM3, 0));
            block.Spills.Add(NewVariable(double.PositiveInfinity, reservoir.SpillCost * DiscountAt(step)));

            // Volume now − volume before + outflow + spill − arrivals = known inflow.
            Constraint balance = solver.MakeConstraint(0, 0);
            Add(balance, block.Layers[step], _ => 1);
            Add(balance, step > 0 ? block.Layers[step - 1] : [], _ => -1);
            balance.SetCoefficient(block.Outflows[step], 1);
            balance.SetCoefficient(block.Spills[step], 1);
            block.Balances.Add(balance);
            AddOutletRows(block, step);
            if (share > 0)
            {
                // What flows on beyond the share that goes with the spill lies between nothing and the threshold.
                Constraint split = solver.MakeConstraint(0, mostM3);
                split.SetCoefficient(block.Outflows[step], 1);
                split.SetCoefficient(block.Spills[step], -share / (1 - share));
            }
        }

        return block;
    }

    private void AddOutletRows(Block block, int step)
    {
        Reservoir reservoir = block.Reservoir;
        double stepS = horizon.StepsS[step];
        if (Array.Exists(reservoir.Layers, layer => layer.FlowM3sPerM3 > 0))
        {
            // The capacity is the mean of those at both ends of the step.
            Constraint capacity = solver.MakeConstraint(double.NegativeInfinity, reservoir.FlowWhenEmptyM3s * stepS);
            capacity.SetCoefficient(block.Outflows[step], 1);
            foreach (Variable[] layers in block.Layers[Math.Max(step - 1, 0)..])
                Add(capacity, layers, layer => -reservoir.Layers[layer].FlowM3sPerM3 * stepS / 2);
            block.FirstCapacity ??= capacity;
        }

        if (!reservoir.Model.IsSteerable && reservoir.Layers.Length > 0)
        {
            // Equality with a curve is not linear. Its chord at least keeps the programme from shutting this outlet.
            Constraint chord = solver.MakeConstraint(0, double.PositiveInfinity);
            chord.SetCoefficient(block.Outflows[step], 1);
            Add(chord, block.Layers[step], _ =>
                -0.5 * reservoir.FlowM3sAt(reservoir.CapacityM3) * stepS / reservoir.CapacityM3
            );
        }

        if (reservoir.Model is { IsSteerable: true, Node.Tank.Permit: not null })
        {
            // A tank that has run dry cannot keep its permit, so falling short is only dear, and not forbidden.
            Constraint least = solver.MakeConstraint(0, double.PositiveInfinity);
            least.SetCoefficient(block.Outflows[step], 1);
            least.SetCoefficient(NewVariable(double.PositiveInfinity, costs.PlantSpillCost * DiscountAt(step)), 1);
            block.LeastFlows.Add(least);
        }

        if (!reservoir.Model.IsSteerable || costs.MoveCost == 0 || step >= StepsWithMoveCost)
            return;
        Constraint move = solver.MakeConstraint(0, 0);
        move.SetCoefficient(block.Outflows[step], 1);
        move.SetCoefficient(NewVariable(double.PositiveInfinity, costs.MoveCost), 1);
        move.SetCoefficient(NewVariable(double.PositiveInfinity, costs.MoveCost), -1);
        if (step > 0)
            move.SetCoefficient(block.Outflows[step - 1], -stepS / horizon.StepsS[step - 1]);
        block.FirstMove ??= move;
    }

    private void Connect(Block from, Block to, NetworkNode node)
    {
        for (int step = 0; step < horizon.Count; step++)
        {
            double beyond = 1;
            foreach ((int arrival, double share) in horizon.Arrivals(step, node.TravelS))
            {
                to.Balances[arrival].SetCoefficient(from.Outflows[step], -share * (1 + node.Infiltration));
                beyond -= share;
            }

            if (beyond > 1e-9 && to.Reservoir.Layers is [.., var top])
                piped.Add((from.Outflows[step], beyond, top));
        }
    }

    private void SetBounds(Block block, double startM3, double[] inflowsM3, double presentFlowM3s)
    {
        Reservoir reservoir = block.Reservoir;
        startM3 = Math.Clamp(startM3, 0, reservoir.CapacityM3);
        for (int step = 0; step < horizon.Count; step++)
        {
            double knownM3 = inflowsM3[step] + (step == 0 ? startM3 : 0);
            block.Balances[step].SetBounds(knownM3, knownM3);

            // What fits past an off-line tank or a diversion cannot be held back.
            if (reservoir.Model.Node is { Tank.BypassM3s: not null } or { Tank: null, OverflowsTo: not null })
            {
                block
                    .Outflows[step]
                    .SetLb(Math.Min(inflowsM3[step], reservoir.FlowWhenEmptyM3s * horizon.StepsS[step]));
            }
        }

        for (int step = 0; step < block.LeastFlows.Count; step++)
        {
            double stepS = horizon.StepsS[step];
            block.LeastFlows[step].SetLb(stepS * reservoir.Model.PermittedM3s(startM3, inflowsM3[step] / stepS));
        }

        block.FirstCapacity?.SetUb((reservoir.FlowWhenEmptyM3s + reservoir.FlowM3sAt(startM3)) * horizon.StepsS[0] / 2);
        block.FirstMove?.SetBounds(presentFlowM3s * horizon.StepsS[0], presentFlowM3s * horizon.StepsS[0]);
    }

    /// <summary>One node's variables and rows, by step.</summary>
    private sealed class Block(Reservoir reservoir)
    {
        public Reservoir Reservoir => reservoir;

        public bool IsDiverted { get; } = reservoir.Model.Node.OverflowsTo is not null;

        public List<Variable[]> Layers { get; } = [];

        public List<Variable> Outflows { get; } = [];

        public List<Variable> Spills { get; } = [];

        public List<double> Prices { get; } = [];

        public List<Constraint> Balances { get; } = [];

        public List<Constraint> LeastFlows { get; } = [];

        public Constraint? FirstCapacity { get; set; }

        public Constraint? FirstMove { get; set; }
    }
}
