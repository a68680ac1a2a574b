using TankEdge.Swmm.Hydraulics;
using TankEdge.Swmm.Inp;
using TankEdge.Tests.Swmm.Engine;

namespace TankEdge.Tests.Swmm.Rules;

/// <summary>Rules on the one tank of base.inp. The expected volumes are those of EPA SWMM 5.2.4.</summary>
public sealed class RulesAgainstSwmmTests
{
    // Of 1,997 m³ of inflow.
    private const double ToleranceM3 = 25;

    private const string Pipe =
        "[OUTFALLS]\nW2 5 FREE\n[JUNCTIONS]\nJ 8 3\n[CONDUITS]\nC J W2 200 0.013 0 0\n[ORIFICES]\nV2 T1 J SIDE 0 0.6\n"
        + "[XSECTIONS]\nV2 CIRCULAR 0.2 0 0 0\nC CIRCULAR 0.4 0 0 0\n";

    private const string Pump = "[OUTFALLS]\nW2 5 FREE\n[PUMPS]\nP T1 W2 lift OFF 0 0\n[CURVES]\nlift PUMP2 3 120\n";

    [Theory]
    [InlineData(
        1166,
        829,
        "RULE a\nIF SIMULATION CLOCKTIME = 1:07:30\nTHEN ORIFICE V1 SETTING = 0\nRULE b\n"
            + "IF SIMULATION TIME = 2.75\nTHEN ORIFICE V1 SETTING = 1"
    )]
    [InlineData(
        1200,
        492,
        "RULE a\nIF SIMULATION TIME > 2:00:10\nAND SIMULATION TIME < 2:00:40\nTHEN ORIFICE V1 SETTING = 0.1"
    )]
    [InlineData(
        995,
        868,
        "RULE a\nIF SIMULATION CLOCKTIME = 1:07\nTHEN ORIFICE V1 SETTING = 0\nRULE b\n"
            + "IF SIMULATION CLOCKTIME = 2:30\nTHEN ORIFICE V1 SETTING = 0.2\n[OPTIONS]\nRULE_STEP 0:15:00"
    )]
    [InlineData(
        1231,
        691,
        "RULE a\nIF ORIFICE V1 TIMEOPEN > 0:02:30\nTHEN ORIFICE V1 SETTING = 0\nRULE b\n"
            + "IF ORIFICE V1 TIMECLOSED > 0:07:30\nTHEN ORIFICE V1 SETTING = 1"
    )]
    [InlineData(
        510,
        1126,
        "RULE a\nIF NODE T1 DEPTH > 1\nAND PUMP P TIMECLOSED > 0:20\nTHEN PUMP P STATUS = ON\nRULE b\n"
            + "IF PUMP P TIMEOPEN > 0:10\nTHEN PUMP P STATUS = OFF",
        Pump
    )]
    [InlineData(1059, 937, "RULE a\nIF ORIFICE V1 FLOW <> 40\nTHEN ORIFICE V1 SETTING = PID 0.1 1 0")]
    [InlineData(851, 877, "RULE a\nIF NODE T1 DEPTH <> 1.5\nTHEN ORIFICE V1 SETTING = PID -0.5 10 0")]
    [InlineData(
        1199,
        790,
        "RULE a\nIF NODE T1 DEPTH <> 1\nTHEN ORIFICE V1 SETTING = PID -0.05 2 0.1\n[OPTIONS]\n" + "RULE_STEP 0:05:00"
    )]
    [InlineData(22, 1093, "RULE a\nIF NODE T1 DEPTH <> 1.8\nTHEN PUMP P SETTING = PID -2 5 0", Pump)]
    [InlineData(
        992,
        863,
        "RULE a\nIF NODE T1 VOLUME > 0\nTHEN ORIFICE V1 SETTING = CURVE c\n[CURVES]\n"
            + "c CONTROL 0 0.1 400 0.2 520 0.7"
    )]
    [InlineData(
        1255,
        740,
        "RULE a\nIF SIMULATION TIME > 0\nTHEN ORIFICE V1 SETTING = CURVE c\n[CURVES]\nc CONTROL 0 0 0.5 1"
    )]
    [InlineData(
        1238,
        756,
        "RULE a\nIF SIMULATION DAY = 2\nTHEN ORIFICE V1 SETTING = TIMESERIES s\n[TIMESERIES]\n" + "s 1 1 2 0 4 0.5"
    )]
    [InlineData(
        1373,
        584,
        "RULE a\nIF NODE T1 DEPTH > 0.5\nTHEN ORIFICE V1 SETTING = 0.9\nRULE b\nIF NODE T1 DEPTH > 1.5\n"
            + "THEN ORIFICE V1 SETTING = 0\nPRIORITY 1\nRULE c\nIF NODE T1 INFLOW < 9\nOR NODE T1 HEAD > 99\n"
            + "AND SIMULATION MONTH = 6\nTHEN ORIFICE V1 SETTING = 0.3\nPRIORITY 2"
    )]
    [InlineData(
        526,
        759,
        "RULE a\nIF SIMULATION TIME > 1.5\nTHEN CONDUIT C STATUS = CLOSED\nRULE b\n"
            + "IF CONDUIT C STATUS = CLOSED\nTHEN ORIFICE V1 SETTING = 0.5",
        Pipe
    )]
    [InlineData(
        133,
        851,
        "RULE a\nIF LINK C VELOCITY > 2.1\nOR LINK C DEPTH > 0.2\nTHEN ORIFICE V1 SETTING = 0\n"
            + "ELSE ORIFICE V1 SETTING = 1",
        Pipe
    )]
    [InlineData(
        1142,
        853,
        "RULE a\nIF GAGE G1 INTENSITY >= 10\nTHEN ORIFICE V1 SETTING = 0.2\nELSE ORIFICE V1 SETTING = 1"
    )]
    [InlineData(
        1176,
        819,
        "RULE a\nIF GAGE G1 2HR_PRECIP > 15\nTHEN ORIFICE V1 SETTING = 0\nELSE ORIFICE V1 SETTING = 0.5"
    )]
    [InlineData(1201, 491, "RULE a\nIF GAGE G1 15HR_PRECIP > 200\nTHEN ORIFICE V1 SETTING = 0.1")]
    [InlineData(
        1187,
        777,
        "VARIABLE d = NODE T1 DEPTH\nVARIABLE d2 = NODE T1 HEAD\nRULE a\nIF d2 > 9\n"
            + "THEN ORIFICE V1 SETTING = 1\nELSE ORIFICE V1 SETTING = 0.3"
    )]
    [InlineData(
        1187,
        777,
        "VARIABLE d = NODE T1 DEPTH\nEXPRESSION e = (d - 9)^2\nRULE a\nIF e > 1\n"
            + "THEN ORIFICE V1 SETTING = 1\nELSE ORIFICE V1 SETTING = 0.3"
    )]
    public void The_built_in_plant_gives_SWMMs_volumes(
        double spilledM3,
        double treatedM3,
        string controls,
        string more = ""
    )
    {
        string town = File.ReadAllText(Path.Combine(KnownVolumes.CaseFolder, "base.inp"));
        InpModel model = EpaEngine.Read($"{town}{more}[CONTROLS]\n{controls}");
        using BuiltInEngine engine = new(EpaEngine.OwnPeriod(model));

        engine.RunUntil(model.End);

        Assert.Equal(spilledM3, engine.State.LostM3[model.Nodes.Find("RIVER")!.Index], ToleranceM3);
        Assert.Equal(treatedM3, engine.State.LostM3[model.Nodes.Find("WWTP")!.Index], ToleranceM3);
    }
}
