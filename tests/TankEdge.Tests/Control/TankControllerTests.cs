using TankEdge.Control.Decisions;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control;

public sealed class TankControllerTests
{
    [Fact]
    public void Static_holds_the_fixed_opening() =>
        new ControllerRig(Basin with { Strategy = LocalStrategy.Static })
            .Level(1)
            .For(10)
            .Expect(Mode.Autonomous, 0.3, ReasonCode.StaticOpening);

    [Fact]
    public void Constant_flow_closes_the_valve_as_the_head_rises() =>
        new ControllerRig(Basin)
            .Level(0.2)
            .For(10)
            .Expect(Mode.Autonomous, 1, ReasonCode.ConstantFlow)
            .Level(1)
            .For(120)
            .Expect(Mode.Autonomous, 0.6)
            .Level(4)
            .For(120)
            .Expect(Mode.Autonomous, 0.3);

    [Fact]
    public void Without_a_level_the_valve_goes_to_its_safe_opening_even_under_a_plan()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(1).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9))
            .For(400)
            .Expect(Mode.Coordinated, 0.9)
            .Level(double.NaN)
            .For(120)
            .Expect(Mode.Safe, 0.3, ReasonCode.LevelUnusable);
        Assert.Equal(Verdict.Limited, rig.Report.PlanEcho?.Verdict);
        Assert.False(rig.Report.LevelM.IsGood);
    }

    [Fact]
    public void A_plan_is_followed_step_by_step_until_its_lease_ends()
    {
        ControllerRig rig = new ControllerRig(Basin with { Valve = new() { TransferS = 0 } }).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.05, 0.08))
            .For(299)
            .Expect(Mode.Coordinated, 0.5, ReasonCode.FollowingPlan)
            .For(600)
            .Expect(Mode.Coordinated, 0.8);
        Assert.Equal(Mode.Autonomous, rig.Cycle().Decision.Mode);
    }

    [Fact]
    public void A_plans_age_counts_from_the_report_that_it_answers()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        Plan delayed = rig.PlanFor(SetPointKind.Opening, 0.9);
        Assert.Equal(Mode.Coordinated, rig.For(850).Tell(delayed).For(49).Decision.Mode);
        Assert.Equal(Mode.Autonomous, rig.Cycle().Decision.Mode);
    }

    [Theory]
    [InlineData("late")]
    [InlineData("another boot")]
    [InlineData("future report")]
    [InlineData("NaN")]
    [InlineData("too wide")]
    [InlineData("empty")]
    [InlineData("no step")]
    [InlineData("oxygen")]
    public void A_faulty_plan_is_refused_and_changes_nothing(string fault)
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        Plan sound = rig.PlanFor(SetPointKind.Opening, 0.9);
        rig.For(100)
            .Tell(
                fault switch
                {
                    "late" => sound with { LeaseS = 100 },
                    "another boot" => sound with { EdgeBoot = Boot + 1 },
                    "future report" => sound with { AnswersReport = 9999 },
                    "NaN" => sound with { SetPoints = [0.9, double.NaN] },
                    "too wide" => sound with { SetPoints = [1.1] },
                    "empty" => sound with { SetPoints = [] },
                    "no step" => sound with { StepS = 0 },
                    _ => sound with { Kind = SetPointKind.Oxygen },
                }
            )
            .For(10)
            .Expect(Mode.Autonomous, 0.3);
        Assert.Equal(Verdict.Refused, rig.Report.PlanEcho?.Verdict);
    }

    [Fact]
    public void A_repeated_or_overtaken_plan_changes_nothing()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        Plan older = rig.PlanFor(SetPointKind.Opening, 0.1);
        Plan newer = rig.PlanFor(SetPointKind.Opening, 0.9);
        rig.Tell(newer)
            .Tell(older)
            .For(400)
            .Expect(Mode.Coordinated, 0.9)
            .Tell(newer)
            .For(900)
            .Expect(Mode.Autonomous, 0.3);
    }

    [Fact]
    public void A_restarted_coordinator_takes_over_at_once_and_an_older_one_waits_for_the_lease()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.1)).For(10);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9) with { CoordinatorEpoch = 6, Number = 1 }).For(10);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.2)).For(400).Expect(Mode.Coordinated, 0.9).For(600);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.2)).For(400).Expect(Mode.Coordinated, 0.2);
    }

    [Fact]
    public void A_jump_of_the_wall_clock_neither_ends_nor_extends_a_lease()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9)).Now = rig.Now with { Utc = rig.Now.Utc.AddYears(50) };
        rig.For(400).Expect(Mode.Coordinated, 0.9).Now = rig.Now with { Utc = DateTime.UnixEpoch };
        rig.For(900).Expect(Mode.Autonomous, 0.3);
    }

    [Fact]
    public void A_manual_command_overrules_a_plan_and_then_expires()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9))
            .Tell(rig.Manual(0.1, 200))
            .For(199)
            .Expect(Mode.Manual, 0.1, ReasonCode.OperatorManual)
            .For(400)
            .Expect(Mode.Coordinated, 0.9);
    }

    [Fact]
    public void A_manual_command_of_no_duration_hands_control_back_and_an_old_one_is_refused()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        rig.Tell(rig.Manual(0.1, 3600)).For(60).Tell(rig.Manual(0, 0)).For(300).Expect(Mode.Autonomous, 0.3);
        ManualCommand old = rig.Manual(1, 3600);
        rig.For(400).Tell(old).For(10).Expect(Mode.Autonomous, 0.3);
        Assert.Equal(Verdict.Refused, rig.Report.ManualEcho?.Verdict);
    }

    [Fact]
    public void With_the_panel_on_manual_nothing_is_written_and_control_resumes_from_where_the_valve_was_left()
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.PanelManual, Input.ValvePosition))
            .Level(4)
            .Set(Input.PanelManual, 1)
            .Set(Input.ValvePosition, 0.9)
            .For(10)
            .Expect(Mode.Manual, 0.9, ReasonCode.PanelManual);
        Assert.Null(rig.Outputs[new OutputPoint(Output.Valve)]);
        rig.Set(Input.PanelManual, 0).Cycle().Expect(Mode.Autonomous, 0.9 - (0.6 / 300));
    }
}
