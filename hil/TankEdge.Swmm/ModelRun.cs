using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Swmm.Engine;
using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm;

/// <summary>Where one of a network's tanks or overflows lies in a model.</summary>
/// <param name="Id">In the network.</param>
/// <param name="Outlets">The links that lead on from it toward the plant.</param>
/// <param name="IsSteered">True if the caller sets those of them that can move.</param>
public sealed record ModelPlace(string Id, string Node, IReadOnlyList<string> Outlets, bool IsSteered = false);

/// <summary>What to run of a model.</summary>
/// <param name="Plants">The outfalls that stand for treatment plants.</param>
public sealed record ModelRunOptions(
    DateTime From,
    DateTime To,
    IReadOnlyList<string> Plants,
    IReadOnlyList<ModelPlace> Places
)
{
    /// <summary>Replaces the model's rain. The columns go by <see cref="HydraulicModel.Gauges"/>; -1 is dry.</summary>
    public (RainSeries Series, IReadOnlyList<int> Columns)? Rain { get; init; }

    public ModelFit Fit { get; init; } = new();

    /// <summary>Null for the built-in solver.</summary>
    public SwmmLibrary? Library { get; init; }
}

/// <summary>A running model, as seen from a network's tanks and overflows. Totals count from the start.</summary>
public sealed class ModelRun : IDisposable
{
    private readonly IModelEngine engine;
    private readonly OverflowLedger ledger;
    private readonly int[] plants;

    /// <exception cref="InputException">The model, its rain or the library is refused.</exception>
    public ModelRun(HydraulicModel source, ModelRunOptions options)
    {
        InpModel model = source.Copy();
        Node NodeNamed(string name) => model.Nodes.Find(name) ?? throw new ArgumentException(name, nameof(options));
        var places = options
            .Places.Select(place =>
                (
                    place.Id,
                    place.IsSteered,
                    Node: NodeNamed(place.Node),
                    Outlets: place.Outlets.Select(model.Links.Find).OfType<Passage>().ToArray()
                )
            )
            .ToArray();
        RunPlan plan = new(model, options.From, options.To)
        {
            Rain = options.Rain is var (series, columns) ? new GaugeColumns(series, columns) : null,
            Steered = places
                .SelectMany(place => place.Outlets.Where(link => place.IsSteered && link is not Conduit))
                .ToHashSet(),
            Fit = options.Fit,
        };
        plants = [.. options.Plants.Select(name => NodeNamed(name).Index).Distinct()];
        ledger = new OverflowLedger(model, plants, [.. places.Select(at => (at.Id, at.Node, at.Outlets))]);
        engine = options.Library is { } library ? new SwmmEngine(plan, library) : new BuiltInEngine(plan);
        Places = [.. places.Select(place => new PlaceInRun(place.Node, place.Outlets, engine))];
    }

    /// <summary>In the order of the options.</summary>
    public IReadOnlyList<PlaceInRun> Places { get; }

    /// <summary>The ids of the places, then of the outfalls that are no plant, and last one for flooding.</summary>
    public IReadOnlyList<string> OverflowIds => ledger.Ids;

    /// <summary>By <see cref="OverflowIds"/>. Together they are all that left other than by a plant.</summary>
    public IReadOnlyList<double> OverflowsM3 => ledger.VolumesM3;

    /// <summary>All that has entered the sewer.</summary>
    public double InflowM3 => engine.State.EnteredM3.Sum();

    public double TreatedM3 => plants.Sum(plant => engine.State.LostM3[plant]);

    /// <inheritdoc cref="ModelState.GainedM3"/>
    public double GainedM3 => engine.State.GainedM3;

    /// <inheritdoc cref="ModelState.VanishedM3"/>
    public double VanishedM3 => engine.State.VanishedM3;

    /// <param name="extraRainMmPerS">Falls everywhere meanwhile, in the built-in solver.</param>
    /// <exception cref="InputException">SWMM's engine has failed.</exception>
    public void RunUntil(DateTime utc, double extraRainMmPerS = 0)
    {
        (engine as BuiltInEngine)?.ExtraRainMmPerS = extraRainMmPerS;
        engine.RunUntil(utc);
        ledger.Update(engine.State);
    }

    public void Dispose() => engine.Dispose();
}
