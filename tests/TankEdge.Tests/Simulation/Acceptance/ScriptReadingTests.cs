using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Simulation.Acceptance;
using TankEdge.Simulation.Faults;

namespace TankEdge.Tests.Simulation.Acceptance;

public sealed class ScriptReadingTests
{
    private const string Header = "scenario proving-ground\nexpect gate never safe until 09:00\n";

    private static readonly (string Words, FaultKind Kind, string? TankId, double Size)[] Faults =
    [
        ("lose 30 % of gate's messages", FaultKind.MessageLoss, "gate", 0.3),
        ("delay gate's messages by 5 min", FaultKind.MessageDelay, "gate", 300),
        ("repeat gate's messages within 90s", FaultKind.MessageDuplication, "gate", 90),
        ("shuffle side's messages within 0.5 h", FaultKind.MessageReordering, "side", 1800),
        ("cut the link", FaultKind.LinkCut, "gate", 0),
        ("Cut GATE’s uplink", FaultKind.UplinkCut, "gate", 0),
        ("cut low's downlink", FaultKind.DownlinkCut, "low", 0),
        ("crash gate's edge", FaultKind.EdgeCrash, "gate", 0),
        ("cut gate's power", FaultKind.PowerCut, "gate", 0),
        ("crash the broker", FaultKind.BrokerCrash, null, 0),
        ("crash the coordinator", FaultKind.CoordinatorCrash, null, 0),
        ("start a second coordinator", FaultKind.SecondCoordinator, null, 1),
        ("start an older coordinator", FaultKind.SecondCoordinator, null, -1),
        ("run gate's clock 1% slow", FaultKind.ClockDrift, "gate", -0.01),
        ("set the coordinator's clock 2 days ahead", FaultKind.ClockJump, null, 172800),
        ("fill gate's disk", FaultKind.DiskFull, "gate", 0),
        ("break the coordinator's disk", FaultKind.DiskFailing, null, 0),
        ("break gate's level sensor", FaultKind.SensorDead, "gate", 1),
        ("disconnect gate's level", FaultKind.SensorDead, "gate", -1),
        ("freeze gate's level", FaultKind.SensorFrozen, "gate", 0),
        ("disturb gate's level by 5 %", FaultKind.SensorNoisy, "gate", 0.05),
        ("drift gate's level down by 10 % an hour", FaultKind.SensorDrifting, "gate", -0.1),
        ("jam gate's valve", FaultKind.ValveStuck, "gate", 0),
        ("trip station's pump 2", FaultKind.PumpTripped, "station", 2),
        ("set gate's opening to 40 %", FaultKind.ManualOpening, "gate", 0.4),
        ("saturate gate's level above 80 %", FaultKind.SensorSaturated, "gate", 0.8),
        ("garble gate's level to -9999", FaultKind.SensorErrorCode, "gate", -9999),
        ("ripple gate's level by 2 %", FaultKind.SensorRipple, "gate", 0.02),
        ("rag gate's valve by 90 %", FaultKind.OutletBlocked, "gate", 0.9),
        ("block gate's valve by 90 %", FaultKind.OutletBlocked, "gate", -0.9),
        ("rag station's pump 2", FaultKind.PumpRagged, "station", 2),
        ("weld station's pump 1", FaultKind.PumpWelded, "station", 1),
        ("trip station's pump 3's drive", FaultKind.DriveFault, "station", 3),
        ("cut station's mains", FaultKind.MainsLost, "station", 0),
        ("switch station's mains to the generator", FaultKind.MainsLost, "station", 1),
        ("halt gate's PLC", FaultKind.PlcStopped, "gate", 0),
        ("switch gate's panel to manual", FaultKind.PanelManual, "gate", 0),
        ("raise gate's river", FaultKind.RiverHigh, "gate", 0),
        ("clone gate's box", FaultKind.SpareBox, "gate", 0),
        ("rewind the history", FaultKind.HistoryRestored, null, 1),
        ("lose the history", FaultKind.HistoryRestored, null, -1),
    ];

