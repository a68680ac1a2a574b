namespace TankEdge.Tests.Swmm.Generated;

/// <summary>The links of a generated sewer, each of a random kind and sized for a flow.</summary>
internal sealed class GeneratedLinks(SewerDraft draft)
{
    /// <param name="offsetsM">Above the floors of the two nodes.</param>
    /// <returns>The pipe's name.</returns>
    public string AddPipe(Spot from, Spot to, double lengthM, (double In, double Out) offsetsM, double fullM3s)
    {
        string name = draft.NewName("C");
        double roughness = draft.Between(0.011, 0.017);
        double slope = Math.Max((from.FloorM + offsetsM.In - to.FloorM - offsetsM.Out) / lengthM, 0.001);
        double diameterM = Math.Clamp(Math.Pow(fullM3s * roughness / 0.3117 / Math.Sqrt(slope), 0.375), 0.15, 2);
        object[] offsets = [draft.Length(offsetsM.In), draft.Length(offsetsM.Out)];
        draft.Add("CONDUITS", [name, from, to, draft.Length(lengthM), roughness, .. offsets]);
        double size = draft.Length(diameterM);
        object[] section = draft.Chance(0.55)
            ? ["CIRCULAR", size, 0, 0, 0]
            : draft.OneOf<object[]>(
                ["EGG", 1.25 * size, 0, 0, 0],
                ["EGG", 1.25 * size, 0, 0, 0],
                [draft.OneOf("HORSESHOE", "GOTHIC", "CATENARY", "SEMIELLIPTICAL", "BASKETHANDLE"), size, 0, 0, 0],
                ["RECT_CLOSED", 0.8 * size, size, 0, 0],
                ["RECT_OPEN", 1.2 * size, 0.8 * size, 0, 0],
                ["TRAPEZOIDAL", size, 0.4 * size, 1, 1],
                ["HORIZ_ELLIPSE", 0.8 * size, 1.25 * size, 0, 0],
                ["ARCH", 0.8 * size, 1.3 * size, 0, 0],
                ["RECT_TRIANGULAR", size, size, 0.3 * size, 0],
                ["FILLED_CIRCULAR", 1.1 * size, 0.15 * size, 0, 0],
                ["CIRCULAR", 0.8 * size, 0, 0, 0, 2]
            );
        draft.Add("XSECTIONS", [name, .. section]);
        if (draft.Chance(0.2))
            draft.Add("LOSSES", name, draft.Between(0, 0.5), draft.Between(0, 1), 0, YesOrNo(0.25));
        return name;
    }

    public void AddWeir(Spot from, Spot to, double crestM, double flowM3s)
    {
        string name = draft.NewName("W");
        string kind = draft.OneOf("TRANSVERSE", "TRANSVERSE", "SIDEFLOW", "V-NOTCH", "TRAPEZOIDAL", "ROADWAY");
        double heightM = Math.Max(from.DepthM - crestM, 0.3) * draft.Between(0.5, 1);
        double length = draft.Length(Math.Clamp(flowM3s / 1.8 / Math.Pow(draft.Between(0.1, 0.5), 1.5), 0.5, 15));
        double coefficient = (kind == "V-NOTCH" ? 1.38 : draft.Between(1.5, 1.9)) * Math.Sqrt(draft.Length(1));
        int contractions = draft.OneOf(0, 0, 2);
        draft.Add(
            "WEIRS",
            name,
            from,
            to,
            kind,
            draft.Length(crestM),
            coefficient,
            YesOrNo(0.2),
            contractions,
            0.75 * coefficient,
            YesOrNo(0.7)
        );
        string shape = kind switch
        {
            "V-NOTCH" => "TRIANGULAR",
            "TRAPEZOIDAL" => kind,
            _ => "RECT_OPEN",
        };
        int sideSlope = kind == "TRAPEZOIDAL" ? 1 : 0;
        draft.Add("XSECTIONS", name, shape, draft.Length(heightM), length, sideSlope, sideSlope);
    }

    /// <summary>An orifice or a rated outlet that passes about this flow when the node is full.</summary>
    /// <returns>Its kind and name, as a rule gives them.</returns>
    public string AddThrottle(Spot from, Spot to, double flowM3s, bool hasFlap)
    {
        string flap = hasFlap ? "YES" : "NO";
        if (draft.Chance(0.3))
            return $"OUTLET {AddOutlet(from, to, draft.Flow(flowM3s), flap)}";
        string name = draft.NewName("V");
        double areaM2 = flowM3s / 0.62 / Math.Sqrt(2 * 9.81 * from.DepthM);
        double side = draft.Length(Math.Max(Math.Sqrt(areaM2), 0.06));
        draft.Add(
            "ORIFICES",
            name,
            from,
            to,
            draft.OneOf("SIDE", "SIDE", "BOTTOM"),
            0,
            draft.Between(0.55, 0.7),
            flap,
            draft.OneOf(0, 0, 0.1)
        );
        draft.Add(
            "XSECTIONS",
            [
                name,
                .. draft.OneOf<object[]>(["CIRCULAR", 1.13 * side, 0], ["RECT_CLOSED", 0.8 * side, 1.25 * side]),
                0,
                0,
            ]
        );
        return $"ORIFICE {name}";
    }

    /// <returns>Its kind and name, as a rule gives them.</returns>
    public string AddPump(Spot from, Spot to, double volumeM3, double flowM3s)
    {
        string name = draft.NewName("P");
        double flow = draft.Flow(flowM3s);
        double depth = draft.Length(from.DepthM);
        double volume = draft.Length(draft.Area(volumeM3));
        double lift = draft.Length(Math.Max(to.FloorM - from.FloorM, 0) + 2);
        string curve = draft.OneOf(1, 2, 3, 4, 5) switch
        {
            1 => draft.AddCurve("PUMP1", (0.2 * volume, 0.4 * flow), (0.5 * volume, 0.7 * flow), (volume, flow)),
            2 => draft.AddCurve("PUMP2", (0.3 * depth, 0.5 * flow), (depth, flow)),
            4 => draft.AddCurve("PUMP4", (0, 0), (0.3 * depth, 0.7 * flow), (depth, flow)),
            var type => draft.AddCurve($"PUMP{type}", (0, 1.3 * flow), (lift, flow), (2 * lift, 0)),
        };
        object[] control = draft.Chance(0.7) ? ["OFF", depth * draft.Between(0.15, 0.4), 0.05 * depth] : ["ON", 0, 0];
        draft.Add("PUMPS", [name, from, to, curve, .. control]);
        return $"PUMP {name}";
    }

    private string AddOutlet(Spot from, Spot to, double flow, string flap)
    {
        string name = draft.NewName("R");
        string basis = draft.OneOf("DEPTH", "HEAD");
        double depth = draft.Length(from.DepthM);
        object[] law = draft.Chance(0.5)
            ? [$"FUNCTIONAL/{basis}", flow / Math.Sqrt(depth), 0.5]
            : [$"TABULAR/{basis}", draft.AddCurve("RATING", (0, 0), (0.15 * depth, 0.8 * flow), (depth, flow))];
        draft.Add("OUTLETS", [name, from, to, 0, .. law, flap]);
        return name;
    }

    private string YesOrNo(double shareOfYes) => draft.Chance(shareOfYes) ? "YES" : "NO";
}
