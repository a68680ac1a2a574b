using System.Runtime.CompilerServices;

namespace TankEdge.Core.Tanks;

/// <summary>What one step did to a tank. Start volume + inflow = end volume + outflow + overflow, exactly.</summary>
public readonly record struct TankStep(double VolumeM3, double OutflowM3, double OverflowM3);

/// <summary>A storage tank with its outlet and weir. Immutable: whoever steps it keeps the volume.</summary>
public sealed record Tank(StorageCurve Storage, Outlet Outlet)
{
    /// <summary>Waves and noise about the crest make one spill, not many, unless they pause for longer.</summary>
    public const double SpillPauseMaxS = 300;

    /// <summary>Without a weir, all that rises above the crest spills at once.</summary>
    public Weir? Weir { get; init; }

    /// <summary>What the overflow's permit demands, of all outlets together. Null if nothing is demanded.</summary>
    public Permit? Permit { get; init; }

    /// <summary>What rules call the outlet: the id of the valve in a SWMM model, or those of the duty pumps.</summary>
    public IReadOnlyList<string> OutletIds { get; init; } = [];

    /// <summary>False where the outlet cannot be moved, so that the tank is only watched.</summary>
    public bool Controlled { get; init; } = true;

    /// <summary>The fixed opening that the tank has without TankEdge.</summary>
    public double StaticOpening
    {
        get;
        init => field = Guard.Fraction(value);
    } = 1;

    /// <summary>Replaces the default of <see cref="AutonomousCeilingM3s"/>.</summary>
    public double? StatedCeilingM3s
    {
        get;
        init => field = value is { } flow ? Guard.NotNegative(flow) : null;
    }

    /// <summary>
    /// Set for an off-line tank: the sewer carries this flow past it, only the excess enters, and the outlet returns
    /// water to that sewer.
    /// </summary>
    public double? BypassM3s
    {
        get;
        init => field = value is { } flow ? Guard.Positive(flow) : null;
    }

    /// <summary>
    /// The outflow that is safe to send without knowing the rest of the network. By default, what the fixed opening
    /// passes from a full tank.
    /// </summary>
    public double AutonomousCeilingM3s => StatedCeilingM3s ?? (StaticOpening * Outlet.CapacityM3sAt(Storage.DepthM));

    /// <summary>
    /// The level from which it counts as spilling. Over a weir the level must show a head. Without one it can only
    /// reach the crest, give or take the noise.
    /// </summary>
    public double SpillLevelM => Storage.DepthM + (Weir is null ? -0.01 : 0.005);

    /// <summary>
    /// A tank with several outlets. Its own opening, ceiling and <see cref="Outlet"/> are of all together.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than two or too many, or two have the same id.</exception>
    public static Tank WithOutlets(StorageCurve storage, IReadOnlyList<TankOutlet> outlets)
    {
        string[] ids = [.. outlets.Select(outlet => outlet.Id).Distinct(StringComparer.OrdinalIgnoreCase)];
        if (ids.Length != outlets.Count || ids.Length is < 2 or > TankOutlet.CountMax)
            throw new ArgumentException($"Expected 2 to {TankOutlet.CountMax} different ids.", nameof(outlets));

        Tank tank = new(storage, Outlet.Together(outlets));
        return tank with
        {
            OutletIds = ids,
            Controlled = outlets.Any(outlet => outlet.Controlled),
            StaticOpening = tank.Outlet.OpeningOf([.. outlets.Select(outlet => outlet.StaticOpening)], storage.DepthM),
            StatedCeilingM3s = outlets.Sum(outlet => tank.Through(outlet).AutonomousCeilingM3s),
        };
    }

    /// <summary>The tank as one of its several outlets sees it: with that outlet alone, and no permit.</summary>
    public Tank Through(TankOutlet outlet) =>
        this with
        {
            Outlet = outlet.Outlet,
            OutletIds = [outlet.Id],
            Controlled = Controlled && outlet.Controlled,
            StaticOpening = outlet.StaticOpening,
            StatedCeilingM3s = outlet.StatedCeilingM3s,
            Permit = null,
        };

    /// <summary>Advances the water balance by the midpoint rule, with inflow and opening held.</summary>
    public TankStep Step(double volumeM3, double inflowM3s, double opening, double stepS)
    {
        double availableM3 = volumeM3 + (inflowM3s * stepS);
        double mostM3 = opening * Outlet.RatedFlowM3s * stepS;
        if (
            Outlet.Kind != OutletKind.Orifice
            && availableM3 < 2 * mostM3
            && Storage.VolumeM3At(Outlet.PrimingDepthM) is var puddleM3
            && puddleM3 < mostM3
            && availableM3 < puddleM3 + mostM3
        )
        {
            // An outlet that empties its puddle within a step would make that rule oscillate, so this step is implicit.
            double leftM3 = availableM3 * puddleM3 / (puddleM3 + mostM3);
            return new TankStep(leftM3, availableM3 - leftM3, 0);
        }

        double firstGuessM3 = OutflowM3s(volumeM3, opening) * stepS;
        double midwayM3 = (volumeM3 + Math.Max(availableM3 - firstGuessM3, 0)) / 2;
        double outflowM3 = Math.Min(OutflowM3s(midwayM3, opening) * stepS, availableM3);
        double remainingM3 = availableM3 - outflowM3;
        double overflowM3 = remainingM3 > Storage.CapacityM3 ? Spill(remainingM3 - Storage.CapacityM3, stepS) : 0;
        return new TankStep(remainingM3 - overflowM3, outflowM3, overflowM3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OutflowM3s(double volumeM3, double opening)
    {
        double heldM3 = Weir is null && volumeM3 > Storage.CapacityM3 ? Storage.CapacityM3 : volumeM3;
        return opening * Outlet.CapacityM3sAt(Storage.LevelMAt(heldM3));
    }

    // A weir empties the layer above its crest in seconds, so this part is solved implicitly, by Newton's method:
    // area × head + flow(head) × step = excess. The left side is convex, so the iteration falls steadily to the root.
    private double Spill(double excessM3, double stepS)
    {
        if (Weir is null)
            return excessM3;
        double areaM2 = Storage.AreaM2At(Storage.DepthM);
        double headM = excessM3 / areaM2;
        for (int iteration = 0; iteration < 12; iteration++)
        {
            double spillM3 = Weir.FlowM3sAt(headM) * stepS;
            headM -= ((areaM2 * headM) + spillM3 - excessM3) / (areaM2 + (1.5 * spillM3 / headM));
        }

        return Math.Clamp(excessM3 - (areaM2 * headM), 0, excessM3);
    }
}
