using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;
using TankEdge.Swmm.Water;

namespace TankEdge.Swmm;

/// <summary>A SWMM 5 model that has been read and checked. Several threads may run it at once.</summary>
public sealed class HydraulicModel
{
    private readonly InpModel model;

    private HydraulicModel(InpModel model)
    {
        this.model = model;
        Gauges = ModelRain.IdsOf(model);
        UsedGauges = [.. ModelRain.Used(model).Select(gauge => Gauges[gauge.Place])];
    }

    /// <summary>Of the model's own run. Its clock is taken as UTC.</summary>
    public DateTime Start => model.Start;

    public DateTime End => model.End;

    /// <summary>The ids of its rain gauges, as the import gives them.</summary>
    public IReadOnlyList<string> Gauges { get; }

    /// <summary>Those of <see cref="Gauges"/> whose rain has an effect, and which a rain file must so have.</summary>
    public IReadOnlyList<string> UsedGauges { get; }

    /// <exception cref="InputException">The file cannot be read, or is faulty.</exception>
    public static HydraulicModel Read(string path) => new(InpModel.Read(SourceFile.Read(path, InpFile.BytesMax)));

    /// <summary>The model's own rain, or null if it has none.</summary>
    /// <exception cref="InputException">A file that it names is missing or faulty.</exception>
    public RainSeries? ReadRain() => ModelRain.Of(Copy())?.Series;

    /// <summary>What of the model has no effect in a run on other rain.</summary>
    public IEnumerable<Problem> CaveatsFor(DateTime from, DateTime to)
    {
        DateTime origin = new RunPlan(model, from, to).Origin;
        double EndS(SeriesFlow flow) => (flow.Series.ZeroFor(origin) - from).TotalSeconds + flow.Series.TimesS[^1];
        bool isLonger = from < model.Start.AddDays(-1) || to > model.End.AddDays(2);
        string[] nodes =
        [
            .. model
                .Loads.Series.Where(flow => isLonger && flow.Series.TimesS.Count > 0)
                .Where(flow =>
                    EndS(flow) < (to - from).TotalSeconds
                    || flow.Series.ZeroFor(origin).AddSeconds(flow.Series.TimesS[0]) > from.AddDays(1)
                )
                .Select(flow => flow.Node.Quoted),
        ];
        if (nodes is [var first, ..])
        {
            yield return new Problem(
                model.File.Place,
                $"The inflow series at {first}{(nodes.Length > 1 ? $" and {nodes.Length - 1} other nodes" : "")} "
                    + "does not cover this run, and gives no water outside its own times.",
                "Extend it, or give that inflow as a baseline with a pattern.",
                IsWarning: true
            );
        }

        if (model.Loads.IgnoresRain)
        {
            yield return new(
                model.File.Place,
                "The model has IGNORE_RAINFALL YES, so no rain has an effect.",
                "Remove that option.",
                IsWarning: true
            );
        }
    }

    public bool HasNode(string name) => model.Nodes.Find(name) is not null;

    public bool HasOutfall(string name) => model.Nodes.Find(name) is Outfall;

    public bool HasLink(string name) => model.Links.Find(name) is not null;

    /// <summary>Elements keep what they have looked up, so each run has its own.</summary>
    internal InpModel Copy() => InpModel.Read(model.File, new Notes());
}
