using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Engine;

/// <summary>
/// Runs a plan in EPA SWMM's own engine, in a child process. SWMM keeps its own time steps: totals are those of the
/// time asked for, but depths and flows may be up to one routing step later, and a setting acts from there.
/// </summary>
internal sealed class SwmmEngine : IModelEngine
{
    private readonly RunPlan plan;
    private readonly SwmmProcess process;
    private readonly HashSet<Node> inletNodes;
    private readonly Dictionary<int, double> newSettings = [];

    // By outfall: what has left less what has come in, and all that has come in.
    private readonly Dictionary<Node, (double NetM3, double ReturnedM3)> exchanged = [];
    private DateTime now;

    /// <exception cref="InputException">The library is not SWMM 5.2, or SWMM refuses the model.</exception>
    public SwmmEngine(RunPlan plan, SwmmLibrary library)
    {
        this.plan = plan;
        now = plan.From;
        State = new ModelState(plan.Model);
        ModelText text = new(plan.Model.File.Source);
        inletNodes = [.. text.Rows("INLET_USAGE").Select(row => plan.Model.Nodes.Find(row.Keyword(2))).OfType<Node>()];
        process = new SwmmProcess(library);
        try
        {
            new RunCopy(plan, text, process.Folder).Write(SwmmMessages.ModelName);
            Ask(request =>
            {
                request.Write((plan.To - plan.From).TotalSeconds);
                WriteNames(request, plan.Model.Nodes.All);
                WriteNames(request, plan.Model.Links.All);
            });
        }
        catch
        {
            process.Dispose();
            throw;
        }
    }

    /// <summary>
    /// SWMM's API does not tell what pipes hold or lose. Until the run's end, all that has not left therefore counts
    /// as gained; at the end the figures come from SWMM's report.
    /// </summary>
    public ModelState State { get; }

    /// <summary>SWMM's report, once the run has reached its end.</summary>
    public SwmmReport? Report { get; private set; }

    private string ReportPath => Path.Combine(process.Folder, SwmmMessages.ReportName);

    public void Steer(Passage link, double setting)
    {
        newSettings[link.Index] = setting;
        State.Settings[link.Index] = setting;
    }

    /// <exception cref="InputException">SWMM stops with an error, or crashes.</exception>
    public void RunUntil(DateTime utc)
    {
        // A look each minute tells what leaves an outfall from what comes in.
        for (utc = utc < plan.To ? utc : plan.To; now < utc; )
            Advance(now.AddMinutes(1) < utc ? now.AddMinutes(1) : utc);
    }

    public void Dispose() => process.Dispose();

    private void Advance(DateTime utc)
    {
        now = utc;
        Ask(request =>
        {
            request.Write((now - plan.From).TotalSeconds);
            request.Write(newSettings.Count);
            foreach ((int link, double setting) in newSettings)
            {
                request.Write(link);
                request.Write(setting);
            }
        });
        newSettings.Clear();
        if (now < plan.To)
            return;
        Report = new SwmmReport(File.ReadAllText(ReportPath));
        if (Report.Balance is { } balance)
        {
            State.GainedM3 = balance.GainedM3;
            State.VanishedM3 = balance.VanishedM3;
        }
    }

    private static void WriteNames(BinaryWriter request, IReadOnlyList<Element> elements)
    {
        request.Write(elements.Count);
        foreach (Element element in elements)
            request.Write(element.Name);
    }

    private void Ask(Action<BinaryWriter> write)
    {
        try
        {
            Take(process.Ask(write));
        }
        catch (SwmmException failure)
        {
            IReadOnlyList<string> errors = File.Exists(ReportPath)
                ? new SwmmReport(File.ReadAllText(ReportPath)).Errors
                : [];
            throw new InputException([
                .. errors
                    .DefaultIfEmpty(failure.Message)
                    .Select(error => new Problem(
                        plan.Model.File.Place,
                        $"SWMM cannot run this model. {error}",
                        "Correct the model in SWMM, or leave out --swmm."
                    )),
            ]);
        }
    }

    private void Take(BinaryReader reply)
    {
        InpUnits units = plan.Model.Units;
        double Next(double unit) =>
            reply.ReadDouble() * unit is var value && double.IsFinite(value)
                ? value
                : throw new SwmmException("Its solution has become unstable, which a shorter ROUTING_STEP may cure.");
        foreach (Node node in plan.Model.Nodes.All)
        {
            State.DepthsM[node.Index] = Next(units.LengthM);
            State.LateralsM3s[node.Index] = Next(units.FlowM3s);
            double lateralM3 = Next(units.FlowM3s);
            double overflowM3 = Next(units.FlowM3s);

            // What rises out of a street's inlet comes back as a lateral flow of the street.
            bool returns = inletNodes.Contains(node);
            State.EnteredM3[node.Index] = returns ? lateralM3 - overflowM3 : lateralM3;
            State.LostM3[node.Index] = returns || node.Ponds ? 0 : overflowM3;
        }

        foreach (Passage link in plan.Model.Links.All)
        {
            State.Settings[link.Index] = Next(1);
            State.FlowsM3s[link.Index] = Next(units.FlowM3s);
            State.PassedM3[link.Index] = Next(units.FlowM3s);
        }

        foreach (Node node in plan.Model.Nodes.All.Where(IsWayOut))
        {
            double netM3 =
                State.EnteredM3[node.Index]
                + node.Entries.Sum(link => State.PassedM3[link.Index])
                - node.Exits.Sum(link => State.PassedM3[link.Index]);
            var before = exchanged.GetValueOrDefault(node);
            double returnedM3 = before.ReturnedM3 + Math.Max(before.NetM3 - netM3, 0);
            exchanged[node] = (netM3, returnedM3);
            State.EnteredM3[node.Index] += returnedM3;
            State.LostM3[node.Index] = netM3 + returnedM3;
        }

        State.GainedM3 = State.EnteredM3.Sum() - State.LostM3.Sum();
    }

    // Without dynamic waves, SWMM lets water leave at any junction that has no link out.
    private bool IsWayOut(Node node) =>
        node is Outfall || (!plan.Model.IsDynamic && node is not StorageUnit && node.Exits.Count == 0);
}
