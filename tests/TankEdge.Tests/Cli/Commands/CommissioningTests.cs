using System.Net;
using System.Text.Json;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Link.Security;

namespace TankEdge.Tests.Cli.Commands;

public sealed class CommissioningTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("gravity-tank", "site")]
    [InlineData("pump-station", "site")]
    [InlineData("raspberry-pi", "site")]
    [InlineData("plant-inlet", "site")]
    [InlineData("network", "network")]
    public async Task Init_writes_a_file_that_check_accepts_and_overwrites_none(string example, string kind)
    {
        string path = folder.PathTo("new.yaml");
        Assert.Equal(0, (await Tool.RunAsync("init", path, "--example", example, "--id", "Mühle-3")).Status);
        Assert.Equal(kind, (await Tool.RunAsync("check", path, "--json")).Json.GetProperty("kind").GetString());
        Assert.Contains(
            "\nid: Mühle-3",
            await File.ReadAllTextAsync(path, TestContext.Current.CancellationToken),
            StringComparison.Ordinal
        );
        Assert.Equal(
            (true, 2),
            (File.Exists(folder.PathTo($"{kind}.schema.json")), (await Tool.RunAsync("init", path)).Status)
        );
    }

    [Theory]
    [InlineData("site")]
    [InlineData("network")]
    [InlineData("scenario")]
    public async Task The_shipped_schema_is_what_the_schema_command_prints(string kind) =>
        Assert.Equal(
            await File.ReadAllTextAsync(
                Repository.PathTo($"firmware-config/schemas/{kind}.schema.json"),
                TestContext.Current.CancellationToken
            ),
            (await Tool.RunAsync("schema", kind)).Output
        );

    [Fact]
    public async Task An_independent_validator_accepts_each_example_under_its_schema_and_refuses_a_slip()
    {
        const string Script = """
            import json, sys, jsonschema, yaml
            for path in sys.argv[2:]:
                settings = yaml.safe_load(open(path, encoding="utf-8"))
                schema = json.load(open(f"{sys.argv[1]}/{settings['kind']}.schema.json", encoding="utf-8"))
                print(len(list(jsonschema.Draft7Validator(schema).iter_errors(settings))), end="")
            """;
        Peers.Require(
            ((string[])["jsonschema", "yaml"]).All(module =>
                Directory.Exists($"/usr/lib/python3/dist-packages/{module}")
            ),
            "python3-jsonschema or python3-yaml is not installed."
        );
        string[] files =
        [
            .. ((string[])["firmware-config/examples", "hil/scenarios"]).SelectMany(name =>
                Directory.GetFiles(Repository.PathTo(name), "*.yaml")
            ),
        ];
        string slip = folder.Write("slip.yaml", Astlingen.Text.Replace("travelS", "travel", StringComparison.Ordinal));
        string gap = folder.Write("gap.yaml", Astlingen.Text.Replace("drainsTo: plant", "", StringComparison.Ordinal));
        using ChildProcess python = new(
            "/usr/bin/python3",
            ["-c", Script, Repository.PathTo("firmware-config/schemas"), .. files, slip, gap]
        );
        await python.ExitAsync();
        Assert.Equal(new string('0', files.Length) + "11", python.Output.Trim() + python.Errors);
    }

    [Fact]
    public async Task Probe_reads_a_float_from_pymodbus_and_explains_what_it_cannot_read()
    {
        int port = Peers.FreePort();
        using ChildProcess device = await PeerPrograms.PymodbusAsync("tcp", $"{port}", "hr:4=0x077A", "hr:5=0x429B");
        Task<ToolResult> ProbeAsync(string address) =>
            Tool.RunAsync(
                "probe",
                $"tcp://127.0.0.1:{port}",
                "--unit",
                "1",
                "--holding",
                address,
                "--type",
                "float32",
                "--word-order",
                "low-first",
                "--timeout",
                "60",
                "--json"
            );
        Assert.Equal(77.51, (await ProbeAsync("4"))["value"], 0.005);
        ToolResult absent = await ProbeAsync("5000");
        ToolResult reference = await ProbeAsync("40001");
        Assert.Equal((1, true), (absent.Status, absent.Errors.Contains("no such address", StringComparison.Ordinal)));
        Assert.Equal(
            (2, true),
            (reference.Status, reference.Errors.Contains("For the first give 0", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Watch_logs_in_with_a_new_password_and_decodes_the_traffic()
    {
        string users = folder.PathTo("users");
        string password = folder.Write("password", (await Tool.RunAsync("password", users, "scada")).Output);
        TopicRights rights = new("town", new HashSet<string>(), new HashSet<string> { "scada" });
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync(
            new IPEndPoint(IPAddress.Loopback, 0),
            new BrokerSecurity(new Credentials(), users, rights)
        );
        await using SparkplugHost host = new(new LinkSettings(broker.OwnAccess, "town"), [], new RecordingLog());
        ToolResult watched = await Tool.RunAsync(
                "watch",
                "--broker",
                $"127.0.0.1:{broker.Port}",
                "--user",
                "scada",
                "--password-file",
                password,
                "--count",
                "1",
                "--json-lines"
            )
            .Patiently();
        JsonElement message = watched.Json;
        Assert.Equal("spBv1.0/STATE/town-coordinator", message.GetProperty("topic").GetString());
        Assert.StartsWith(
            "{\"online\":true",
            message.GetProperty("metrics").GetProperty("state").GetString(),
            StringComparison.Ordinal
        );
    }
}
