using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Hosting.Status;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Signals;

public sealed class ProbeSetTests
{
    [Theory]
    [InlineData(Input.Ammonium, 40, 600)]
    [InlineData(Input.Cod, 900, 30_000)]
    [InlineData(Input.RiverFlow, 2500, -5)]
    [InlineData(Input.RiverOxygen, 9, 40)]
    [InlineData(Input.ReactorOxygen, 2, -1)]
    [InlineData(Input.ReactorAmmonium, 3, 655.35)]
    [InlineData(Input.ReactorNitrate, 8, 655.35)]
    [InlineData(Input.ReactorSolids, 3500, 65_535)]
    [InlineData(Input.EffluentSolids, 12, -100)]
    [InlineData(Input.ReactorTemperature, -0.5, 85)]
    public void A_probe_is_reported_unless_it_is_out_of_range_or_stale(Input probe, double usual, double absurd)
    {
        ControllerRig rig = Probing(probe).Set(probe, usual).Cycle();
        TankReport earlier = rig.Report;
        Assert.Equal(Quality.OutOfRange, rig.Set(probe, absurd).Cycle().Report.Probes[probe].Quality);
        Assert.Equal(Quality.Stale, rig.Set(probe, usual, ageS: 11).Cycle().Report.Probes[probe].Quality);
        Assert.Equal((usual, null), (earlier.Probe(probe), rig.Report.Probe(probe)));
    }

    [Theory]
    [InlineData(Input.ReactorOxygen, 0, 0.1)]
    [InlineData(Input.RiverOxygen, 9, -0.1)]
    [InlineData(Input.RiverFlow, 50, 500)]
    [InlineData(Input.Cod, 300, 50)]
    public void What_changes_fast_by_nature_is_believed(Input probe, double start, double perS)
    {
        ControllerRig rig = Probing(probe);
        for (int second = 0; second < 60; second++)
        {
            double value = start + (perS * second);
            Assert.Equal(value, rig.Set(probe, value).Cycle().Report.Probe(probe) ?? double.NaN, Math.Abs(perS));
        }
    }

    [Fact]
    public void A_spike_is_refused_and_a_drifting_zero_reads_as_nothing()
    {
        const Input Probe = Input.ReactorAmmonium;
        ControllerRig rig = Probing(Probe).Set(Probe, -0.2).Cycle();
        Assert.Equal(0, rig.Report.Probe(Probe));
        Assert.Equal(Quality.Jumped, rig.Set(Probe, 30).Cycle().Report.Probes[Probe].Quality);
    }

    [Fact]
    public void A_failed_probe_raises_an_alarm_that_names_it_and_leaves_the_outlet_alone()
    {
        ControllerRig rig = Probing(Input.Cod).Set(Input.Cod, double.NaN);
        List<string> texts = [];
        rig.Controller.Happened += record => texts.Add(record.Text);
        rig.For(600).Expect(Mode.Autonomous, 0.3);
        Assert.Contains(rig.Report.Alarms, alarm => alarm.Kind == AlarmKind.SensorFault);
        Assert.Contains("The input cod is failed.", texts);
    }

    [Fact]
    public void The_status_names_each_wired_probe_with_its_unit()
    {
        TankReport report = Probing(Input.RiverFlow, Input.ReactorAmmonium, Input.ReactorTemperature)
            .Set(Input.RiverFlow, 800)
            .Set(Input.ReactorTemperature, 12)
            .Cycle()
            .Report;
        Assert.Equal(
            """{"riverFlowLps":800,"reactorAmmoniumMgL":null,"reactorTemperatureC":12}""",
            StatusJson
                .Of(new ServiceStatus("T", [new TankView("T", true, report)], [], []), true)["tanks"]
                ?["T"]?["probes"]?.ToJsonString()
        );
    }

    private static ControllerRig Probing(params Input[] probes) =>
        new ControllerRig(
            Basin with
            {
                Signals = [.. Basin.Signals, .. probes.Select(probe => new SignalSettings(new InputPoint(probe)))],
            }
        ).Level(4);
}
