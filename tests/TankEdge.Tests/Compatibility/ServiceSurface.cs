using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using Google.Protobuf;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.Compatibility;

/// <summary>What an edge and its coordinator offer over HTTP and MQTT, each running as its own executable.</summary>
internal sealed partial class ServiceSurface(HttpClient http)
{
    private const string AlarmFolder = "Alarms/";
    private const string LevelRegister = "{device: plc, holding: 0, factor: 0.001, frozenAfterS: 0, staleAfterS: 60}";

    // The tank spills over its weir and has every probe, so that each figure has a value and an alarm is raised.
    private const string SiteKeys = """
        prediction: {everyS: 10}
        alarms: {highLevelM: 3, delays: {high-level: {onS: 0}}}
        """;

    private static readonly string[] MoreInputs =
    [
        "outflow",
        "ammonium",
        "cod",
        "riverFlow",
        "riverOxygen",
        "reactorOxygen",
        "reactorAmmonium",
        "reactorNitrate",
        "reactorSolids",
        "effluentSolids",
        "reactorTemperature",
    ];

    private readonly Surface surface = new();

    public static async Task<Surface> ReadAsync()
    {
        int brokerPort = Peers.FreePort();
        string broker = $"127.0.0.1:{brokerPort}";
        Uri status = new($"http://127.0.0.1:{Peers.FreePort()}");
        Uri console = new($"https://127.0.0.1:{Peers.FreePort()}");
        string link = $"link: {{broker: '{broker}', network: small, reportEveryS: 1}}";
        using RunningEdge edge = new($"{SiteKeys}\n{link}");
        string inputs = string.Concat(MoreInputs.Select(name => $"{name}: {LevelRegister}, "));
        string site = edge.Text.Replace("inputs: {", $"inputs: {{{inputs}");
        File.WriteAllText(edge.SitePath, site.Replace("tank: {", "tank: {weir: {lengthM: 2}, "));
        edge.SetLevel(4.1);
        using HttpClient http = ClientForExpiringCertificate(edge.Folder);
        string network = edge.Folder.Write(
            "network.yaml",
            $$$"""
            kind: network
            version: 1
            id: small
            tanks:
              P1: {drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
            control: {strategy: none}
            broker: {listen: "{{{broker}}}"}
            status: {listen: "{{{status.Authority}}}"}
            console: {listen: "{{{console.Authority}}}", certificateFile: console.pem, keyFile: console.key}
            """
        );

        using ChildProcess coordinator = Tool.Start("tankedge-coordinator", network);
        await coordinator.LineWithAsync(console.Authority);
        using Eavesdropper wire = await Eavesdropper.ConnectAsync(brokerPort);
        using ChildProcess process = Tool.Start("tankedge-edge", edge.SitePath, "--accelerate", "20");
        await process.LineWithAsync("P1");

        ServiceSurface services = new(http);
        services.AddBirth(await wire.NextAsync("spBv1.0/small/NBIRTH/P1"));
        await services.AddConsoleAsync(console);
        await services.AddStatusAsync("edge", edge.Http.BaseAddress!, edge, ["/", "/health"]);
        await services.AddStatusAsync("coordinator", status, edge, ["/health"]);
        await services.AddProbesAsync(edge);
        await services.AddWatchAsync(broker);
        return services.surface;
    }

    /// <summary>Writes a certificate that ends tomorrow, and returns a client that trusts no other.</summary>
    private static HttpClient ClientForExpiringCertificate(ScratchFolder folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        folder.Write("console.pem", certificate.ExportCertificatePem());
        folder.Write("console.key", key.ExportPkcs8PrivateKeyPem());
        string thumbprint = certificate.Thumbprint;
        return new HttpClient(
            new HttpClientHandler
            {
                ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown?.Thumbprint == thumbprint,
            }
        );
    }

    // A birth declares the metrics of the commands too. The field numbers are those of Sparkplug B's payload.
    private void AddBirth(byte[] payload)
    {
        foreach (ByteString metric in Fields(payload, number: 2, input => input.ReadBytes()))
        {
            string name = Fields(metric.ToByteArray(), number: 1, input => input.ReadString()).Single();
            uint type = Fields(metric.ToByteArray(), number: 4, input => input.ReadUInt32()).Single();
            surface.Add(Surface.Sparkplug, $"{name}: {TypeName(type)}");
            if (name.StartsWith(AlarmFolder, StringComparison.Ordinal))
                surface.Add(Surface.Alarms, $"edge {name[AlarmFolder.Length..]}");
        }
    }

    private static IEnumerable<T> Fields<T>(byte[] message, int number, Func<CodedInputStream, T> read)
    {
        using CodedInputStream input = new(message);
        for (uint tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
                yield return read(input);
            else
                input.SkipLastField();
        }
    }

    private static string TypeName(uint type) =>
        type switch
        {
            4 => "Int64",
            10 => "Double",
            11 => "Boolean",
            12 => "String",
            17 => "Bytes",
            31 => "DoubleArray",
            _ => $"type {type}",
        };

