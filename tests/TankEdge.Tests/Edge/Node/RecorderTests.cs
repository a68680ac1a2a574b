using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Records;
using TankEdge.Core.Time;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.Storage.Journal;
using TankEdge.Tests.Control;
using TankEdge.Tests.Control.Pumps;

namespace TankEdge.Tests.Edge.Node;

public sealed class RecorderTests : IFieldPort
{
    private readonly RecordedRun.ListJournal journal = new();
    private readonly Dictionary<Input, double> plant = new() { [Input.Level] = 0.4 };
    private Moment clock = new(0, new DateTime(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc));

    bool IFieldPort.IsWriteFailing => false;

    private IEnumerable<JournalRecord> Samples => journal.Records.Where(record => record.Kind == RecordKind.Sample);

    [Fact]
    public void New_settings_while_the_gauge_is_unreadable_book_no_rain_twice_and_lose_none()
    {
        Site site = SiteOf(ControllerRig.With(ControllerRig.Basin, Input.RainTotal));
        using EdgeNode edge = new(site, this, null, journal, boot: 1);
        foreach (double countMm in (double[])[10, 11, 12, double.NaN])
            Run(edge, Input.RainTotal, countMm, 120);
        edge.Reconfigure(site);
        Run(edge, Input.RainTotal, double.NaN, 120);
        Run(edge, Input.RainTotal, 12.5, 120);
        Assert.Equal([1, 1, 0.5], Samples.Select(sample => sample.RainMm ?? 0).Where(mm => mm != 0));
    }

    [Fact]
    public void A_sample_says_whether_its_outflow_was_metered()
    {
        using EdgeNode edge = new(
            SiteOf(ControllerRig.With(ControllerRig.Basin, Input.Outflow)),
            this,
            null,
            journal,
            1
        );
        Run(edge, Input.Outflow, 0.01, 120);
        Assert.True(Samples.Last().IsOutflowMetered);
        Run(edge, Input.Outflow, double.NaN, 120);
        Assert.True(Samples.Last() is { IsOutflowMetered: null, OutflowM3s: > 0, PumpStarts: null });
    }

    [Fact]
    public void Samples_count_the_pumps_starts_that_lie_between_them()
    {
        Site site = SiteOf(PumpStationTests.Station(PumpStationTests.Three)) with { SampleEveryS = 3600 };
        using (EdgeNode edge = new(site, this, null, journal, boot: 1))
        {
            foreach (double levelM in (double[])[0.4, 2.5, 0.4, 2.5, 0.4])
                Run(edge, Input.Level, levelM, 600);
        }

        Assert.Equal([(0, 0), (0, 2)], Samples.Select(sample => (sample.Opening ?? -1, sample.PumpStarts ?? -1)));
    }

    void IFieldPort.Capture(FieldInputs inputs, Moment now)
    {
        foreach ((Input kind, double value) in plant)
            inputs[new InputPoint(kind)] = new RawInput(Reading.Of(value), 0);
    }

    void IFieldPort.Apply(FieldOutputs outputs) { }

    private static Site SiteOf(ControlSettings control) =>
        new() { Control = control, Journal = new JournalSettings("T") };

    private void Run(EdgeNode edge, Input kind, double value, int seconds)
    {
        plant[kind] = value;
        for (int second = 0; second < seconds; second++, clock = clock.After(1))
        {
            edge.Sense(clock);
            edge.Act();
        }
    }
}
