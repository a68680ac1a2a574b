using TankEdge.Core.Runoff;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>One or more subcatchments as a single surface.</summary>
internal sealed record Surface(
    double AreaM2,
    double WidthM,
    double Slope,
    double Roughness,
    double DepressionMm,
    double SmoothShare
)
{
    /// <summary>The least that a catchment can be, for sewage from where no rain enters.</summary>
    public static Surface Token { get; } = new(10, 6, 0.005, 0.012, 0, 0);

    /// <summary>The narrower surface that delays a steady rain of 10 mm/h by so much more.</summary>
    public Surface Delayed(double delayS)
    {
        const double RainMs = 10 / 3.6e6;
        double ownS = Math.Pow(RainMs * AreaM2 * Roughness / (WidthM * Math.Sqrt(Slope)), 0.6) / RainMs;
        return this with { WidthM = Math.Max(WidthM * Math.Pow(ownS / (ownS + delayS), 5.0 / 3), 0.01) };
    }

    /// <summary>The whole sheds as much as its parts when the water stands equally deep on all.</summary>
    public static Surface Join(IReadOnlyList<Surface> parts)
    {
        double areaM2 = parts.Sum(part => part.AreaM2);
        double Mean(Func<Surface, double> value) => parts.Sum(part => value(part) * part.AreaM2) / areaM2;
        double slope = Math.Clamp(Mean(part => part.Slope), 1e-5, 1);
        double roughness = Math.Clamp(Mean(part => part.Roughness), 0.001, 1);
        double widthM =
            parts.Sum(part => part.WidthM * Math.Sqrt(part.Slope) / part.Roughness) * roughness / Math.Sqrt(slope);
        return new Surface(
            Math.Clamp(areaM2, Token.AreaM2, 1e9),
            Math.Clamp(widthM, 0.01, 1e8),
            slope,
            roughness,
            Mean(part => part.DepressionMm),
            Mean(part => part.SmoothShare)
        );
    }
}

internal sealed record ImportedCatchment(string Id, string Gauge, Surface Surface, DryFlow? Sewage)
{
    public (double AreaM2, double MmPerHour)? Pervious { get; init; }
}

/// <summary>Gives each location one catchment for each rain gauge, and its sewage to the largest.</summary>
internal static class Catchments
{
    /// <returns>The ids of the gauges that are in use.</returns>
    public static Dictionary<InpRow, string> Gather(
        IReadOnlyList<Location> locations,
        InpModel model,
        PlannerNotes notes
    )
    {
        static IEnumerable<Subcatchment> Areas(Location location) =>
            location.Drained.SelectMany(at => at.Node.Subcatchments).Where(area => area.AreaM2 > 0);
        var gaugeIds = model.Gauges.All.Zip(Water.ModelRain.IdsOf(model)).ToDictionary();
        var gauges = locations
            .SelectMany(Areas)
            .Select(area => area.Gauge)
            .Distinct()
            .ToDictionary(gauge => gauge, gauge => gaugeIds[gauge]);
        IdList ids = new(model.Notes, []);
        foreach (Location location in locations)
        {
            DryFlow? sewage = Sewage(location);
            var groups = Areas(location)
                .GroupBy(area => gauges[area.Gauge])
                .OrderByDescending(group => group.Sum(area => area.PavedM2))
                .ToArray();
            foreach (var group in groups)
            {
                Subcatchment[] parts = [.. group];
                if (parts.Length > 1)
                    notes.Add("joins the subcatchments of one gauge into one catchment at", location.Node);

                string name = parts.Length == 1 ? group.First().Name : $"{location.Id}-{group.Key}";
                location.Catchments.Add(
                    new ImportedCatchment(
                        ids.Take(name),
                        group.Key,
                        Paved(parts).Delayed(DelayS(location)),
                        group == groups[0] ? sewage : null
                    )
                    {
                        Pervious = Pervious(parts),
                    }
                );
            }

            string anyGauge = gauges.Values.FirstOrDefault("rain");
            if (groups.Length == 0 && sewage is not null)
            {
                location.Catchments.Add(
                    new ImportedCatchment(ids.Take($"{location.Id}-sewage"), anyGauge, Surface.Token, sewage)
                );
            }

            location.Gauge = groups.FirstOrDefault()?.Key;
        }

        // A tank without a catchment of its own takes the gauge of an overflow above it.
        foreach (Location overflow in locations.Where(location => location is { IsTank: false, Gauge: not null }))
        {
            for (Location at = overflow; at is { IsTank: false, Next: { Gauge: null } next }; at = next)
                next.Gauge = overflow.Gauge;
        }

        if (gauges.Count == 0)
            notes.Add("has no catchment with rain, so it foresees no runoff");
        return gauges;
    }

    private static Surface Paved(Subcatchment[] areas) =>
        Surface.Join([
            .. areas.Select(area => new Surface(
                Math.Max(area.PavedM2, 1),
                area.WidthM,
                area.Slope,
                area.Roughness,
                area.DepressionMm,
                area.SmoothShare
            )),
        ]);

    private static (double AreaM2, double MmPerHour)? Pervious(Subcatchment[] areas) =>
        areas.Sum(area => area.PerviousM2) is >= 1 and var areaM2
            ? (
                Math.Min(areaM2, 1e9),
                Math.Clamp(areas.Sum(area => area.PerviousM2 * area.InfiltrationMs) / areaM2 * 3.6e6, 0.01, 1000)
            )
            : null;

    // The mean time that runoff spends in the pipes above a location.
    private static double DelayS(Location location)
    {
        static double PavedM2(Node node) => node.Subcatchments.Sum(area => area.PavedM2);
        return location.Drained.Sum(at => at.TravelS * PavedM2(at.Node))
            / Math.Max(location.Drained.Sum(at => PavedM2(at.Node)), 1);
    }

    private static DryFlow? Sewage(Location location)
    {
        DryFlow[] flows = [.. location.Drained.SelectMany(at => at.Node.DryFlows)];
        double meanM3s = flows.Sum(flow => flow.MeanM3s);
        if (flows.Length == 0)
            return null;
        if (flows.All(flow => flow.Pattern == flows[0].Pattern))
            return flows[0] with { MeanM3s = meanM3s };
        double[] factors =
        [
            .. Enumerable
                .Range(0, DailyPattern.Hours)
                .Select(hour => flows.Sum(flow => flow.MeanM3s * (flow.Pattern?.Factors[hour] ?? 1)) / meanM3s),
        ];
        return new DryFlow(meanM3s, new HourlyPattern($"{location.Id}-mixed", factors));
    }
}