    [Fact]
    public void Every_kind_of_fault_has_its_words()
    {
        Assert.Equal(Enum.GetValues<FaultKind>(), Faults.Select(fault => fault.Kind).Distinct());
        foreach ((string words, FaultKind kind, string? tankId, double size) in Faults)
        {
            ScriptAction action = Assert.Single(Scripts.Read($"{Header}{words} at 01:00 for 2 h").Actions);
            Assert.Equal(
                (kind, tankId, 3600, 10800),
                (action.Fault!.Kind, action.Fault.TankId, action.StartS, action.EndS)
            );
            Assert.Equal(size, action.Fault.Size, 9);
        }
    }

    [Theory]
    [InlineData("cut the link at 01:00 until 03:00")]
    [InlineData("cut the link from 1:00 to 3:00.")]
    [InlineData("At 01:00, cut the link for 120 minutes  # the modem")]
    [InlineData("cut the link at 01:00; restore gate's link at 03:00")]
    [InlineData("cut the link at 01:00 for 5 h; restore the link at 03:00")]
    [InlineData("crash the coordinator at 01:00; restart the coordinator at 03:00")]
    [InlineData("break the coordinator's disk at 01:00; mend the coordinator's disk at 03:00")]
    [InlineData("start an older coordinator at 01:00; stop the older coordinator at 03:00")]
    [InlineData("trip station's pump 3 at 01:00; reset pump 3 at 03:00")]
    [InlineData("pour 5 L/s into side at 01:00; stop pouring at 03:00")]
    public void A_fault_ends_however_that_is_worded(string words)
    {
        ScriptAction action = Assert.Single(Scripts.Read(Header + words).Actions);
        Assert.Equal((3600, 10800), (action.StartS, action.EndS));
    }

    [Fact]
    public void Restoring_one_sensor_leaves_the_other_broken() =>
        Assert.Equal(
            [(Input.Level, null), (Input.Outflow, 7200)],
            Scripts
                .Read($"{Header}freeze the level at 01:00; freeze the outflow at 01:00; mend the outflow at 02:00")
                .Actions.Select(action => (action.Fault!.Sensor, action.EndS))
        );

    [Theory]
    [InlineData("cut gate's lnk at 01:00", "3:12: error: 'lnk' is not understood here. Did you mean 'link'?")]
    [InlineData("cut statoin's link at 01:00", "3:5: error: 'statoin' is not understood here. Did you mean 'station'?")]
    [InlineData("expect autonomus by 01:15", "Did you mean 'autonomous'?")]
    [InlineData("expcet safe by 01:15", "Did you mean 'expect'?")]
    [InlineData("expect alarm link-dwn by 01:15", "Did you mean 'link-down'?")]
    [InlineData("duraton 5 h", "Did you mean 'duration'?")]
    [InlineData("strategy predictiv", "3:10: error: 'predictiv' is not understood here. Did you mean 'predictive'?")]
    [InlineData("cut the link at 1.30", "'1.30' is not understood here. Expected a time such as 01:30.")]
    [InlineData("cut the link", "ends too early, after 'link'")]
    [InlineData("expect level below 1,5 m at 01:00", "'1,5' is not understood here. Expected a number")]
    [InlineData("expect level below 150 cm at 01:00", "'cm' is not understood here. Expected m.")]
    [InlineData("expect level between 2 and 1 m at 01:00", "The range is empty.")]
    [InlineData("expect never alarm overflow not raised", "denies twice")]
    [InlineData("cut the link at 23:00 until 01:00", "The end is not after the start.")]
    [InlineData("restore the link at 01:00", "No sentence above leaves 'link' at gate")]
    [InlineData("duration 8 h", "2:1: error: The run ends before this, at 08:00.")]
    [InlineData("duration 15 d", "Give 1 min to 14 days.")]
    [InlineData("duration 14 d; cycle 1 s", "more than the limit of 1000000")]
    [InlineData("seed 1; seed 2", "'seed' is already on line 3.")]
    [InlineData("rain none.csv", "3:6: error: There is no file 'none.csv'.")]
    [InlineData("set the opening to 40 % at 01:00", "needs an end")]
    [InlineData("lose 130 % of the messages at 01:00", "above 100 %")]
    [InlineData("trip station's pump 4 at 01:00", "station has 3 pumps.")]
    [InlineData("jam station's valve at 01:00", "station has no controlled valve.")]
    [InlineData("expect gate no pump running at 01:00", "gate has no pumps.")]
    [InlineData("expect never oxygen above 4 mg/L", "gate has no aeration.")]
    [InlineData("freeze gate's cod at 01:00", "gate has no sensor 'cod'.")]
    public void A_faulty_sentence_is_told_with_its_place_and_cure(string words, string message) =>
        Assert.Contains(message, Refusal(Header + words), StringComparison.Ordinal);

