using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Hosting.Scada;

namespace TankEdge.Tests.Hosting.Scada;

/// <summary>Settings files with a Modbus server.</summary>
internal static class ScadaFiles
{
    /// <summary>A shipped example, with the server that it has as a comment turned on.</summary>
    public static string Example(string name)
    {
        string[] parts = File.ReadAllText(Repository.PathTo($"firmware-config/examples/{name}"))
            .Split("# modbusServer:");
        return $"{parts[0]}modbusServer:{parts[1].Replace("\n# ", "\n")}";
    }

    public static ScadaSettings? Network(int port, params (string Id, int Number)[] tanks)
    {
        string Lines(Func<(string Id, int Number), string> line) => string.Join('\n', tanks.Select(line));
        string text = $$$"""
            kind: network
            version: 1
            id: net
            tanks:
            {{{Lines(tank =>
                $"  {tank.Id}: {{drainsTo: plant, depthM: 4, volumeM3: 90, outlet: {{openFlowLps: 9}} }}"
            )}}}
            modbusServer:
              listen: 127.0.0.1:{{{port}}}
              clients: {scada: {address: 127.0.0.1}}
              tanks:
            {{{Lines(tank => $"    {tank.Id}: {{number: {tank.Number}}}")}}}
            """;
        return NetworkFile.Read(SourceFile.FromText("network.yaml", text), new ProblemList()).ModbusServer;
    }
}
