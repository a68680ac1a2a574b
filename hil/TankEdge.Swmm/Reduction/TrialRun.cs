using TankEdge.Core.Problems;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Runs the model in its own weather, to see what each node really passes on. Backwater, surcharge and pump curves take
/// that far from what a formula for one link gives.
/// </summary>
internal sealed class TrialRun
{
    private const double SampleS = 120;

    // A few seconds of computing. A model too large for six hours of that is not tried.
    private const double NodeHoursMax = 60_000;
    private const double HoursMin = 6;
    private const double HoursMax = 7 * 24;

    // A spill counts once it is this share of what flows on.
    private const double SpillShareMin = 0.02;

    private readonly Drainage drainage;
    private readonly Dictionary<Node, Tally> tallies;

    private TrialRun(Drainage drainage, Dictionary<Node, Location> locations)
    {
        this.drainage = drainage;
        tallies = drainage.DownstreamFirst.ToDictionary(
            node => node,
            node =>
                locations.TryGetValue(node, out Location? location)
                    ? new Tally([.. location.Outlets], [.. location.Spillways])
                    : new Tally([.. node.Exits], [])
        );
    }

    /// <summary>
    /// By node that drains to a plant. Empty if the model has no period, is too large, or does not run.
    /// </summary>
    public static IReadOnlyDictionary<Node, Tally> Of(
        InpModel model,
        Drainage drainage,
        Dictionary<Node, Location> locations
    )
    {
        double hours = Math.Min(NodeHoursMax / model.Nodes.All.Count, HoursMax);
        if (model.End <= model.Start || hours < HoursMin)
            return new Dictionary<Node, Tally>();
        try
        {
            // The reduction has turned some of the pipes.
            InpModel original = InpModel.Read(model.File, new Notes());
            (DateTime from, DateTime to) = Wettest(original, TimeSpan.FromHours(Math.Floor(hours)));
            return new TrialRun(drainage, locations).Run(new RunPlan(original, from, to));
        }
        catch (InputException)
        {
            // Whoever simulates the model is told what it lacks, such as its rain file.
            return new Dictionary<Node, Tally>();
        }
    }

    // The period whose first half has the most rain.
    private static (DateTime From, DateTime To) Wettest(InpModel model, TimeSpan span)
    {
        if (model.End - model.Start <= span)
            return (model.Start, model.End);
        if (ModelRain.Of(model)?.Series is not { } rain)
            return (model.Start, model.Start + span);
        double[] totalsMm = new double[rain.Gauges.Count];
        double MmBefore(DateTime utc)
        {
            rain.TotalsMmBefore(utc, totalsMm);
            return totalsMm.Sum();
        }

        DateTime from = Enumerable
            .Range(0, 1 + (int)((model.End - span - model.Start) / (span / 4)))
            .Select(quarter => model.Start + (quarter * span / 4))
            .MaxBy(start => MmBefore(start + (span / 2)) - MmBefore(start));
        return (from, from + span);
    }

    private Dictionary<Node, Tally> Run(RunPlan plan)
    {
        using BuiltInEngine engine = new(plan);
        ModelState state = engine.State;
        double PassedM3(Passage[] links)
        {
            double sumM3 = 0;
            foreach (Passage link in links)
                sumM3 += drainage.IsTurned(link) ? -state.PassedM3[link.Index] : state.PassedM3[link.Index];
            return sumM3;
        }

        for (DateTime now = plan.From.AddSeconds(SampleS); now <= plan.To; now = now.AddSeconds(SampleS))
        {
            engine.RunUntil(now);
            foreach ((Node node, Tally tally) in tallies)
            {
                bool isOpen = true;
                foreach (Passage link in tally.Outlets)
                    isOpen &= state.Settings[link.Index] == 1;
                tally.Note(PassedM3(tally.Outlets), state.LostM3[node.Index] + PassedM3(tally.Spillways), isOpen);
            }

            foreach ((Node node, Tally tally) in tallies)
            {
                if (tally.LatestSpillM3 > 0 && node is not StorageUnit && BottleneckBelow(node, state) is { } below)
                    tallies[below].Blame(tally.LatestSpillM3);
            }

            foreach (Tally tally in tallies.Values)
                tally.Close();
        }

        return tallies;
    }

    // The last of the manholes below a node that back up to it without a break.
    private Node? BottleneckBelow(Node node, ModelState state)
    {
        Node at = node;
        while (
            drainage.MainExit(at) is Conduit { To: not (StorageUnit or Outfall) } pipe
            && pipe.To.FloorM + state.DepthsM[pipe.To.Index] > Math.Max(pipe.To.CrownMOf(pipe), node.FloorM)
        )
        {
            at = pipe.To;
        }

        return at == node ? null : at;
    }

    /// <summary>What one node did.</summary>
    internal sealed class Tally(Passage[] outlets, Passage[] spillways)
    {
        private double passedM3;
        private double spilledM3;
        private double latestOnM3;
        private double latestCausedM3;
        private double whileSpillingM3;
        private double spillingS;

        public Passage[] Outlets => outlets;

        public Passage[] Spillways => spillways;

        /// <summary>What overflowed here, or above because it backed up from here.</summary>
        public double CausedM3 { get; private set; }

        public double LatestSpillM3 { get; private set; }

        /// <summary>The most that flowed on.</summary>
        public double PeakM3s { get; private set; }

        /// <summary>The mean that flowed on while it overflowed with its outlets open; null if it never did.</summary>
        public double? LimitM3s => whileSpillingM3 > 0 ? whileSpillingM3 / spillingS : null;

        /// <summary>The share of all its water that flowed on; null if it had none.</summary>
        public double? Share => passedM3 > 0 && spilledM3 >= 0 ? passedM3 / (passedM3 + spilledM3) : null;

        public void Note(double passedInAllM3, double spilledInAllM3, bool isOpen)
        {
            double onM3 = passedInAllM3 - passedM3;
            PeakM3s = Math.Max(PeakM3s, onM3 / SampleS);
            latestOnM3 = isOpen ? onM3 : 0;
            latestCausedM3 = LatestSpillM3 = Math.Max(spilledInAllM3 - spilledM3, 0);
            passedM3 = passedInAllM3;
            spilledM3 = spilledInAllM3;
        }

        public void Blame(double spillM3) => latestCausedM3 += spillM3;

        /// <summary>Ends the sample.</summary>
        public void Close()
        {
            CausedM3 += latestCausedM3;
            if (latestOnM3 > 0 && latestCausedM3 > SpillShareMin * latestOnM3)
            {
                whileSpillingM3 += latestOnM3;
                spillingS += SampleS;
            }
        }
    }
}
