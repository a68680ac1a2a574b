using TankEdge.Core.Networks;

namespace TankEdge.Planning.Predictive;

/// <summary>
/// The least overflow that a controller which knew all the rain could reach, by the planner's own linear programme. Its
/// outlets pass a little more than the real ones, so it errs low. A long record is solved a day at a time, each day
/// looking three days ahead.
/// </summary>
public sealed class ForesightBound
{
    /// <summary>The step of the inflows that it is given.</summary>
    public const double StepS = 300;

    private const int StepsPerDay = 288;
    private const int DaysAhead = 3;

    // In dry weather and in the days ahead, so many steps count as one.
    private const int Merged = 6;
    private const int MergedAhead = 12;

    // Only to choose, among the plans with the least overflow, one that empties the tanks and spills late.
    private const double HoldingCostPerM3Hour = 1e-5;
    private const double DiscountPerHour = 1e-4;

    private static readonly double[] Fillings = [0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.85, 1];

    private readonly Network network;
    private readonly Reservoir?[] reservoirs;

    /// <param name="capacitiesM3">By node, the most that it can hold, with what stands above its weir.</param>
    public ForesightBound(Network network, IReadOnlyList<double> capacitiesM3)
    {
        this.network = network;
        NodeModel[] models = [.. network.Nodes.Select(NodeModel.AsBuilt)];
        Reached = FlowProgramme.Reached(network, models);
        reservoirs =
        [
            .. models.Select(
                (model, node) =>
                    Reached[node]
                        ? Layering.Slice(
                            model,
                            capacitiesM3[node],
                            Fillings,
                            _ => new LayerCost(HoldingCostPerM3Hour),
                            spillCost: network.DiversionOf(node) is null ? 1 : 0,
                            staysAbove: true
                        )
                        : null
            ),
        ];
    }

    /// <summary>By node, whether any decision changes what happens there.</summary>
    public IReadOnlyList<bool> Reached { get; }

    /// <summary>The overflow at the reached nodes and at the plant.</summary>
    /// <param name="inflowsM3">
    /// By step and node, with the plant last: what arrives other than from a reached node.
    /// </param>
    /// <param name="progress">Told what share is done.</param>
    public double LeastOverflowM3(IReadOnlyList<double[]> inflowsM3, Action<double> progress) =>
        Least(inflowsM3, null, progress);

    /// <param name="prices">By node, with the plant last, and step: what a m³ spilled counts. Null counts 1.</param>
    internal double Least(IReadOnlyList<double[]> inflowsM3, double[][]? prices, Action<double> progress)
    {
        double overflowM3 = 0;
        Outlook? before = null;
        int beforeSteps = 0;
        for (int start = 0; start < inflowsM3.Count; start += StepsPerDay)
        {
            progress((double)start / inflowsM3.Count);
            List<(int From, int Count)> spans = Spans(inflowsM3, start);
            Outlook outlook = new(network, new Horizon(spans.Select(span => span.Count * StepS)));
            for (int node = 0; node <= outlook.Plant; node++)
            {
                for (int step = 0; step < spans.Count; step++)
                {
                    outlook.InflowM3[node][step] += Enumerable
                        .Range(spans[step].From, spans[step].Count)
                        .Sum(fine => inflowsM3[fine][node]);
                }

                CarryOver(before, beforeSteps, outlook, node);
            }

            double PriceAt(int node, int step) =>
                prices is null ? 1 : prices[node].Skip(spans[step].From).Take(spans[step].Count).Min();
            before = Solve(outlook, PriceAt);
            beforeSteps = spans.Count(span => span.From < start + StepsPerDay);
            overflowM3 += before
                .OverflowM3.SelectMany(
                    (steps, node) => steps[..beforeSteps].Select((m3, step) => m3 * PriceAt(node, step))
                )
                .Sum();
        }

        return overflowM3;
    }

    private static void CarryOver(Outlook? before, int steps, Outlook outlook, int node)
    {
        if (before is null || node == outlook.Plant)
            return;
        outlook.StartM3[node] = before.VolumeM3[node][steps - 1];
        double endS = before.Horizon.StartS(steps);
        for (int step = 0; step < steps; step++)
        {
            outlook.Send(
                node,
                before.OutflowM3[node][step],
                before.Horizon.StartS(step) - endS,
                before.Horizon.StartS(step + 1) - endS
            );
        }
    }

    // Steps are merged where the inflow hardly changes, which loses nothing.
    private static List<(int From, int Count)> Spans(IReadOnlyList<double[]> inflowsM3, int start)
    {
        List<(int, int)> spans = [];
        int end = Math.Min(start + ((1 + DaysAhead) * StepsPerDay), inflowsM3.Count);
        for (int from = start, count; from < end; from += count)
        {
            count = Math.Min(from < start + StepsPerDay + (2 * MergedAhead) ? Merged : MergedAhead, end - from);
            double[] totalsM3 = [.. Enumerable.Range(from, count).Select(fine => inflowsM3[fine].Sum())];
            bool isSteady = totalsM3.Max() - totalsM3.Min() <= 0.1 * totalsM3.Max();
            spans.AddRange(
                count == MergedAhead || isSteady
                    ? [(from, count)]
                    : Enumerable.Range(from, count).Select(fine => (fine, 1))
            );
        }

        return spans;
    }

    private Outlook Solve(Outlook outlook, Func<int, int, double> priceAt)
    {
        // If open outlets spill nothing in all the days ahead, nothing does better, and nothing empties the tanks
        // sooner.
        Outlook open = outlook.CopyOfStart();
        bool isWhole = open.RunAll([.. reservoirs.Select(reservoir => reservoir?.Model)]);
        if (isWhole && open.SparesPlant && open.OverflowM3.All(steps => steps.Sum() == 0))
            return open;
        using FlowProgramme programme = new(
            network,
            outlook.Horizon,
            reservoirs,
            new ProgrammeCosts(DiscountPerHour, 0, 1),
            iterationsPerRowMax: 1000
        );
        programme.Price(priceAt);
        return programme.Solve(outlook, [], CancellationToken.None)
            ? outlook
            : throw new InvalidOperationException("The bound's programme has no optimum.");
    }
}