    private async Task AddConsoleAsync(Uri console)
    {
        JsonElement api = JsonElement.Parse(await GetAsync("console", console, "/api/openapi.json"));
        foreach (JsonProperty path in Surface.Members(api, "paths"))
        {
            foreach (JsonProperty method in path.Value.EnumerateObject())
                AddOperation($"console {method.Name.ToUpperInvariant()} {path.Name}", method.Value, api);
        }

        await GetAsync("console", console, "/");
        surface.AddColumns("/api/spills.csv", await GetAsync("console", console, "/api/spills.csv"));
    }

    private void AddOperation(string route, JsonElement operation, JsonElement api)
    {
        surface.Add(Surface.Routes, route);
        foreach (JsonElement parameter in Surface.Values(operation, "parameters"))
        {
            string name = $"{route} {parameter.GetProperty("in")} {parameter.GetProperty("name")}";
            surface.AddSchema(Surface.Routes, name, parameter.GetProperty("schema"), api, isInput: true);
            if (!Surface.Values(parameter, "required").Any(required => required.GetBoolean()))
                surface.Add(Surface.Routes, $"{name} is optional");
        }

        void AddBody(string name, JsonElement body, bool isInput)
        {
            foreach (JsonProperty content in Surface.Members(body, "content"))
            {
                surface.Add(Surface.Routes, $"{name} {content.Name}");
                foreach (JsonElement schema in Surface.Values(content.Value, "schema"))
                    surface.AddSchema(Surface.Routes, $"{name} $", schema, api, isInput);
            }
        }

        foreach (JsonElement request in Surface.Values(operation, "requestBody"))
            AddBody($"{route} takes", request, isInput: true);
        foreach (JsonProperty response in Surface.Members(operation, "responses"))
        {
            // All refusals share one body, which is listed once.
            string name = $"{route} gives {response.Name}";
            surface.Add(Surface.Routes, name);
            AddBody(response.Name.StartsWith('2') ? name : "console refusal", response.Value, isInput: false);
        }
    }

    private async Task AddStatusAsync(string service, Uri address, RunningEdge edge, string[] otherRoutes)
    {
        using CancellationTokenSource patience = Patience.Start();
        string status = await GetAsync(service, address, "/status");
        while (Unsettled().IsMatch(status))
        {
            Assert.False(patience.IsCancellationRequested, $"The {service} still lacks a figure: {status}");
            await edge.RequestsAsync(1);
            status = await GetAsync(service, address, "/status");
        }

        surface.AddFields(Surface.Status, service, status);
        ToolResult shown = await Tool.RunAsync("status", $"{address}", "--json");
        surface.AddFields(Surface.Json, $"status {service}", shown.Output);
        foreach (string route in otherRoutes)
            await GetAsync(service, address, route);
        foreach (Match sample in Sample().Matches(await GetAsync(service, address, "/metrics")))
        {
            IEnumerable<string> labels = sample.Groups["label"].Captures.Select(label => label.Value).Order();
            string metric = $"{service} {sample.Groups["name"]}";
            surface.Add(Surface.Prometheus, metric);
            foreach (string label in labels)
                surface.Add(Surface.Prometheus, $"{metric} label {label}");
            if (Mode().Match(sample.Value) is { Success: true } mode)
                surface.Add(Surface.Prometheus, $"{metric} label mode = {mode}");
        }

        if (service == "coordinator")
        {
            foreach (JsonElement trouble in Surface.Values(JsonElement.Parse(status), "troubles"))
                surface.Add(Surface.Alarms, $"coordinator {$"{trouble}".Split(':')[0]}");
        }
    }

    private async Task AddProbesAsync(RunningEdge edge)
    {
        ToolResult site = await Tool.RunAsync("probe", edge.SitePath, "--json");
        surface.AddFields(Surface.Json, "probe SITE", site.Json.ToString());
        ToolResult point = await Tool.RunAsync("probe", Device().Match(edge.Text).Value, "--holding", "0", "--json");
        surface.AddFields(Surface.Json, "probe", point.Json.ToString());
    }

    // Any message may come first, so only the fields that all of them share are held.
    private async Task AddWatchAsync(string broker)
    {
        ToolResult watch = await Tool.RunAsync("watch", "--broker", broker, "--count", "1", "--json-lines").Patiently();
        foreach (JsonProperty field in watch.Json.EnumerateObject())
            surface.Add(Surface.Json, $"watch $.{field.Name}");
    }

    private async Task<string> GetAsync(string service, Uri address, string route)
    {
        using HttpResponseMessage response = await http.GetAsync(new Uri(address, route)).Patiently();
        Assert.True(response.IsSuccessStatusCode, $"The {service} answers GET {route} with {response.StatusCode}.");
        surface.Add(Surface.Routes, $"{service} GET {route}");
        return await response.Content.ReadAsStringAsync().Patiently();
    }

    // Figures that are yet to come. A field that is gone does not match, and is then reported as missing.
    [GeneratedRegex(
        """
            "(levelM|inflowLps|outflowLps|opening|timeToOverflowS)":null|"(tanks|alarms|probes)":\{\}|"linked":false
            """
    )]
    private static partial Regex Unsettled();

    [GeneratedRegex("""^(?<name>\w+)(\{((?<label>\w+)="[^"]*",?)*\})?""", RegexOptions.Multiline)]
    private static partial Regex Sample();

    [GeneratedRegex("""(?<=mode=")[^"]+""")]
    private static partial Regex Mode();

    [GeneratedRegex(@"tcp://127\.0\.0\.1:\d+")]
    private static partial Regex Device();
}