    [Fact]
    public void A_script_must_say_what_runs_and_expect_something()
    {
        Assert.Contains("does not say what to run", Refusal(""), StringComparison.Ordinal);
        Assert.Contains("Did you mean 'scenario'?", Refusal("senario astlingen"), StringComparison.Ordinal);
        Assert.Contains("Did you mean 'astlingen'?", Refusal("scenario astlingn"), StringComparison.Ordinal);
        Assert.Contains(
            "expects nothing",
            Refusal("scenario astlingen\ncut T2's link at 01:00"),
            StringComparison.Ordinal
        );
        Assert.Contains("which tank", Refusal("scenario astlingen\nexpect safe at 01:00"), StringComparison.Ordinal);
        Assert.Contains(
            "P2 has no link",
            Refusal(Scripts.Site("raspberry-pi") + "cut the link at 01:00"),
            StringComparison.Ordinal
        );
        Assert.Contains("no catchment", Refusal(Scripts.Site("pump-station") + "storm 5 mm"), StringComparison.Ordinal);
        Assert.Contains(
            "'P1' cannot run on default settings",
            Refusal($"network {Scripts.Example("network")}"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_denial_is_not_taken_for_the_tank_called_NOT() =>
        Assert.Equal(
            ["BAS", "BAS", "NOT"],
            Scripts
                .Read(
                    "scenario haute-sure\nexpect bas safe at 01:00; expect not safe at 01:00; expect NOT safe at 01:00"
                )
                .Expectations.Select(expectation => expectation.TankId)
        );

    [Fact]
    public void Sizes_beyond_the_limits_are_refused()
    {
        Assert.Contains("256 KiB", Refusal(Header + new string('\n', 1 << 18)), StringComparison.Ordinal);
        Assert.Contains("1000 characters", Refusal(Header + new string('x', 1001)), StringComparison.Ordinal);
        Assert.Contains(
            "1000 sentences",
            Refusal(Header + string.Concat(Enumerable.Repeat("x;", 999))),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_damaged_script_is_refused_or_runs()
    {
        const string Timeline =
            "cut T2's link at 00:02 for 3 min; expect autonomous by 00:09\nstorm 5 mm\npour 90 L/s at 00:01\nset the "
            + "opening to 40 % at 00:06 until 00:08\nexpect level between 0 and 2 m from 00:01 to 00:05\n"
            + "expect never alarm overflow\n";
        int refused = 0;
        int ran = 0;
        Damage
            .To([
                "",
                " ",
                ";",
                "\n",
                "#",
                "'s",
                "0",
                "9",
                "-",
                ":",
                ".",
                " the ",
                " at ",
                " never ",
                "NaN",
                "1e9",
                "٣",
                "\u0001",
                "\uD800",
                "\nsite ",
                "\nrain \"",
                "\nseed -",
            ])
            .SampleSeeded(damage =>
            {
                try
                {
                    AcceptanceScript script = Scripts.Read(
                        Scripts.Site("gravity-tank") + damage(Timeline) + "\nduration 10 min"
                    );
                    Assert.Equal(script.Expectations.Count + 1, script.Run().Expectations.Count);
                    ran++;
                }
                catch (InputException error)
                {
                    Assert.All(error.Problems, problem => Assert.NotEmpty(problem.Cure));
                    refused++;
                }
            });
        Assert.True(ran > 0 && refused > 0);
    }

    private static string Refusal(string text) => Assert.Throws<InputException>(() => Scripts.Read(text)).Message;
}
