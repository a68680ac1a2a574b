namespace TankEdge.Tests.Support;

/// <summary>
/// A small SWMM model in any units. A regulator feeds a basin with a gate, a wet well has two pumps, and both drain to
/// a last tank before the plant.
/// </summary>
internal static class Brookside
{
    // The factors are those of NIST's Special Publication 811.
    private static readonly Dictionary<string, double> FlowUnitsM3s = new()
    {
        ["CMS"] = 1,
        ["LPS"] = 1e-3,
        ["MLD"] = 1.157407e-2,
        ["CFS"] = 2.831685e-2,
        ["GPM"] = 6.309020e-5,
        ["MGD"] = 4.381264e-2,
    };

    public static string Metric { get; } = In("CMS");

    public static string In(string flowUnit, bool offsetsAreLevels = false)
    {
        bool isUs = flowUnit is "CFS" or "GPM" or "MGD";
        (double m, double ha, double mm) = isUs ? (3.280840, 2.471054, 1 / 25.4) : (1, 1, 1);
        double q = 1 / FlowUnitsM3s[flowUnit];
        double At(double floorM, double offsetM = 0) => (offsetsAreLevels ? floorM + offsetM : offsetM) * m;
        return FormattableString.Invariant(
            $"""
            [TITLE]
            Brookside

            [OPTIONS]
            FLOW_UNITS {flowUnit}
            FLOW_ROUTING DYNWAVE
            LINK_OFFSETS {(offsetsAreLevels ? "ELEVATION" : "DEPTH")}
            START_DATE 06/01/2024

            [EVAPORATION]
            CONSTANT {3 * mm}

            [RAINGAGES]
            North INTENSITY 0:30 1.0 TIMESERIES storm

            [SUBCATCHMENTS]
            ;;Name Gage Outlet Area Imperv Width Slope
            Hill North Town {10 * ha} 40 {300 * m} 1 0
            Town North Reg {12 * ha} 50 {500 * m} 1 0
            Quay North Well {4 * ha} 50 {200 * m} 0.5 0

            [SUBAREAS]
            Hill 0.015 0.1 {2 * mm} 0 0 OUTLET
            Town 0.015 0.1 {2 * mm} 0 0 OUTLET
            Quay 0.012 0.1 {1 * mm} 0 25 OUTLET

            [INFILTRATION]
            Hill {500 * mm} {500 * mm} 4 7 0
            Town {500 * mm} {500 * mm} 4 7 0
            Quay {500 * mm} {500 * mm} 4 7 0

            [JUNCTIONS]
            Reg {30 * m} {3 * m}
            J1 {28 * m} {3 * m}
            J2 {19 * m} {3 * m}
            J3 {9 * m} {3 * m}

            [OUTFALLS]
            Brook {18 * m} FREE
            Works {5 * m} FREE

            [STORAGE]
            Basin {20 * m} {5 * m} 0 TABULAR walls
            Well {12 * m} {3 * m} 0 FUNCTIONAL 0 0 {20 * m * m}
            Last {10 * m} {4 * m} 0 FUNCTIONAL {100 * m} 1 {50 * m * m}

            [CONDUITS]
            Inlet J1 Basin {400 * m} 0.013 {At(28)} {At(20)}
            Trunk J2 Last {1000 * m} 0.013 {At(19)} {At(10, 4)}
            Final J3 Works {100 * m} 0.013 {At(9)} {At(5)}

            [ORIFICES]
            Hole Reg J1 BOTTOM {At(30)} 0.6
            Gate Basin J2 SIDE {At(20)} 0.6

            [WEIRS]
            RegWeir Reg Brook TRANSVERSE {At(30, 1)} {(isUs ? 3.333 : 1.84)}
            BasinWeir Basin Brook TRANSVERSE {At(20, 4)} {(isUs ? 3.333 : 1.84)}

            [OUTLETS]
            Vortex Last J3 {At(10)} TABULAR/DEPTH rating

            [PUMPS]
            P1 Well J2 duty OFF {1 * m} {0.4 * m}
            P2 Well J2 duty OFF {1.5 * m} {0.6 * m}

            [XSECTIONS]
            Inlet CIRCULAR {1 * m} 0 0 0 1
            Trunk CIRCULAR {0.6 * m} 0 0 0 1
            Final EGG {0.9 * m} 0 0 0 1
            Hole RECT_CLOSED {0.3 * m} {0.3 * m} 0 0
            Gate RECT_CLOSED {0.2 * m} {0.1 * m} 0 0
            RegWeir RECT_OPEN {1 * m} {4 * m} 0 0
            BasinWeir RECT_OPEN {1 * m} {6 * m} 0 0

            [CONTROLS]
            RULE hold
            IF NODE Basin DEPTH < {3 * m}
            THEN ORIFICE Gate SETTING = 0.5
            ELSE ORIFICE Gate SETTING = 1

            [DWF]
            Reg FLOW {0.006 * q} "" "day"

            [INFLOWS]
            J1 FLOW "" FLOW 1.0 1.0 {0.002 * q}

            [CURVES]
            walls Storage 0 {150 * m * m}
            walls {5 * m} {150 * m * m}
            rating Rating 0 0 {0.5 * m} {0.05 * q} {4 * m} {0.06 * q}
            duty Pump3 {3.5 * m} {0.03 * q} {7.5 * m} {0.01 * q}

            [TIMESERIES]
            storm 1:00 {20 * mm} 1:30 {30 * mm}
            storm 2:00 {10 * mm}

            [PATTERNS]
            day HOURLY 0.5 0.5 0.5 0.5 0.5 0.5 1.5 1.5 1.5 1.5 1.5 1.5

            """
        );
    }

    /// <summary>The metric model with each of the texts replaced by the one after it.</summary>
    public static string With(params string[] edits) =>
        edits
            .Chunk(2)
            .Aggregate(Metric, (text, edit) =>
            {
                Assert.Contains(edit[0], text, StringComparison.Ordinal);
                return text.Replace(edit[0], edit[1], StringComparison.Ordinal);
            });
}
