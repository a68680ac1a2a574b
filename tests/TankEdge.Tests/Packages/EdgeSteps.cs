using System.Text.Json.Nodes;
using TankEdge.Core.Records;
using static TankEdge.Tests.Packages.InstalledEdge;

namespace TankEdge.Tests.Packages;

/// <summary>The life of an edge on a box. Between two steps the edge runs, and so does its pump.</summary>
internal sealed class EdgeSteps(Guest guest, SerialStation station)
{
    private readonly InstalledEdge edge = new(guest, station);

    public async Task The_release_installs_and_controls()
    {
        await guest.RunAsync(
            $$"""
            apt-get update
            apt-get install -y /mnt/release/tankedge-{edge,tools}_*.deb
            echo '{{Site}}' >{{SitePath}}
            systemctl start tankedge-edge
            """
        );
        await edge.ControlsAsync();
        await edge.StoresMoreAsync();
    }

    public async Task An_upgrade_restarts_the_edge_and_keeps_its_site_and_records()
    {
        JournalRecord[] before = await edge.RecordsAsync();
        string releaseId = await edge.UnitAsync("MainPID");

        await guest.RunAsync("apt-get install -y /mnt/present/tankedge-{edge,tools}_*.deb");

        await AssertHealthyAsync();
        Assert.NotEqual(releaseId, await edge.UnitAsync("MainPID"));
        Assert.Equal("5min", await edge.UnitAsync("TimeoutStartUSec"));
        await AssertNeverFailedAsync();
        Assert.Equal(Site, await guest.RunAsync($"cat {SitePath}"));
        Assert.Equal("installed", await guest.RunAsync("dpkg-query -Wf '${db:Status-Status}' libgpiod2"));
        Assert.Matches(
            @"^\d{5,6} \d{5,6}$",
            await guest.RunAsync("dpkg-query -Wf '${Installed-Size} ' tankedge-edge tankedge-tools")
        );
        await edge.ControlsAsync();
        await AssertKeptAsync(before);
    }

    public async Task Status_and_probe_work_beside_a_running_edge()
    {
        Assert.Contains("P1 is running.", await guest.RunAsync("tankedge status"), StringComparison.Ordinal);
        await BeginAsync("probe", $"tankedge probe {SitePath} --json");
        AssertProbed(await OutputOfAsync("probe"));
        await edge.ControlsAsync();
    }

    public async Task Start_status_and_probe_wait_for_the_first_cycle()
    {
        await guest.RunAsync("systemctl stop tankedge-edge");
        Assert.False(station.IsPumping);

        // The first cycle comes after the safe outputs, whose reply the station holds back.
        TaskCompletionSource answering = new(TaskCreationOptions.RunContinuationsAsynchronously);
        station.Answering = answering.Task;
        int requests = station.Requests;
        await BeginAsync("start", "systemctl start tankedge-edge && busybox wget -qO- http://127.0.0.1:9480/health");
        await station.RequestAfterAsync(requests);
        await BeginAsync("status", $"tankedge status {SitePath}");
        await BeginAsync("probe", $"tankedge probe {SitePath} --json");
        foreach (string job in (string[])["status", "probe"])
            await guest.RunAsync($"grep -m 1 ^Waiting <(tail -f --pid $(cat /run/{job}.id) /run/{job}.errors)");

        Assert.Equal("activating", await edge.UnitAsync("ActiveState"));
        answering.SetResult();

        Assert.Equal("ok", await OutputOfAsync("start"));
        Assert.Contains("P1 is running.", await OutputOfAsync("status"), StringComparison.Ordinal);
        AssertProbed(await OutputOfAsync("probe"));
        await edge.ControlsAsync();
        await AssertNeverFailedAsync();
    }

    public async Task The_watchdog_restarts_a_hung_edge()
    {
        string hungId = await edge.UnitAsync("MainPID");
        await guest.RunAsync($"kill -STOP {hungId}");
        await guest.RunAsync(
            "grep -m 1 'Watchdog timeout' <(journalctl --boot --follow --no-tail --unit tankedge-edge)"
        );
        await guest.RunAsync($"tail -f --pid {hungId} /dev/null");
        await edge.ControlsAsync();
        Assert.NotEqual(hungId, await edge.UnitAsync("MainPID"));
        Assert.Equal("1", await edge.UnitAsync("NRestarts"));
    }

    public async Task The_edge_controls_after_a_boot()
    {
        JournalRecord[] before = await edge.RecordsAsync();
        await guest.RebootAsync();
        await edge.ControlsAsync();
        Assert.Equal("running", await guest.RunAsync("systemctl is-system-running --wait"));
        await AssertNeverFailedAsync();
        await AssertKeptAsync(before);
    }

    public async Task A_power_cut_loses_no_stored_record()
    {
        await edge.StoresMoreAsync();
        JournalRecord[] before = await edge.RecordsAsync();
        long reported = await edge.StoresMoreAsync();
        guest.CutPower();

        await guest.BootAsync();
        await edge.ControlsAsync();
        await AssertNeverFailedAsync();
        JournalRecord[] after = await AssertKeptAsync(before);

        // A lost record's number would be given out again, but under the epoch of the new start.
        Assert.Equal(before[^1].Epoch, after[reported - 1].Epoch);
        guest.Note($"All {reported} records that had been reported as stored are there.");
    }

    public async Task Removal_stops_the_pump_and_keeps_the_site_and_records()
    {
        JournalRecord[] before = await edge.RecordsAsync();
        await guest.RunAsync("apt-get purge -y tankedge-edge");
        Assert.False(station.IsPumping);
        Assert.Equal("inactive", await edge.UnitAsync("ActiveState"));
        Assert.Equal("not-found", await edge.UnitAsync("LoadState"));
        Assert.Equal(Site, await guest.RunAsync($"cat {SitePath}"));
        Assert.Equal(before, (await edge.RecordsAsync()).Take(before.Length));
    }

    private static void AssertProbed(string json) =>
        Assert.Equal(2.5, (double)JsonNode.Parse(json)!["inputs"]!["level"]!["value"]!, precision: 3);

    private async Task AssertHealthyAsync() =>
        Assert.Equal("ok", await guest.RunAsync("busybox wget -qO- http://127.0.0.1:9480/health"));

    // Since systemd starts a failed edge again, only its log tells of the failure.
    private async Task AssertNeverFailedAsync() =>
        Assert.DoesNotContain(
            "Failed with result",
            await guest.RunAsync("journalctl --boot --unit tankedge-edge"),
            StringComparison.Ordinal
        );

    private async Task<JournalRecord[]> AssertKeptAsync(JournalRecord[] before)
    {
        await edge.StoresMoreAsync();
        JournalRecord[] after = await edge.RecordsAsync();
        Assert.Equal(before, after.Take(before.Length));
        Assert.NotEqual(before[^1].Epoch, after[^1].Epoch);
        return after;
    }

    private Task<string> BeginAsync(string job, string command) =>
        guest.RunAsync(
            $"""
            : >/run/{job}.errors
            (set +e; {command}; echo $? >/run/{job}.status) >/run/{job}.output 2>/run/{job}.errors &
            echo $! >/run/{job}.id
            """
        );

    // Waits for a job, which must succeed.
    private Task<string> OutputOfAsync(string job) =>
        guest.RunAsync(
            $"""
            tail -f --pid $(cat /run/{job}.id) /dev/null
            cat /run/{job}.output
            [ $(cat /run/{job}.status) = 0 ] || (cat /run/{job}.errors; exit 1)
            """
        );
}
