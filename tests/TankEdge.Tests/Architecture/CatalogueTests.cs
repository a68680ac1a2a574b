using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TankEdge.Control;
using TankEdge.Control.Signals;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Hosting.Status;
using TankEdge.Link.Metrics;
using TankEdge.Link.Sparkplug;
using TankEdge.Simulation.Loop;
using TankEdge.Tests.Control;

namespace TankEdge.Tests.Architecture;

/// <summary>Every row of the catalogues reaches every place that shows it, by way of Sparkplug's metrics.</summary>
public sealed class CatalogueTests
{
    private static readonly TankReport Sent = ReportOfEverything();
    private static readonly TankReport Heard = OverSparkplug(Sent);
    private static readonly ServiceStatus Status = new("T1", [new TankView("T1", true, Heard)], [], []);

    [Fact]
    public void Every_alarm_is_shown_everywhere()
    {
        JsonNode? json = StatusJson.Of(Status, isHealthy: true)["tanks"]?["T1"]?["alarms"];
        string metrics = PrometheusPage.Of(Status, isHealthy: true);
        string[] cabinet = Cabinet().OfClass("alarm");
        IReadOnlyList<AlarmView> console = InConsole().State.Alarms;
        string[] schema = NamesInSchema("alarms.delays");
        Assert.All(AlarmCatalogue.OfTank, kind =>
        {
            string name = Names.Of(kind);
            AlarmDefinition row = AlarmCatalogue.Of(kind);
            Assert.Equal("acknowledged", (string?)json?[name]);
            Assert.Contains($"alarm=\"{name}\",state=\"acknowledged\"}} 1", metrics, StringComparison.Ordinal);
            Assert.Contains($"{row.Meaning} (acknowledged){row.Advice}", cabinet);
            Assert.Contains((name, row.Priority, row.Text), console.Select(one => (one.Name, one.Priority, one.Text)));
            Assert.Contains(name, schema);
            Assert.Equal((kind, null), AlarmCatalogue.Parse(name));
        });
    }

    [Fact]
    public void Every_probe_is_validated_and_shown_everywhere()
    {
        JsonNode? json = StatusJson.Of(Status, isHealthy: true)["tanks"]?["T1"]?["probes"];
        string metrics = PrometheusPage.Of(Status, isHealthy: true);
        TankDetail console = InConsole();
        Assert.All(PointCatalogue.Probes, probe =>
        {
            PointDefinition row = PointCatalogue.Of(probe);
            double value = ValueOf(probe);
            Assert.Equal(value, (double?)json?[row.NameWithUnit]);
            Assert.Contains(
                $"probe=\"{row.NameWithUnit}\",unit=\"{row.Unit}\"}} {value}",
                metrics,
                StringComparison.Ordinal
            );
            Assert.Equal($"{value:#,0.0#} {row.Unit}", Cabinet().Row(row.Title)[1]);
            Assert.Contains(new PointView(row.NameWithUnit, row.Title, row.Unit, value), console.Points);
        });
    }

