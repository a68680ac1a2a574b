using System.Text.Json;
using TankEdge.Core.Problems;
using TankEdge.Link.Security;
using TankEdge.Storage.History;
using TankEdge.Storage.Journal;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.Coordinator.Hosting;

/// <summary>The coordinator and an edge as processes, through a utility's mistakes and with its SCADA.</summary>
[Trait("Category", "Slow")]
public sealed class CoordinatorServiceTests
{
    [Fact]
    public async Task A_changed_network_file_is_applied_without_losing_a_link_or_refused_while_the_old_one_runs()
    {
        using RunningCoordinator coordinator = new();
        using RunningEdge edge = coordinator.Edge();
        coordinator.Folder.Write("network.yaml", coordinator.Text.Replace("P1:", "P7:", StringComparison.Ordinal));
        using ChildProcess service = await coordinator.StartAsync();
        using ChildProcess box = edge.Start();
        await service.LineWithAsync("unknown-id: The network file lacks P1.");

        Task ChangeAsync(string from, string to, string outcome)
        {
            coordinator.Folder.Write("network.yaml", coordinator.Text.Replace(from, to, StringComparison.Ordinal));
            return service.LineWithAsync(outcome);
        }

        await ChangeAsync("depthM: 4", "depthM: 5", "P1 (depthM is '4' at the site, and 5 in the network file)");
        await box.LineWithAsync("P1 is coordinated");
        await ChangeAsync("depthM: 4", "depthM: deep", "network-refused");
        await ChangeAsync("folder: history", "folder: other", "A change of history cannot be applied");
        await ChangeAsync("tanks:", $"tanks:\n  P0: {{ {RunningCoordinator.Station} }}", "was applied");
        await coordinator.StatusAsync(edge, status =>
            status.GetProperty("tanks").TryGetProperty("P0", out _)
            && status.GetProperty("troubles").GetArrayLength() == 0
        );
        await coordinator.ApiAsync(edge, "network", network => network.GetProperty("nodes").GetArrayLength() == 2);
        Assert.Equal("0", File.ReadAllText(Path.Combine(edge.JournalFolder, "bdseq")));
    }

    [Fact]
    public async Task A_backup_of_the_running_history_is_put_back_and_refilled_from_the_edge()
    {
        using RunningCoordinator coordinator = new();
        using RunningEdge edge = coordinator.Edge();
        string backup = coordinator.Folder.PathTo("backup");
        ChildProcess service = await coordinator.StartAsync();
        using ChildProcess box = edge.Start();
        long confirmed;
        using (service)
        {
            await box.LineWithAsync("P1 is coordinated");
            confirmed = await ConfirmedBeyondAsync(edge, 5);
            Assert.Equal(0, (await Tool.RunAsync("backup", coordinator.NetworkPath, "--out", backup)).Status);
            Assert.Equal(Numbers(confirmed), NumbersIn(backup).Take((int)confirmed));
            confirmed = await ConfirmedBeyondAsync(
                edge,
                (await edge.StatusAsync()).GetProperty("recordsStored").GetInt64() + 5
            );
        }

        Directory.Delete(coordinator.HistoryFolder, recursive: true);
        Directory.Move(backup, coordinator.HistoryFolder);
        using (service = await coordinator.StartAsync())
        {
            await service.LineWithAsync("history-gap: The history lacks records of P1.");
            await coordinator.StatusAsync(edge, status => status.GetProperty("troubles").GetArrayLength() == 0);
            await coordinator.ApiAsync(edge, "audit", audit =>
                audit.ToString().Contains("history-gap", StringComparison.Ordinal)
            );
        }

        Assert.Equal(Numbers(confirmed), NumbersIn(coordinator.HistoryFolder).Take((int)confirmed));
        string copy = edge.Folder.PathTo("copy");
        Assert.Equal(0, (await Tool.RunAsync("backup", edge.SitePath, "--out", copy)).Status);
        Assert.Equal(
            Numbers(confirmed),
            new JournalReader(copy, new ProblemList()).Records().Select(one => one.Number).Take((int)confirmed)
        );
        Assert.Contains(
            "something here already",
            (await Tool.RunAsync("backup", edge.SitePath, "--out", copy)).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_SCADA_that_connects_late_names_every_value_and_commands_by_single_writes_if_allowed()
    {
        using RunningCoordinator coordinator = new(", usersFile: users, watchers: historian, commanders: scada");
        foreach (string user in (string[])["P1", "historian", "scada"])
            PasswordFile.Set(coordinator.Folder.PathTo("users"), user, "secret");
        using RunningEdge edge = coordinator.Edge(", scada: commands, passwordFile: password");
        edge.Folder.Write("password", "secret");
        using ChildProcess service = await coordinator.StartAsync();
        using ChildProcess box = edge.Start();
        await box.LineWithAsync("P1 is coordinated");
        ChildProcess Host(string user, params string[] writes) =>
            PeerPrograms.NodeScript(
                "scada-host.js",
                [$"{coordinator.BrokerPort}", user, "secret", "valley", "P1", .. writes]
            );

        using (ChildProcess watcher = Host("historian", "Manual/DurationS=0"))
        {
            await watcher.LineWithAsync("born");
            Dictionary<string, JsonElement> metrics = watcher
                .Output.Split('\n')
                .Where(line => line.StartsWith('{'))
                .Select(line => JsonSerializer.Deserialize<JsonElement>(line))
                .ToDictionary(metric => metric.GetProperty("name").GetString()!);
            Assert.Equal(
                """{"name":"Tank/LevelM","type":"Double","value":2.5,"unit":"m","high":4}""",
                metrics["Tank/LevelM"].ToString()
            );
            Assert.Equal(50, metrics["Tank/OutflowLps"].GetProperty("high").GetDouble());

            // This library has no name for the array types of Sparkplug 3.0.
            Assert.DoesNotContain(metrics.Values, metric =>
                (!metric.TryGetProperty("type", out JsonElement type) || type.GetString() == "Double")
                && !metric.TryGetProperty("unit", out _)
            );
            await coordinator.StatusAsync(edge, status => status.GetProperty("brokerRefusals").GetInt32() == 1);
        }

        using ChildProcess scada = Host(
            "scada",
            "Tank/LevelM=1",
            "Command/Operator=night shift",
            "Manual/SetPoint=0",
            "Manual/DurationS=600"
        );
        await scada.LineWithAsync("'Tank/LevelM' cannot be written");
        await scada.LineWithAsync("Waiting for Manual/DurationS");
        await scada.LineWithAsync("Control/Mode: manual");
        await edge.PumpAsync(false);
        await coordinator.ApiAsync(edge, "audit", audit =>
            audit.ToString().Contains("scada:night shift", StringComparison.Ordinal)
        );
    }

    internal static string? ModeIn(JsonElement status) =>
        status.GetProperty("tanks").GetProperty("P1").GetProperty("mode").GetString();

    internal static async Task<long> ConfirmedBeyondAsync(RunningEdge edge, long number) =>
        (await edge.StatusAsync(status => status.GetProperty("recordsConfirmed").GetInt64() > number))
            .GetProperty("recordsConfirmed")
            .GetInt64();

    internal static IEnumerable<long> Numbers(long last) =>
        Enumerable.Range(1, (int)last).Select(number => (long)number);

    internal static IEnumerable<long> NumbersIn(string history)
    {
        HistoryReader reader = new(history, "P1", new ProblemList());
        return reader
            .Samples(DateTime.MinValue, DateTime.MaxValue)
            .Concat(reader.Events(DateTime.MinValue, DateTime.MaxValue))
            .Select(entry => entry.Record.Number)
            .Order();
    }
}
