using System.Collections.Concurrent;
using System.Text.Json;
using TankEdge.FieldIo.Modbus;
using TankEdge.Rig;

namespace TankEdge.Tests.Edge.Hosting;

/// <summary>The edge's executable at a one-pump station on a Modbus device that the test controls.</summary>
internal sealed class RunningEdge : IDisposable
{
    private static readonly ModbusPoint Level = new(ModbusTable.Holding, 0);
    private static readonly ModbusPoint Pump = new(ModbusTable.Coil, 0);

    private readonly RegisterBank registers = new();
    private readonly ChangeSignal requests = new();
    private readonly ConcurrentDictionary<Stream, bool> connections = [];
    private readonly TaskCompletionSource asked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ScriptedDevice device;
    private readonly HttpClient http = new();

    public RunningEdge(string moreKeys = "journal: {sampleEveryS: 0.05, batchS: 0.1}")
    {
        registers.Set(Pump, 0);
        SetLevel(2.5);
        device = new ScriptedDevice(
            async (_, request, stream) =>
            {
                connections.TryAdd(stream, true);
                asked.TrySetResult();
                await Answering;
                await ScriptedDevice.ReplyAsync(stream, request, registers.Answer(request.Pdu));
                requests.Raise();
            }
        );
        http.BaseAddress = new Uri($"http://127.0.0.1:{Peers.FreePort()}");
        Text = $$$"""
            kind: site
            version: 1
            id: P1
            cycleS: 0.05
            tank: {depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}}
            pumps: {stages: [{startLevelM: 2, stopLevelM: 1}], dryRunLevelM: 0.3,
                    restMinS: 0, runMinS: 0, staggerS: 0, startsPerHourMax: 60}
            devices: {plc: {modbus: "{{{device.Line}}}", timeoutS: 60}}
            inputs: {level: {device: plc, holding: 0, factor: 0.001, rateMaxPerSecond: 1000,
                             filterS: 0, frozenAfterS: 0, staleAfterS: 60}}
            outputs: {pump1Run: {device: plc, coil: 0}}
            status: {listen: "{{{http.BaseAddress.Authority}}}"}
            {{{moreKeys}}}
            """;
        SitePath = Folder.Write("site.yaml", Text);
    }

    public ScratchFolder Folder { get; } = new();

    public string Text { get; }

    public string SitePath { get; }

    public string JournalFolder => Folder.PathTo("data/P1");

    public HttpClient Http => http;

    /// <summary>The device holds its replies back until this has ended.</summary>
    public Task Answering { get; set; } = Task.CompletedTask;

    /// <summary>Ends with the first request.</summary>
    public Task Asked => asked.Task;

    public int Connections => connections.Count;

    public bool IsPumping => registers.Get(Pump) == 1;

    public void SetLevel(double levelM) => registers.Set(Level, levelM * 1000);

    public ChildProcess Start() => Tool.Start("tankedge-edge", SitePath);

    public async Task PumpAsync(bool isOn) =>
        Assert.True(
            await requests.UntilAsync(() => IsPumping == isOn, Patience.Limit),
            $"The pump is not {(isOn ? "on" : "off")}."
        );

    /// <summary>Returns after the edge has made so many further requests.</summary>
    public async Task RequestsAsync(int count)
    {
        int target = device.Requests + count;
        Assert.True(
            await requests.UntilAsync(() => device.Requests >= target, Patience.Limit),
            "The edge has stopped cycling."
        );
    }

    public async Task<JsonElement> StatusAsync() =>
        JsonSerializer.Deserialize<JsonElement>(await http.GetStringAsync(new Uri("/status", UriKind.Relative)));

    /// <summary>Looks at the status after each cycle until it is as wanted.</summary>
    public async Task<JsonElement> StatusAsync(Func<JsonElement, bool> isWanted)
    {
        using CancellationTokenSource patience = Patience.Start();
        while (true)
        {
            await RequestsAsync(1);
            JsonElement status = await StatusAsync();
            if (isWanted(status))
                return status;
            Assert.False(patience.IsCancellationRequested, status.ToString());
        }
    }

    public void Dispose()
    {
        http.Dispose();
        device.Dispose();
        Folder.Dispose();
    }
}
