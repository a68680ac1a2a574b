namespace TankEdge.Tests.Swmm.Generated;

/// <summary>
/// A small, plausible sewer and twelve hours of weather from a seed, as a SWMM model. It grows upstream from the plant.
/// Each method that adds a branch returns about the greatest flow that the branch delivers, in m³/s, and the link
/// below it is sized for a random share of that.
/// </summary>
internal sealed class GeneratedSewer
{
    /// <summary>The outfall that stands for the treatment plant.</summary>
    public const string Plant = "WWTP";

    private readonly SewerDraft draft;
    private readonly GeneratedLoads loads;
    private readonly GeneratedLinks links;
    private readonly List<Spot> manholes = [];
    private int branchesLeft;

    private GeneratedSewer(int seed)
    {
        draft = new SewerDraft(seed);
        loads = new GeneratedLoads(draft);
        links = new GeneratedLinks(draft);
        branchesLeft = (int)draft.Between(2, 9);
    }

    public static string Text(int seed) => new GeneratedSewer(seed).Write();

    private string Write()
    {
        draft.Add("OPTIONS", "START_DATE 06/03/2024\nEND_DATE 06/03/2024\nEND_TIME 12:00\nWET_STEP 0:01:00");
        draft.Add("OPTIONS", "ROUTING_STEP", draft.IsDynamic ? draft.OneOf(3, 5, 10) : 15);
        draft.Add("OPTIONS", "VARIABLE_STEP 0.75\nINERTIAL_DAMPING", draft.OneOf("PARTIAL", "PARTIAL", "FULL", "NONE"));
        draft.Add("OPTIONS", "SURCHARGE_METHOD", draft.OneOf("EXTRAN", "EXTRAN", "EXTRAN", "SLOT"));
        draft.Add("OPTIONS", "ALLOW_PONDING", draft.Chance(0.3) ? "YES" : "NO");
        Spot plant = new(Plant, 20, 0);
        draft.Add("OUTFALLS", plant, draft.Length(plant.FloorM), draft.OneOf("FREE", "FREE", "NORMAL"));
        AddReach(plant, 0, AddTank);
        if (draft.IsDynamic && draft.Chance(0.35))
            AddLoop();
        return draft.ToString();
    }

    /// <summary>A manhole with what drains to it, and its pipe to a node below.</summary>
    private double AddReach(Spot below, double dropM, Func<Spot, double>? above = null, double? crestLevelM = null)
    {
        double lengthM = draft.Around(30, 600);
        double slope =
            draft.IsDynamic && draft.Chance(0.04) ? draft.Between(-0.001, 0.0003) : draft.Around(0.001, 0.03);
        double floorM = below.FloorM + dropM + Math.Min(slope * lengthM, crestLevelM is null ? 6 : 1);
        Spot manhole = new(draft.NewName("J"), floorM, Math.Max(draft.Between(2, 4.5), crestLevelM + 1 - floorM ?? 0));
        AddManhole(manhole);
        double flowM3s = above?.Invoke(manhole) ?? AddBranches(manhole);
        if (flowM3s == 0 || (above is null && draft.Chance(0.6)))
            flowM3s += loads.AddTo(manhole);
        double fullM3s = flowM3s * draft.Around(0.6, 3);
        links.AddPipe(manhole, below, lengthM, (0, dropM), fullM3s);
        if (crestLevelM - floorM is { } crestM)
            AddOverflow(manhole, Math.Max(crestM, 0.4), flowM3s);
        return Math.Min(flowM3s, 1.5 * fullM3s);
    }

    private double AddBranches(Spot manhole)
    {
        double flowM3s = 0;
        for (int count = draft.OneOf(1, 1, 2); count > 0 && branchesLeft > 0; count--)
        {
            branchesLeft--;
            flowM3s += draft.Between(0, 1) switch
            {
                < 0.4 => AddReach(manhole, draft.OneOf(0, 0, 0.1, 0.6)),
                < 0.75 => AddTank(manhole),
                _ => AddChamber(manhole),
            };
        }

        return flowM3s;
    }

