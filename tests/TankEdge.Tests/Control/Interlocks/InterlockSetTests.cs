using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Interlocks;

public sealed class InterlockSetTests
{
    [Fact]
    public void An_operator_cannot_shut_the_valve_below_its_limit()
    {
        ControllerRig rig = Guarded(new() { OpeningMin = 0.1 }).Level(4).Cycle();
        rig.Tell(rig.Manual(0, 600)).For(200).Expect(Mode.Manual, 0.1, ReasonCode.OpeningLimit);
        Assert.Equal(Verdict.Limited, rig.Report.ManualEcho?.Verdict);
    }

    [Fact]
    public void A_plan_cannot_pass_the_outflow_limit()
    {
        ControllerRig rig = Guarded(new() { OutflowMaxM3s = 0.04 }).Level(1).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 1))
            .For(400)
            .Expect(Mode.Coordinated, 0.8, ReasonCode.OutflowLimit)
            .Level(4)
            .Cycle()
            .Expect(Mode.Coordinated, 0.4, ReasonCode.OutflowLimit);
    }

    [Fact]
    public void A_surcharged_sewer_cuts_the_outflow_until_it_has_fallen_well_back() =>
        Guarded(new() { DownstreamLevelMaxM = 2, SurchargedOutflowM3s = 0.01 })
            .Level(4)
            .Set(Input.DownstreamLevel, 1.99)
            .For(5)
            .Expect(Mode.Autonomous, 0.3)
            .Set(Input.DownstreamLevel, 2)
            .Cycle()
            .Expect(Mode.Autonomous, 0.1, ReasonCode.DownstreamSurcharged)
            .Set(Input.DownstreamLevel, 1.95)
            .For(60)
            .Expect(Mode.Autonomous, 0.1)
            .Set(Input.DownstreamLevel, 1.85)
            .For(60)
            .Expect(Mode.Autonomous, 0.3);

    [Fact]
    public void An_unknown_level_downstream_holds_a_plan_to_the_autonomous_ceiling()
    {
        ControllerRig rig = Guarded(new() { DownstreamLevelMaxM = 2 }).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 1))
            .For(400)
            .Expect(Mode.Coordinated, 0.3, ReasonCode.DownstreamUnknown);
    }

    [Fact]
    public void A_high_level_outranks_the_sewer_downstream_but_not_the_outflow_limit() =>
        Guarded(
                new()
                {
                    HighLevelM = 3.9,
                    OutflowMaxM3s = 0.07,
                    DownstreamLevelMaxM = 2,
                }
            )
            .Set(Input.DownstreamLevel, 3)
            .Level(3)
            .For(5)
            .Expect(Mode.Autonomous, 0)
            .Level(4)
            .Cycle()
            .Expect(Mode.Autonomous, 0.7, ReasonCode.HighLevel);

    [Fact]
    public void An_off_line_tank_empties_only_into_the_room_that_the_sewer_has() =>
        new ControllerRig(With(Basin with { Tank = Basin.Tank with { BypassM3s = 0.05 } }, Input.SewerFlow))
            .Level(4)
            .Set(Input.SewerFlow, 50)
            .For(60)
            .Expect(Mode.Autonomous, 0, ReasonCode.SewerFull)
            .Set(Input.SewerFlow, 30)
            .For(60)
            .Expect(Mode.Autonomous, 0.2, ReasonCode.SewerFull)
            .Set(Input.SewerFlow, 5)
            .For(60)
            .Expect(Mode.Autonomous, 0.3, ReasonCode.ConstantFlow);

    private static ControllerRig Guarded(InterlockSettings interlocks) =>
        new(With(Basin with { Interlocks = interlocks }, Input.DownstreamLevel));
}
