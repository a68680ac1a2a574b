using Microsoft.Extensions.Time.Testing;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Hosting;

namespace TankEdge.Tests.Edge.Hosting;

public sealed class SiteWatcherTests
{
    // The start reads the file twice, so the third reading is the first of a change.
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_file_that_is_saved_while_it_is_read_is_applied_once(int savedInReading)
    {
        using ScratchFolder folder = new();
        string path = folder.Write("site.yaml", SiteText(sampleEveryS: 1));
        FakeTimeProvider clock = new();
        int readings = 0;
        SourceFile ReadAndSaveOnce(string name)
        {
            var file = SourceFile.Read(name);
            if (++readings == savedInReading)
                folder.Write("site.yaml", SiteText(sampleEveryS: 300));
            return file;
        }

        using SettingsWatcher<Site> watcher = new(path, SiteChanges.Kind, clock, ReadAndSaveOnce);
        if (readings < savedInReading)
            folder.Write("site.yaml", SiteText(sampleEveryS: 20));

        List<double?> applied = [];
        for (int look = 0; look < 6; look++)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            if (watcher.TakeChange() is { } change)
                applied.Add(change.Settings?.SampleEveryS);
        }

        Assert.Equal([300], applied);
    }

    private static string SiteText(int sampleEveryS) =>
        $$$"""
            kind: site
            version: 1
            id: P1
            tank: {depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
            pumps: {stages: [{startLevelM: 2, stopLevelM: 1}], dryRunLevelM: 0.3}
            devices: {plc: {modbus: "tcp://127.0.0.1:502"}}
            inputs: {level: {device: plc, holding: 0, factor: 0.001}}
            outputs: {pump1Run: {device: plc, coil: 0}}
            journal:
              sampleEveryS: {{{sampleEveryS}}}
            """;
}