    [Fact]
    public void Every_reported_value_reaches_the_status_and_Prometheus()
    {
        JsonNode? json = StatusJson.Of(Status, isHealthy: true)["tanks"]?["T1"];
        string metrics = PrometheusPage.Of(Status, isHealthy: true);
        Assert.All(ReportedValues.OfTank, value =>
        {
            Assert.Equal(value.Of(Sent) ?? double.NaN, (double?)json?[value.Name] ?? -1, 1e-9);
            Assert.Contains($"tankedge_tank_{value.Gauge}{{", metrics, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void Every_point_can_be_wired_and_every_input_reaches_the_controller()
    {
        Assert.Equal(InputPoint.All(8).Select(point => $"{point}"), NamesInSchema("inputs"));
        Assert.Equal(OutputPoint.All(8).Select(point => $"{point}"), NamesInSchema("outputs"));

        // An input that has no place in the controller throws.
        SignalSettings[] all = [.. InputPoint.All(1).Select(point => new SignalSettings(point))];
        Assert.Equal(Mode.Safe, new ControllerRig(ControllerRig.Basin with { Signals = all }).Cycle().Decision.Mode);
    }

    [Fact]
    public async Task The_reference_page_is_what_the_catalogues_give()
    {
        string page = File.ReadAllText(Repository.PathTo("docs/reference.md"));
        Assert.True(page == (await Tool.RunAsync("reference")).Output, "Run: dotnet pwsh build.ps1 generate");
        IEnumerable<string> names = Enum.GetValues<AlarmKind>()
            .Where(kind => kind != AlarmKind.OwnPoint)
            .Select(Names.Of)
            .Concat(InputPoint.All(1).Select(point => $"{point}"))
            .Concat(OutputPoint.All(1).Select(point => $"{point}"));
        Assert.All(names, name => Assert.Contains($"| `{name}` |", page, StringComparison.Ordinal));
    }

    [Fact]
    public void Every_alarm_has_a_text_of_its_own_and_a_condition()
    {
        AlarmKind[] kinds = Enum.GetValues<AlarmKind>();
        Assert.Distinct(kinds.Select(kind => AlarmCatalogue.Of(kind).Meaning));

        string source = string.Concat(
            Directory
                .EnumerateFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        Assert.All(kinds.Where(kind => kind is < AlarmKind.Pump2Failed or > AlarmKind.Pump8Failed), kind =>
            Assert.True(Regex.IsMatch(source, $@"\.(Set|With|Text)\(\s*AlarmKind\.{kind}\b"), $"Nothing raises {kind}.")
        );
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void A_stale_value_is_left_out(bool isStale, bool isHealthy)
    {
        ServiceStatus status = Status with { Tanks = [Status.Tanks[0] with { IsStale = isStale }] };
        JsonNode? json = StatusJson.Of(status, isHealthy)["tanks"]?["T1"];
        Assert.Equal(true, (bool?)json?["stale"]);
        Assert.All([.. ReportedValues.OfTank.Select(value => value.Name), "mode"], name => Assert.Null(json?[name]));
        Assert.All(json?["probes"]?.AsObject() ?? [], probe => Assert.Null(probe.Value));
        Assert.Equal(
            ["tankedge_tank_linked{tank=\"T1\"} 1"],
            PrometheusPage
                .Of(status, isHealthy)
                .Split('\n')
                .Where(line => line.Contains("T1", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Outlets_own_points_and_their_alarms_cross_Sparkplug_whole()
    {
        ControlSettings site = TwoOutlets.Site().Control;
        ControllerRig rig = new(site);
        foreach (SignalSettings signal in site.Signals)
        {
            double raw = $"{signal.Point}" switch
            {
                "points.gas" => 8000,
                "highFloat" => 0,
                _ => 1,
            };
            rig.Inputs[signal.Point] = new RawInput(Reading.Of(raw));
        }
        TankReport sent = rig.Tell(rig.Cycle().Manual(0.5, 600) with { OutletId = "throttle" }).For(5).Report;

        TankReport heard = OverSparkplug(sent);
        Assert.Equal(sent.Outlets, heard.Outlets);
        Assert.Equal(sent.Alarms, heard.Alarms);
        Assert.Equal(ReportedValues.OwnPointsOf(sent), ReportedValues.OwnPointsOf(heard));
        Assert.Equal(
            [
                (AlarmPriority.High, "Pump 1 has failed at emptying"),
                (AlarmPriority.High, "Pump 2 has failed at emptying"),
                (AlarmPriority.Low, "The cabinet door is open"),
                (AlarmPriority.High, "Hydrogen sulphide is above 10 ppm"),
            ],
            heard
                .Alarms.Where(alarm => alarm.Subject is not null)
                .Select(heard.DefinitionOf)
                .Select(one => (one.Priority, one.Meaning))
        );
    }

    // Differs from probe to probe, and lies in its range.
    private static double ValueOf(Input probe)
    {
        PointRange range = PointCatalogue.Of(probe).Range
            ?? throw new InvalidOperationException($"{probe} has no range.");
        return Math.Round(((range.Min + Math.Min(range.Max, 100)) / 2) + ((int)probe / 100.0), 2);
    }

    private static TankReport ReportOfEverything()
    {
        ControllerRig rig = new(ControllerRig.With(ControllerRig.Basin, [.. PointCatalogue.Probes]));
        foreach (Input probe in PointCatalogue.Probes)
            rig.Set(probe, ValueOf(probe));
        return rig.Level(2).For(10).Report with
        {
            TankId = "T1",
            Prediction = new Prediction([4], 200, 5),
            OxygenSetPointMgL = Reading.Of(2),
            Alarms = [.. AlarmCatalogue.OfTank.Select(kind => new AlarmStatus(kind, AlarmState.Acknowledged))],
        };
    }

    private static TankReport OverSparkplug(TankReport report)
    {
        MetricSet metrics = [];
        foreach (ReportMetric metric in new SiteMetrics(report).All)
            metrics.Add(metric.Name, MetricCodec.Decode(MetricCodec.Encode(metric.Type, metric.From(report))));
        return ReportMetrics.Read(report.TankId, report.Utc, metrics) ?? throw new InvalidDataException();
    }

    private static HtmlPage Cabinet() =>
        new(CabinetPage.Of(Status, new CabinetSite(StorageCurve.Prismatic(4, 400), HasLink: true), staleFor: null));

    private static TankDetail InConsole()
    {
        CoordinatorSettings settings = TwoOutlets.Scenario().Coordinator;
        MemoryLink link = new(0, seed: 1);
        link.LineTo("T1").Send(Heard);
        using CoordinatorNode node = new(settings, link, history: null, epoch: 1);
        node.RunWithoutPlanning(default);
        NetworkWatch watch = new(settings, node, link);
        watch.Follow(default);
        return watch.Detail("T1");
    }

    private static string[] NamesInSchema(string path)
    {
        var schema = JsonNode.Parse(File.ReadAllText(Repository.PathTo("firmware-config/schemas/site.schema.json")));
        JsonNode? section = path.Split('.').Aggregate(schema, (parent, key) => parent?["properties"]?[key]);
        return section?["propertyNames"]?["enum"].Deserialize<string[]>() ?? [];
    }
}
