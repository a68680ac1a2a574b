using TankEdge.Control.Actuators;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;

namespace TankEdge.Tests.Control.Actuators;

public sealed class FlowLoopTests
{
    private readonly Situation seen = new(outlets: 1, ownPoints: 0) { LevelM = Reading.Of(4.0) };
    private readonly FlowLoop loop;

    // A first word of 70 L/s, where the curve gives 50, makes the trim 1.4.
    public FlowLoopTests()
    {
        loop = new FlowLoop(ControllerRig.Basin.Tank, integralS: 600, seen.Outlets[0]);
        loop.Doubt();
        Step(1, opening: 0.5, meteredM3s: 0.07);
    }

    [Theory]
    [InlineData(false, 1.4)]
    [InlineData(true, 1.2)]
    public void A_trim_above_one_fades_at_a_shut_valve_only_if_a_sensor_was_suspected(bool wasSuspected, double trim)
    {
        Step(1, opening: 0.5, meteredM3s: 0.07, wasSuspected);

        // One step as long as the time constant goes half the way.
        Step(1800, opening: 0, meteredM3s: 0);
        Assert.Equal(trim, loop.Trim, 1e-9);
    }

    [Theory]
    [InlineData(1200, 1)]
    [InlineData(1800, 1.4)]
    public void A_suspected_trim_outlasts_a_restart_once_sound_sensors_have_confirmed_it(double confirmedS, double trim)
    {
        Step(1, opening: 0.5, meteredM3s: 0.07, isSuspected: true);
        Step(confirmedS, opening: 0.5, meteredM3s: 0.07);
        loop.Doubt();
        Step(1, opening: 0, meteredM3s: 0);
        Assert.Equal(trim, loop.Trim, 1e-9);
    }

    private void Step(double stepS, double opening, double meteredM3s, bool isSuspected = false)
    {
        seen.StepS = stepS;
        seen.IsLevelOrMeterSuspected = isSuspected;
        seen.Outlets[0].Opening = opening;
        seen.Outlets[0].MeteredOutflowM3s = Reading.Of(meteredM3s);
        loop.Update(seen);
    }
}
