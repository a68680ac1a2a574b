using TankEdge.Control;
using TankEdge.Control.Aeration;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Records;
using TankEdge.Edge.Traces;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Aeration;

public sealed class OxygenSetPointTests
{
    private static readonly OutputPoint SetPoint = new(Output.OxygenSetPoint);

    private static readonly ControlSettings Inlet = With(Basin, Input.ReactorAmmonium) with
    {
        Aeration = new AerationSettings(OxygenMgL: 0.7, MinMgL: 0.3, MaxMgL: 4),
        Outputs = [.. Basin.Outputs, new OutputSettings(SetPoint)],
    };

    private readonly ControllerRig rig = Started(Inlet);

    [Fact]
    public void A_plan_is_followed_step_by_step_until_its_lease_ends_and_the_journal_says_so()
    {
        List<JournalRecord> journal = [];
        rig.Controller.Happened += journal.Add;
        rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 2, 1.5) with { Explanation = "A storm is near." });
        Assert.Equal(2, rig.For(299).Outputs[SetPoint]);
        Assert.Equal(1.5, rig.Cycle().Outputs[SetPoint]);
        Assert.Equal(1.5, rig.For(599).Expect(Mode.Autonomous, 0.3).Report.OxygenSetPointMgL.OrNull());
        Assert.Equal(0.7, rig.Cycle().Outputs[SetPoint]);
        Assert.Equal((Verdict.Accepted, null), (rig.Report.OxygenEcho?.Verdict, rig.Report.PlanEcho));
        Assert.Equal(
            [
                "The oxygen set point follows the coordinator's plan, from 2 mg/L. A storm is near.",
                "The oxygen plan ran out, so the set point is the site's own 0.7 mg/L.",
            ],
            journal.Where(record => record.Subject == "aeration").Select(record => record.Text)
        );
    }

    [Fact]
    public void A_plan_beyond_the_limits_is_held_to_them()
    {
        rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 9, 0));
        Assert.Equal((4, 0.3), (rig.Cycle().Outputs[SetPoint], rig.For(300).Outputs[SetPoint]));
        Assert.Equal(
            new CommandEcho(5, 1, Verdict.Limited, "The site allows 0.3 to 4 mg/L of oxygen."),
            rig.Report.OxygenEcho
        );
    }

    [Theory]
    [InlineData("late")]
    [InlineData("another boot")]
    [InlineData("older coordinator")]
    [InlineData("NaN")]
    [InlineData("negative")]
    [InlineData("empty")]
    public void A_faulty_plan_is_refused_and_the_earlier_one_goes_on(string fault)
    {
        rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 2));
        Plan sound = rig.PlanFor(SetPointKind.Oxygen, 3);
        rig.For(100)
            .Tell(
                fault switch
                {
                    "late" => sound with { LeaseS = 100 },
                    "another boot" => sound with { EdgeBoot = Boot + 1 },
                    "older coordinator" => sound with { CoordinatorEpoch = 4 },
                    "NaN" => sound with { SetPoints = [3, double.NaN] },
                    "negative" => sound with { SetPoints = [-1] },
                    _ => sound with { SetPoints = [] },
                }
            );
        Assert.Equal((2, Verdict.Refused), (rig.Cycle().Outputs[SetPoint], rig.Report.OxygenEcho?.Verdict));
    }

    [Fact]
    public void An_overtaken_or_repeated_plan_changes_nothing_and_the_outlets_plan_overtakes_none()
    {
        Plan older = rig.PlanFor(SetPointKind.Oxygen, 1);
        Plan newer = rig.PlanFor(SetPointKind.Oxygen, 3);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9) with { LeaseS = 500 }).Tell(newer).Tell(older);
        Assert.Equal(3, rig.For(400).Expect(Mode.Coordinated, 0.9).Outputs[SetPoint]);
        Assert.Equal(3, rig.Tell(newer).For(499).Expect(Mode.Autonomous, 0.3).Outputs[SetPoint]);
        Assert.Equal(0.7, rig.Cycle().Outputs[SetPoint]);
    }

    [Fact]
    public void The_plan_outlasts_a_failed_level_and_a_manual_outlet_but_not_a_stop()
    {
        rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 2)).Level(double.NaN).For(60);
        Assert.Equal((Mode.Safe, 2), (rig.Decision.Mode, rig.Outputs[SetPoint]));
        rig.Tell(rig.Manual(0.5, 600)).Cycle();
        Assert.Equal((Mode.Manual, 2), (rig.Decision.Mode, rig.Outputs[SetPoint]));
        rig.Controller.MakeSafe();
        rig.Controller.Write(rig.Outputs);
        Assert.Equal(0.7, rig.Outputs[SetPoint]);
    }

    [Fact]
    public void New_limits_bind_the_plan_that_is_held_and_a_restart_drops_it()
    {
        TankController before = rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 3)).Cycle().Controller;
        (
            rig.Controller = new TankController(Inlet with { Aeration = new AerationSettings(1, 1, 2.5) }, 0)
        ).TakeOverFrom(before);
        Assert.Equal(2.5, rig.Cycle().Outputs[SetPoint]);
        (rig.Controller = new TankController(Inlet, Boot + 1)).Restart(before.SaveDurable(), rig.Now.Utc);
        Assert.Equal(0.7, rig.Cycle().Outputs[SetPoint]);
    }

    [Fact]
    public void In_shadow_mode_nothing_is_written()
    {
        ControllerRig shadow = Started(Inlet with { Shadow = true });
        shadow.Tell(shadow.PlanFor(SetPointKind.Oxygen, 2)).Cycle();
        Assert.Equal((null, Verdict.Limited), (shadow.Outputs[SetPoint], shadow.Report.OxygenEcho?.Verdict));
    }

    [Fact]
    public void A_trace_replays_to_the_same_set_points_and_shows_other_limits()
    {
        TraceBlock block = Record();
        Assert.All(new TracePlayer(Inlet).Play(block), cycle => Assert.True(cycle.Matches));
        Assert.Equal(
            [true, false, false, true],
            new TracePlayer(Inlet with { Aeration = new AerationSettings(0.7, 0.3, 2.5) })
                .Play(block)
                .Select(cycle => cycle.Matches)
        );
    }

    [Fact]
    public void A_stored_trace_of_version_2_reads_whole()
    {
        byte[] stored = File.ReadAllBytes(Repository.PathTo("tests/formats/v2/aeration-trace.gz"));
        Assert.Equal(
            [(2, 2), (3, 3), (3, 3), (0.7, 0.7)],
            new TracePlayer(Inlet)
                .Play(new TraceBlock(default, default, stored))
                .Select(cycle => (cycle.RecordedOxygenMgL, cycle.ReplayedOxygenMgL))
        );
    }

    private static ControllerRig Started(ControlSettings settings) =>
        new ControllerRig(settings).Level(4).Set(Input.ReactorAmmonium, 2).Cycle();

    // Four cycles of a second. The block starts under one plan, and a second one comes and runs out.
    private TraceBlock Record()
    {
        rig.Tell(rig.PlanFor(SetPointKind.Oxygen, 2)).Cycle();
        Plan brief = rig.PlanFor(SetPointKind.Oxygen, 3) with { AnswersReport = 1, LeaseS = 5 };
        using TraceWriter trace = new(rig.Controller, Inlet, continues: false);
        for (int cycle = 0; cycle < 4; cycle++, rig.Now = rig.Now.After(1))
        {
            List<EdgeCommand> commands = cycle == 1 ? [brief] : [];
            rig.Controller.Sense(rig.Inputs, rig.Now);
            commands.ForEach(rig.Controller.Receive);
            rig.Controller.Decide();
            trace.Add(rig.Now, rig.Inputs, commands, default, rig.Controller);
        }

        return trace.Finish()!;
    }
}
