using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using TankEdge.Core.Problems;
using TankEdge.Core.Records;
using TankEdge.Hosting;
using TankEdge.Storage.Journal;

namespace TankEdge.Tests.Edge.Hosting;

/// <summary>The edge as a process, through what can happen to one.</summary>
public sealed class EdgeServiceTests
{
    private static readonly string EdgeDll = Path.Combine(AppContext.BaseDirectory, "tankedge-edge.dll");

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_signal_with_the_pump_on_stops_the_pump_and_the_recorded_run_replays(string signal)
    {
        using RunningEdge edge = new();

        // A signal that the test runner ignores, as it does HUP under nohup, would be ignored by its children too.
        using ChildProcess process = OperatingSystem.IsLinux()
            ? new("env", $"--default-signal={signal}", "dotnet", EdgeDll, edge.SitePath)
            : edge.Start();
        await edge.PumpAsync(true);
        await edge.RequestsAsync(20);
        await process.SignalAsync(signal);
        Assert.Equal((0, false), (await process.ExitAsync(), edge.IsPumping));
        Assert.Equal(0, (await Tool.RunAsync("replay", edge.SitePath, "--json"))["differingCycles"]);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public Task Killed_at_random_moments_it_loses_no_record_that_it_reported_stored() => KillAsync(times: 8);

    [Fact]
    [Trait("Category", "Acceptance")]
    public Task Killed_a_hundred_times_it_loses_no_record_that_it_reported_stored() => KillAsync(times: 100);

    [Fact]
    public async Task On_a_full_disk_it_controls_on_raises_an_alarm_and_stores_everything_once_there_is_room()
    {
        using RunningEdge edge = new();
        using ChildProcess process = await StartOnTmpfsAsync(edge, "16m");
        await edge.PumpAsync(true);
        await edge.StatusAsync(status => status.GetProperty("recordsStored").GetInt64() > 10);
        string inside = $"/proc/{process.Id}/root{edge.Folder.PathTo("data")}";
        using (
            ChildProcess filler = new("sh", "-c", "while :; do cat /dev/zero >>\"$0/filler\" 2>/dev/null; done", inside)
        )
        {
            await process.LineWithAsync("Alarm journal-failing is unacknowledged");
            edge.SetLevel(0.5);
            await edge.PumpAsync(false);

            // Not every cycle is sampled, so the level must stay for a few.
            long stoppedAt = (await edge.StatusAsync()).GetProperty("cycles").GetInt64();
            await edge.StatusAsync(status => status.GetProperty("cycles").GetInt64() > stoppedAt + 5);
            edge.SetLevel(3);
            await edge.PumpAsync(true);
        }

        long cycles = (await edge.StatusAsync()).GetProperty("cycles").GetInt64();
        File.Delete($"{inside}/filler");
        await edge.StatusAsync(status => status.GetProperty("recordsStored").GetInt64() > cycles + 20);
        JournalRecord[] records = [.. new JournalReader($"{inside}/P1", new ProblemList()).Records()];
        Assert.Equal(Enumerable.Range(1, records.Length), records.Select(record => (int)record.Number));
        Assert.Contains(records, record => record.LevelM == 0.5);
        JournalRecord[] samples = [.. records.Where(record => record.Kind == RecordKind.Sample)];
        Assert.Equal(samples[^1].UptimeS, samples.Sum(sample => sample.DurationS ?? 0), 1e-6);
    }

    [Fact]
    public async Task On_a_disk_smaller_than_its_quota_it_makes_room_by_deleting_its_oldest_files()
    {
        using RunningEdge edge = new("journal: {sampleEveryS: 0.05, batchS: 5, quotaMiB: 4}");
        using ChildProcess process = await StartOnTmpfsAsync(edge, "2500k", "--accelerate", "100");
        await process.LineWithAsync("The journal cannot be written");
        await process.LineWithAsync("The journal is being written again");
        Assert.False(File.Exists($"/proc/{process.Id}/root{edge.JournalFolder}/journal-000000000001.db"));
    }

    [Fact]
    public async Task A_changed_site_file_is_applied_without_a_bump_or_refused_while_the_old_one_runs_on()
    {
        using RunningEdge edge = new();
        using ChildProcess process = edge.Start();
        await edge.PumpAsync(true);
        async Task ChangeAsync(string from, string to, string outcome)
        {
            edge.Folder.Write("site.yaml", edge.Text.Replace(from, to, StringComparison.Ordinal));
            await process.LineWithAsync(outcome);
        }

        await ChangeAsync("stopLevelM: 1", "stopLevelM: 5", "Alarm settings-refused is unacknowledged");
        await ChangeAsync("coil: 0", "coil: 1", "A change of the wiring cannot be applied");

        // The level of 2.5 m now lies between stop and start: only a controller that remembers keeps pumping.
        await ChangeAsync("startLevelM: 2, stopLevelM: 1", "startLevelM: 3.5, stopLevelM: 2.2", "was applied");
        await edge.RequestsAsync(5);
        Assert.Equal(
            (true, 1),
            (
                edge.IsPumping,
                (await edge.StatusAsync()).GetProperty("tanks").GetProperty("P1").GetProperty("pumpStarts").GetInt32()
            )
        );
        edge.SetLevel(2.1);
        await edge.PumpAsync(false);
    }

    [Fact]
    public async Task A_second_edge_on_the_same_site_is_refused_before_it_touches_an_output()
    {
        using RunningEdge edge = new();
        using ChildProcess first = edge.Start();
        await edge.PumpAsync(true);
        using ChildProcess second = edge.Start();
        Assert.Equal((2, true), (await second.ExitAsync(), edge.IsPumping));
        Assert.Contains("Another TankEdge process uses this folder", second.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Systemd_hears_that_it_is_ready_and_is_fed_by_the_cycles()
    {
        using RunningEdge edge = new();
        using Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(edge.Folder.PathTo("notify")));
        using ChildProcess process = new(
            new ProcessStartInfo("dotnet", [EdgeDll, edge.SitePath])
            {
                Environment = { ["NOTIFY_SOCKET"] = edge.Folder.PathTo("notify") },
            }
        );
        byte[] buffer = new byte[256];
        List<string> heard = [];
        while (heard.Count < 5)
        {
            heard.Add(
                Encoding.ASCII.GetString(buffer, 0, await systemd.ReceiveAsync(buffer, Stop).AsTask().Patiently())
            );
        }

        Assert.Equal(["READY=1", "WATCHDOG=1"], heard.Distinct().Order());
    }

    [Fact]
    public async Task Before_its_first_cycle_it_is_not_ready_and_status_and_probe_wait_for_it()
    {
        using RunningEdge edge = new();
        TaskCompletionSource answering = new(TaskCreationOptions.RunContinuationsAsynchronously);
        edge.Answering = answering.Task;
        using Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(edge.Folder.PathTo("notify")));

        // The second variable makes the generic host take this process for systemd, and so want to announce it too.
        using ChildProcess process = new(
            new ProcessStartInfo("sh", ["-c", "SYSTEMD_EXEC_PID=$$ exec dotnet \"$@\"", "sh", EdgeDll, edge.SitePath])
            {
                Environment = { ["NOTIFY_SOCKET"] = edge.Folder.PathTo("notify") },
            }
        );
        await edge.Asked.Patiently();
        Task<ToolResult> status = Tool.RunAsync("status", edge.SitePath);
        Task<ToolResult> probe = Tool.RunAsync("probe", edge.SitePath, "--json");
        Assert.Equal(0, systemd.Available);

        answering.SetResult();
        byte[] buffer = new byte[256];
        int length = await systemd.ReceiveAsync(buffer, Stop).AsTask().Patiently();
        Assert.Equal("READY=1", Encoding.ASCII.GetString(buffer, 0, length));
        Assert.Contains("P1 is running", (await status.Patiently()).Output, StringComparison.Ordinal);
        Assert.Equal(2.5, (await probe.Patiently())["inputs.level.value"]);
        Assert.Equal(1, edge.Connections);
    }

    [Fact]
    public async Task A_failure_of_the_work_gives_status_1() =>
        Assert.Equal(
            1,
            await ServiceHost.RunAsync("test", new ProblemList(), _ =>
                throw new InvalidOperationException("A planted failure.")
            )
        );

    [Fact]
    public async Task Status_health_metrics_and_probe_show_the_running_site()
    {
        using RunningEdge edge = new();
        using ChildProcess process = edge.Start();
        await edge.PumpAsync(true);
        await edge.RequestsAsync(2);
        Assert.Matches(@"P1 +autonomous +down +2\.50", (await Tool.RunAsync("status", edge.SitePath)).Output);
        Assert.Equal("ok\n", await edge.Http.GetStringAsync(new Uri("/health", UriKind.Relative), Stop));
        Assert.Contains(
            "tankedge_tank_level_meters{tank=\"P1\"} 2.5\n",
            await edge.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative), Stop),
            StringComparison.Ordinal
        );
        HtmlPage page = new(await edge.Http.GetStringAsync(new Uri("/", UriKind.Relative), Stop));
        Assert.Equal(("2.50 m of 4.00 m", "none set up"), (page.Row("Level")[1], page.Row("Link")[1]));
        ToolResult probed = await Tool.RunAsync("probe", edge.SitePath, "--json");
        Assert.Equal((2500, 2.5), (probed["inputs.level.raw"], probed["inputs.level.value"]));
        process.Kill();
        Assert.Equal(1, (await Tool.RunAsync("status", edge.SitePath)).Status);
    }

    [Fact]
    public async Task With_a_token_file_the_pages_need_the_token()
    {
        using RunningEdge edge = new();
        edge.Folder.Write("token", "sesame\n");
        edge.Folder.Write(
            "site.yaml",
            edge.Text.Replace("status: {", "status: {tokenFile: token, ", StringComparison.Ordinal)
        );
        using ChildProcess process = edge.Start();
        await process.LineWithAsync("P1 is autonomous");
        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await edge.Http.GetAsync(new Uri("/status", UriKind.Relative), Stop)).StatusCode
        );
        Assert.Equal(0, (await Tool.RunAsync("status", edge.SitePath)).Status);
    }

    private static async Task<ChildProcess> StartOnTmpfsAsync(RunningEdge edge, string size, params string[] arguments)
    {
        using (ChildProcess probe = new(Peers.Program("unshare", "util-linux"), "-rm", "true"))
            Peers.Require(await probe.ExitAsync() == 0, "This user may not mount a tmpfs in a namespace of its own.");
        string data = Directory.CreateDirectory(edge.Folder.PathTo("data")).FullName;
        return new ChildProcess(
            "unshare",
            [
                "-rm",
                "sh",
                "-c",
                $"mount -t tmpfs -o size={size} none \"$0\" && exec dotnet \"$@\"",
                data,
                EdgeDll,
                edge.SitePath,
                .. arguments,
            ]
        );
    }

    private static async Task KillAsync(int times)
    {
        using RunningEdge edge = new();
        Random random = new(1);
        for (int kill = 0; kill < times; kill++)
        {
            using ChildProcess process = edge.Start();
            await process.LineWithAsync("P1 is ");
            await edge.RequestsAsync(random.Next(1, 12));

            // Each look at the status takes a fraction of a millisecond, which spreads the kills over a cycle.
            JsonElement status = await edge.StatusAsync();
            for (int look = random.Next(100); look > 0; look--)
                status = await edge.StatusAsync();
            process.Kill();

            ProblemList problems = new();
            long[] numbers =
            [
                .. new JournalReader(edge.JournalFolder, problems).Records().Select(record => record.Number),
            ];
            Assert.Equal(Enumerable.Range(1, numbers.Length).Select(number => (long)number), numbers);
            Assert.InRange(status.GetProperty("recordsStored").GetInt64(), 0, numbers.Length);
            Assert.Equal((0, 0), (problems.All.Count, Directory.GetFiles(edge.JournalFolder, "*.damaged").Length));
        }

        Assert.InRange(
            new JournalReader(edge.JournalFolder, new ProblemList()).Records().Count(),
            times * 3,
            int.MaxValue
        );
    }
}