    /// <summary>A split: a narrow pipe goes on, and the rest goes to the river or round by a relief sewer.</summary>
    private double AddChamber(Spot below)
    {
        double lengthM = draft.Around(20, 150);
        Spot chamber = new(
            draft.NewName("J"),
            below.FloorM + (lengthM * draft.Around(0.003, 0.02)),
            draft.Between(2.5, 4)
        );
        double flowM3s = AddReach(chamber, draft.OneOf(0, 0.2));
        double keptM3s = flowM3s * draft.Around(0.1, 0.5);
        links.AddPipe(chamber, below, lengthM, (0, 0), keptM3s);
        if (!draft.IsDynamic)
        {
            string relief = links.AddPipe(
                chamber,
                AddRiver(chamber.FloorM - 1, chamber.FloorM),
                50,
                (0, 0),
                2 * flowM3s
            );
            object[] rule = draft.OneOf<object[]>(["OVERFLOW"], ["CUTOFF", draft.Flow(0.8 * keptM3s)]);
            draft.Add(
                "DIVIDERS",
                [chamber, draft.Length(chamber.FloorM), relief, .. rule, draft.Length(chamber.DepthM)]
            );
            return keptM3s;
        }

        AddManhole(chamber);
        double crestM = draft.Between(0.4, 1.2);
        if (draft.Chance(0.75))
        {
            AddOverflow(chamber, crestM, flowM3s);
            return 1.5 * keptM3s;
        }

        links.AddPipe(chamber, below, 1.5 * lengthM, (crestM, 0.3), flowM3s);
        return flowM3s;
    }

    private double AddTank(Spot below)
    {
        bool isPumped = draft.Chance(0.35);
        double riseM = isPumped ? -draft.Between(1, 4) : draft.Between(0.1, 2);
        Spot tank = new(draft.NewName("T"), below.FloorM + riseM, draft.Between(2.5, 5));
        double crestM = tank.DepthM * draft.Between(0.6, 0.85);
        bool spillsAbove = draft.IsDynamic && draft.Chance(0.2);
        double dropM = spillsAbove ? 0 : draft.OneOf(0, 0.3, 0.7) * crestM;
        double flowM3s = AddReach(tank, dropM, crestLevelM: spillsAbove ? tank.FloorM + crestM : null);
        flowM3s += draft.Chance(0.3) ? loads.AddTo(tank) : 0;
        double volumeM3 = flowM3s * draft.Around(300, 3000);
        AddStorage(tank, volumeM3);
        double keptM3s = flowM3s * draft.Around(0.05, 0.4);
        string outlet = isPumped
            ? links.AddPump(tank, below, volumeM3, keptM3s)
            : links.AddThrottle(tank, below, keptM3s, draft.Chance(0.2));
        if (draft.Chance(0.3))
            AddRule(outlet, tank);
        if (draft.Chance(0.2))
            AddSideBasin(tank, draft.IsDynamic ? tank : below, 0.7 * crestM, volumeM3, flowM3s);
        if (!spillsAbove && draft.Chance(0.9))
            AddOverflow(tank, crestM, flowM3s);
        return keptM3s;
    }

    private void AddSideBasin(Spot tank, Spot emptiesInto, double crestM, double volumeM3, double flowM3s)
    {
        bool isPumped = !draft.IsDynamic || draft.Chance(0.5);
        double riseM = isPumped ? -1 : 0.2;
        Spot basin = new(draft.NewName("T"), tank.FloorM + riseM, tank.DepthM - riseM);
        AddStorage(basin, volumeM3 * draft.Around(0.5, 2));
        links.AddWeir(tank, basin, crestM, flowM3s);
        if (!isPumped)
        {
            links.AddThrottle(basin, emptiesInto, flowM3s / 8, hasFlap: true);
            return;
        }

        string pump = links.AddPump(basin, emptiesInto, volumeM3, flowM3s / 10);
        AddRule($"NODE {tank} DEPTH >", draft.Length(crestM / 2), $"{pump} STATUS = OFF");
    }

    private void AddOverflow(Spot from, double crestM, double flowM3s)
    {
        double crestLevelM = from.FloorM + crestM;
        Spot river = AddRiver(crestLevelM - draft.Between(0.5, 2), crestLevelM);
        if (draft.Chance(0.8))
            links.AddWeir(from, river, crestM, flowM3s);
        else
            links.AddPipe(from, river, draft.Around(30, 150), (crestM, 0), flowM3s * draft.Around(0.7, 3));
    }

