using TankEdge.Control.Pumps;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Gives a tank its curve, its outlet and its weir.</summary>
internal static class TankShape
{
    private const int Points = 12;
    private const int SlicesPerPoint = 50;

    // What SWMM gives a manhole, and the least that it gives any node.
    private const double ManholeM2 = 1.167;

    // A curve that stays this near to a straight line, as a share of the volume, is written as one.
    private const double StraightShare = 0.03;

    // At a quarter of the head an orifice passes half of its flow, and a regulator all of it.
    private const double RegulatorShare = 0.75;

    public static void Build(Location location, InpModel model, Backwater backwater, PlannerNotes notes)
    {
        double depthM = Math.Round(location.CrestM - location.Node.FloorM, 3);
        if (depthM is not (>= Structures.CrestMinM and <= 200))
        {
            depthM = depthM > 200 ? 200 : Structures.CrestMinM;
            location.IsDoubtful = true;
            notes.Add("gives a tank a depth of 0.1 to 200 m, and only watches those that have another", location.Node);
        }

        WeirLink[] weirs =
        [
            .. location
                .Spillways.OfType<WeirLink>()
                .Where(weir =>
                    weir.InletM < location.CrestM + Structures.CrestMinM && weir.LengthM * weir.Coefficient > 0
                ),
        ];
        double weirM = weirs.Sum(weir => weir.LengthM);
        foreach (Passage other in location.Spillways.Except(weirs))
            notes.Add("has a tank spill all above its lowest overflow, whatever the size and height of these", other);

        location.Tank = new Tank(Storage(location, depthM, backwater, notes), OutletOf(location, depthM, model, notes))
        {
            Weir =
                weirM > 0
                    ? new Weir(weirM, Math.Clamp(weirs.Sum(weir => weir.Coefficient * weir.LengthM) / weirM, 0.1, 5))
                    : null,
            Controlled = !location.IsDoubtful && !location.Outlets.TrueForAll(link => link is Conduit),
        };
        if (location.Tank.Outlet.Kind == OutletKind.Pumps)
            location.Stages = Stages([.. location.Outlets.Cast<PumpLink>()], depthM, notes);
    }

    private static StorageCurve Storage(Location location, double depthM, Backwater backwater, PlannerNotes notes)
    {
        Node unit = location.Node;
        double AreaM2At(double atM) => Math.Max((unit as StorageUnit)?.AreaM2At(atM) ?? 0, ManholeM2);
        var points = new (double LevelM, double VolumeM3)[Points];
        double builtM3 = 0;
        double sliceM = depthM / Points / SlicesPerPoint;
        for (int point = 0; point < Points; point++)
        {
            for (int slice = 0; slice < SlicesPerPoint; slice++)
                builtM3 += sliceM * AreaM2At(((point * SlicesPerPoint) + slice + 0.5) * sliceM);
            double levelM = depthM * (point + 1) / Points;
            points[point] = (levelM, builtM3 + backwater.VolumeM3At(unit.FloorM + levelM));
        }

        double fullM3 = points[^1].VolumeM3;
        if (!(fullM3 <= 1e8))
            return StorageCurve.Prismatic(depthM, 1e8);

        location.BackwaterM3 = fullM3 - builtM3;
        if (location.BackwaterM3 - backwater.PoolM3At(location.CrestM) > StraightShare * fullM3)
        {
            notes.Add(
                "counts backwater as SWMM stores it, which is more than the pipes hold under a level surface; "
                    + "--level-pool counts only that",
                unit
            );
        }

        if (points.All(point => Math.Abs((point.VolumeM3 / fullM3) - (point.LevelM / depthM)) <= StraightShare))
            return StorageCurve.Prismatic(depthM, fullM3);

        // Each point must lie clearly above the one before, also when it is rounded.
        for (int point = 0; point < Points; point++)
        {
            points[point].VolumeM3 = Math.Max(
                points[point].VolumeM3,
                (point > 0 ? points[point - 1].VolumeM3 : 0) + (fullM3 * 5e-4)
            );
        }

        return new StorageCurve(points);
    }

    private static Outlet OutletOf(Location location, double depthM, InpModel model, PlannerNotes notes)
    {
        List<Passage> links = location.Outlets;
        double flowM3s = location.PassOnM3s;
        double inletM = links.Select(link => link.InletM).DefaultIfEmpty(location.Node.FloorM).Min();
        double invertM = Math.Round(inletM - location.Node.FloorM, 3);
        if (flowM3s is not (>= 1e-6 and <= 1e5) || invertM > depthM - 0.01)
        {
            location.IsDoubtful = true;
            notes.Add("only watches tanks whose outlet passes no flow, or an impossible one", location.Node);
            return Outlet.Throttle(flowM3s > 1e-6 ? Math.Min(flowM3s, 1e5) : 1e-6);
        }

        if (links.TrueForAll(link => link is PumpLink))
        {
            notes.Add(
                "gives a station's pumps one fixed flow, their highest or that at the static lift",
                location.Node
            );
            return Outlet.Pumps(flowM3s);
        }

        if (links.Count > 1)
            notes.Add("joins a tank's several outlets into one", location.Node);
        foreach (Passage link in links.Where(link => link is not Orifice))
            notes.Add("takes these outlets for an orifice or a regulator with the same flow from a full tank", link);

        double lowM3s = links.Sum(link =>
            Hydraulics.FlowM3s(link, double.Lerp(inletM, location.CrestM, 0.25), model.IsDynamic)
        );
        return invertM == 0 && lowM3s > RegulatorShare * flowM3s
            ? Outlet.Throttle(flowM3s)
            : Outlet.Orifice(flowM3s, depthM, invertM);
    }

    private static PumpStage[] Stages(PumpLink[] pumps, double depthM, PlannerNotes notes)
    {
        List<PumpStage> stages = [];
        foreach (PumpLink pump in pumps.OrderBy(pump => pump.StartDepthM).Take(FieldInputs.PumpsMax))
        {
            PumpStage below = stages.LastOrDefault();
            double startM = Math.Clamp(
                pump.StartDepthM > 0 ? pump.StartDepthM : Math.Max(Math.Min(0.5, depthM / 2), pump.StopDepthM + 0.1),
                Math.Max(0.08, below.StartLevelM),
                depthM
            );
            double stopM = Math.Max(
                Math.Min(pump.StopDepthM > 0 ? pump.StopDepthM : Math.Min(0.2, startM / 2), startM - 0.02),
                Math.Max(0.05, below.StopLevelM)
            );
            if (Math.Abs(startM - pump.StartDepthM) + Math.Abs(stopM - pump.StopDepthM) > 0.001)
                notes.Add("assumes start and stop depths that are missing, out of order or out of reach", pump);

            stages.Add(new PumpStage(startM, stopM));
        }

        return [.. stages];
    }
}
