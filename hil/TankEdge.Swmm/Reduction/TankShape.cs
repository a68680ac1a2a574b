using TankEdge.Control.Pumps;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Gives a storage unit its curve, its outlet and its weir.</summary>
internal static class TankShape
{
    private const int Points = 12;
    private const int SlicesPerPoint = 50;

    // A curve that stays this near to a straight line, as a share of the volume, is written as one.
    private const double StraightShare = 0.03;

    // At a quarter of the head an orifice passes half of its flow, and a regulator all of it.
    private const double RegulatorShare = 0.75;

    public static void Build(Location location, InpModel model, Backwater backwater)
    {
        var unit = (StorageUnit)location.Node;
        double depthM = Math.Round(location.CrestM - unit.FloorM, 3);
        if (depthM is not (>= Structures.CrestMinM and <= 200))
        {
            throw unit.Row.Refuse(
                FormattableString.Invariant($"It spills at a depth of {depthM:0.###} m."),
                "A tank needs 0.1 to 200 m: check its depth, its weir and LINK_OFFSETS."
            );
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
        {
            model.Notes.Add(
                "A tank spills all above its lowest overflow, whatever the size and height of these",
                other.Name
            );
        }

        location.Tank = new Tank(
            Storage(location, unit, depthM, backwater, model.Notes),
            OutletOf(location, depthM, model)
        )
        {
            Weir =
                weirM > 0
                    ? new Weir(weirM, Math.Clamp(weirs.Sum(weir => weir.Coefficient * weir.LengthM) / weirM, 0.1, 5))
                    : null,
            Controlled = !location.Outlets.TrueForAll(link => link is Conduit),
            BypassM3s = location.Diversion is { } diversion ? Math.Clamp(diversion.PassOnM3s, 1e-5, 1e4) : null,
        };
        if (location.Tank.Outlet.Kind == OutletKind.Pumps)
            location.Stages = Stages([.. location.Outlets.Cast<PumpLink>()], depthM, model.Notes);
    }

    private static StorageCurve Storage(
        Location location,
        StorageUnit unit,
        double depthM,
        Backwater backwater,
        Notes notes
    )
    {
        var points = new (double LevelM, double VolumeM3)[Points];
        double builtM3 = 0;
        double sliceM = depthM / Points / SlicesPerPoint;
        for (int point = 0; point < Points; point++)
        {
            for (int slice = 0; slice < SlicesPerPoint; slice++)
                builtM3 += sliceM * unit.AreaM2At(((point * SlicesPerPoint) + slice + 0.5) * sliceM);
            double levelM = depthM * (point + 1) / Points;
            points[point] = (levelM, builtM3 + backwater.VolumeM3At(unit.FloorM + levelM));
        }

        double fullM3 = points[^1].VolumeM3;
        if (fullM3 is not (>= 0.01 and <= 1e8))
        {
            throw unit.Row.Refuse(
                FormattableString.Invariant($"It holds {fullM3:G3} m³."),
                "A tank needs 0.01 to 1e8 m³: check its shape."
            );
        }

        location.BackwaterM3 = fullM3 - builtM3;
        if (location.BackwaterM3 - backwater.PoolM3At(location.CrestM) > StraightShare * fullM3)
        {
            notes.Add(
                "Backwater counts as SWMM stores it, which is more than the pipes hold under a level surface; "
                    + "--level-pool counts only that",
                unit.Name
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

    private static Outlet OutletOf(Location location, double depthM, InpModel model)
    {
        List<Passage> links = location.Outlets;
        double flowM3s = location.PassOnM3s;
        double inletM = links.Min(link => link.InletM);
        double invertM = Math.Round(inletM - location.Node.FloorM, 3);
        if (flowM3s is not (>= 1e-6 and <= 1e5) || invertM >= depthM)
        {
            throw links[0]
                .Row.Refuse(
                    $"It passes no flow, or an impossible one, when {location.Node.Quoted} is full.",
                    "Check its size, its curve and its offset."
                );
        }

        if (links.TrueForAll(link => link is PumpLink))
        {
            model.Notes.Add(
                "A station's pumps are alike and give a fixed flow: their curve's highest, or that at the static lift",
                location.Node.Name
            );
            return Outlet.Pumps(flowM3s);
        }

        if (links.Count > 1)
            model.Notes.Add("A tank's several outlets become one with their joint flow", location.Node.Name);
        foreach (Passage link in links.Where(link => link is not Orifice))
        {
            model.Notes.Add(
                "These outlets become an orifice or a regulator with the same flow from a full tank",
                link.Name
            );
        }

        double lowM3s = links.Sum(link =>
            Hydraulics.FlowM3s(link, double.Lerp(inletM, location.CrestM, 0.25), model.IsDynamic)
        );
        return invertM == 0 && lowM3s > RegulatorShare * flowM3s
            ? Outlet.Throttle(flowM3s)
            : Outlet.Orifice(flowM3s, depthM, invertM);
    }

    private static PumpStage[] Stages(PumpLink[] pumps, double depthM, Notes notes)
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
            {
                notes.Add(
                    "Start and stop depths that were missing, out of order or out of reach are assumed",
                    pump.Name
                );
            }

            stages.Add(new PumpStage(startM, stopM));
        }

        return [.. stages];
    }
}