    // Without a flap gate, the river rises no more than a little above the crest.
    private Spot AddRiver(double floorM, double crestLevelM)
    {
        Spot river = new(draft.NewName("RIVER"), floorM, 0);
        bool hasFlap = draft.Chance(0.6);
        double high = draft.Length(crestLevelM + (hasFlap ? draft.Between(-0.2, 0.6) : draft.Between(-0.3, 0.05)));
        double low = high - draft.Length(1.5);
        object[] stage = draft.Between(0, 1) switch
        {
            < 0.6 => [draft.OneOf("FREE", "FREE", "NORMAL")],
            < 0.75 => ["FIXED", high],
            < 0.9 => ["TIDAL", draft.AddCurve("TIDAL", (0, low), (3, high), (9, low), (15, high), (24, low))],
            _ => ["TIMESERIES", draft.AddSeries((0, low), (draft.Between(2, 6), high), (12, low))],
        };
        draft.Add("OUTFALLS", [river, draft.Length(floorM), .. stage, hasFlap ? "YES" : "NO"]);
        return river;
    }

    private void AddLoop()
    {
        Spot one = draft.OneOf(manholes);
        Spot? other = manholes.Where(manhole => manhole != one).MinBy(manhole => Math.Abs(manhole.FloorM - one.FloorM));
        if (other is not null)
        {
            links.AddPipe(
                one,
                other,
                draft.Around(100, 400),
                (draft.Between(0, 0.8), draft.Between(0, 0.8)),
                draft.Around(0.02, 0.2)
            );
        }
    }

    private void AddManhole(Spot manhole)
    {
        double surcharge = draft.Chance(0.1) ? draft.Length(draft.Between(1, 10)) : 0;
        double pond = draft.Chance(0.6) ? draft.Area(draft.Around(100, 2000)) : 0;
        draft.Add("JUNCTIONS", manhole, draft.Length(manhole.FloorM), draft.Length(manhole.DepthM), 0, surcharge, pond);
        manholes.Add(manhole);
    }

    private void AddStorage(Spot tank, double volumeM3)
    {
        double area = draft.Area(Math.Max(volumeM3 / tank.DepthM, 10));
        double depth = draft.Length(tank.DepthM);
        double side = Math.Sqrt(area);
        object[] shape = draft.OneOf(1, 2, 3, 4, 5, 6, 7) switch
        {
            1 => ["FUNCTIONAL", 0, 0, area],
            2 => ["FUNCTIONAL", area / depth, 1, area / 2],
            3 => ["TABULAR", draft.AddCurve("STORAGE", (0, area / 5), (depth / 4, area), (depth, 1.2 * area))],
            4 => ["CYLINDRICAL", 1.3 * side, side, 0],
            5 => ["CONICAL", side, side, 0.5],
            6 => ["PYRAMIDAL", side, 0.7 * side, 1],
            _ => ["PARABOLIC", 1.8 * side, 1.4 * side, depth],
        };
        double initial = draft.Chance(0.2) ? depth * draft.Between(0, 0.5) : 0;
        draft.Add("STORAGE", [tank, draft.Length(tank.FloorM), depth, initial, .. shape]);
    }

    private void AddRule(string outlet, Spot tank)
    {
        string weak = $"{outlet} SETTING = {draft.OneOf("0", "0.3", "0.6")}";
        string full = $"{outlet} SETTING = 1";
        if (draft.Chance(0.4))
        {
            AddRule("SIMULATION TIME <", draft.Between(2, 6), $"{weak}\nELSE {full}");
            return;
        }

        double depth = draft.Length(tank.DepthM);
        AddRule($"NODE {tank} DEPTH >", depth * draft.Between(0.4, 0.6), full);
        AddRule($"NODE {tank} DEPTH <", depth * draft.Between(0.1, 0.3), weak);
    }

    private void AddRule(string premise, double limit, string actions) =>
        draft.Add("CONTROLS", $"RULE {draft.NewName("rule")}\nIF {premise}", limit, $"\nTHEN {actions}");
}
