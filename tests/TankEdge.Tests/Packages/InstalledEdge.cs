using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Packages;

/// <summary>The edge's service in a guest, seen through systemd, its pages, its journal and its device.</summary>
internal sealed class InstalledEdge(Guest guest, SerialStation station)
{
    public const string SitePath = "/etc/tankedge/site.yaml";

    /// <summary>Its timeout lets the station hold a start up. Its batches are short, so that records flow.</summary>
    public const string Site = """
        kind: site
        version: 1
        id: P1
        cycleS: 2
        tank: {depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
        pumps: {stages: [{startLevelM: 2, stopLevelM: 1}], dryRunLevelM: 0.3,
                restMinS: 0, runMinS: 0, staggerS: 0, startsPerHourMax: 60}
        devices: {plc: {modbus: "rtu:/dev/ttyS1", timeoutS: 60}}
        inputs: {level: {device: plc, holding: 0, factor: 0.001, rateMaxPerSecond: 1000,
                         filterS: 0, frozenAfterS: 0, staleAfterS: 60}}
        outputs: {pump1Run: {device: plc, coil: 0}}
        journal: {sampleEveryS: 2, batchS: 4}
        """;

    // Only a checkpoint changes a data file, so a copy fits its log if the data file stood still.
    private const string PackJournal = """
        cd /var/lib/tankedge/P1
        until
          rm -rf /run/copy && mkdir /run/copy
          cp journal-*[0-9].db /run/copy && cp journal-*-log.db /run/copy
          [ "$(cat journal-*[0-9].db | cksum)" = "$(cat /run/copy/journal-*[0-9].db | cksum)" ]
        do :; done
        tar -cC /run/copy . | gzip -1 | base64 -w 0
        """;

    /// <summary>One of the unit's properties, such as <c>ActiveState</c>.</summary>
    public Task<string> UnitAsync(string property) =>
        guest.RunAsync($"systemctl show --value --property {property} tankedge-edge");

    /// <summary>Lowers the level and raises it, and waits for the pump to follow. Leaves the pump running.</summary>
    public async Task ControlsAsync()
    {
        // The first stop proves nothing, since it may be the safe output of a start.
        foreach (bool isHigh in (bool[])[false, true, false, true])
        {
            station.SetLevel(isHigh ? 2.5 : 0.5);
            await station.PumpAsync(isOn: isHigh);
        }

        Assert.Equal("active", await UnitAsync("ActiveState"));
    }

    /// <summary>Waits until the edge reports more records as stored than it does now, and gives that number.</summary>
    public async Task<long> StoresMoreAsync()
    {
        using CancellationTokenSource patience = Patience.Start(Guest.WaitLimit);
        long before = await RecordsStoredAsync();
        while (true)
        {
            await station.RequestAfterAsync(station.Requests);
            long stored = await RecordsStoredAsync();
            if (stored > before)
                return stored;
            Assert.False(patience.IsCancellationRequested, $"The edge stores nothing after record {before}.");
        }
    }

    /// <summary>The journal's records, read from a copy. Copying syncs nothing in the guest.</summary>
    public async Task<JournalRecord[]> RecordsAsync()
    {
        Assert.DoesNotContain("damaged", await guest.RunAsync("ls /var/lib/tankedge/P1"), StringComparison.Ordinal);
        using ScratchFolder copy = new();
        using MemoryStream packed = new(Convert.FromBase64String(await guest.RunAsync(PackJournal)));
        await using GZipStream archive = new(packed, CompressionMode.Decompress);
        await TarFile.ExtractToDirectoryAsync(archive, copy.Root, overwriteFiles: false);
        ProblemList problems = new();
        JournalRecord[] records = [.. new JournalReader(copy.Root, problems).Records()];
        Assert.Empty(problems.All);
        Assert.NotEmpty(records);
        Assert.Equal(Enumerable.Range(1, records.Length), records.Select(record => (int)record.Number));
        return records;
    }

    private async Task<long> RecordsStoredAsync() =>
        (long)JsonNode.Parse(await guest.RunAsync("busybox wget -qO- http://127.0.0.1:9480/status"))!["recordsStored"]!;
}
