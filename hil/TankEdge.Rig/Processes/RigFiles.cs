using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using TankEdge.CallOut.Settings;
using TankEdge.Control;
using TankEdge.Control.Strategies;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files;
using TankEdge.Files.Yaml;
using TankEdge.Hosting.Scada;
using TankEdge.Planning;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Scenarios;
using static TankEdge.Rig.Processes.TankKeys;

namespace TankEdge.Rig.Processes;

/// <summary>
/// Writes a scenario as the site files and the network file that its services would have in the field: the keys that
/// the user wrote, with the run's strategy and model error, wired to the rig and to nothing else.
/// </summary>
/// <param name="folder">Lies beside the journals' folders.</param>
internal sealed class RigFiles(RunSetup setup, string folder, RigBroker? broker, string? rulesFile)
{
    // What a point means, as against where it is wired.
    private static readonly string[] MeaningKeys =
    [
        "factor",
        "offset",
        "at4mA",
        "at20mA",
        "inverted",
        "staleAfterS",
        "min",
        "max",
        "rateMaxPerSecond",
        "filterS",
        "frozenAfterS",
        "tipsAtM",
        "rawAtZero",
        "rawAtFull",
        "fullMgL",
        "title",
        "unit",
        "contact",
        "alarm",
    ];

    private readonly Scenario believed = setup.AsBelieved;
    private readonly (YamlMap Network, IReadOnlyDictionary<string, YamlMap> Sites) written = setup
        .Scenario
        .KeysAsWritten
        ?? throw new ArgumentException("Expected a scenario that was read from a file.", nameof(setup));

    /// <summary>Returns the file's path, and the part of its text that wires it to the rig.</summary>
    public (string Path, string Wiring) WriteSite(Site site, IPEndPoint modbus, byte unit, bool isOutside)
    {
        JsonObject keys = Headed(SiteFile.Kind, site.Id, written.Sites[site.Id]);
        keys["tank"] = Describe([], site.Control.Tank);
        Set(keys, "gauge", site.Control.GaugeId);
        DescribeSurroundings(keys, site.Control.Estimation);
        keys["strategy"] = Names.Of(site.Control.Strategy);
        SaveText(
            keys,
            "rules",
            $"{site.Id}.site.rules",
            believed.Coordinator.Strategy == NetworkStrategy.None && site.Control.Strategy == LocalStrategy.Rules
                ? rulesFile
                : null
        );
        SaveText(keys, "fuzzy", $"{site.Id}.site.fcl", null);

        // On a busy machine a child would rather wait than take its sensors for dead.
        keys["devices"] = new JsonObject
        {
            ["rig"] = new JsonObject
            {
                ["modbus"] = $"tcp://{modbus}",
                ["unit"] = unit,
                ["timeoutS"] = isOutside ? 5 : 60,
            },
        };
        Wire(keys, site.Control);
        JsonObject? link = Link();
        link?["network"] = believed.Network.Id;
        link?["reportEveryS"] = site.Control.ReportEveryS;
        Set(keys, "link", link);
        Set(SectionOf(keys, "journal"), "folder", isOutside ? null : $"../{site.Id}");
        Set(keys, "status", isOutside ? null : FreeStatusPort());
        keys.Remove(ScadaSection.Key);
        return (
            Save($"{site.Id}.site.yaml", YamlWriter.Write(keys)),
            YamlWriter.Write(
                keys.Where(entry => entry.Key is "devices" or "inputs" or "outputs" or "outlets" or "points" or "link")
            )
        );
    }

    /// <summary>Returns the file's path.</summary>
    public string WriteNetwork(IPEndPoint console)
    {
        JsonObject keys = Headed("network", believed.Network.Id, written.Network);
        foreach (NetworkNode node in believed.Network.Nodes)
        {
            if (node.Tank is { } tank)
                Describe(SectionOf(SectionOf(keys, "tanks"), node.Id), tank);
        }

        JsonObject control = SectionOf(keys, "control");
        control["strategy"] = Names.Of(believed.Coordinator.Strategy);
        SaveText(
            control,
            "rules",
            "network.rules",
            believed.Coordinator.Strategy == NetworkStrategy.NetworkRules ? rulesFile : null
        );
        Set(
            control,
            "forecastFile",
            setup.Forecast is { } rain ? Save("forecast.csv", string.Concat(Rows(rain))) : null
        );
        keys.Remove("broker");
        keys.Remove(CallOutSection.Key);
        Set(keys, "link", Link());
        SectionOf(keys, "history")["folder"] = "../_coordinator";
        keys["status"] = FreeStatusPort();

        // A real SCADA must never be served simulated values.
        keys.Remove(ScadaSection.Key);

        // The scenario's users and certificate apply, but its address does not: the console stays on this machine.
        JsonObject desk = SectionOf(keys, "console");
        desk["listen"] = console.ToString();
        foreach (
            string key in desk.Select(entry => entry.Key)
                .Where(key => key.EndsWith("File", StringComparison.Ordinal))
                .ToArray()
        )
        {
            desk[key] = Path.GetFullPath($"{desk[key]}");
        }

        return Save("network.yaml", YamlWriter.Write(keys));
    }

    private static JsonObject Headed(string kind, string id, YamlMap section)
    {
        JsonObject keys = new()
        {
            ["kind"] = kind,
            ["version"] = 1,
            ["id"] = id,
        };
        foreach ((string key, JsonNode? value) in section.ToJson())
            keys.TryAdd(key, value?.DeepClone());
        return keys;
    }

    private static JsonObject SectionOf(JsonObject keys, string key) => (keys[key] ??= new JsonObject()).AsObject();

    private static JsonObject FreeStatusPort() => new() { ["listen"] = Ports.Free(IPAddress.Loopback).ToString() };

    private static void Wire(JsonObject site, ControlSettings control)
    {
        InputPoint[] inputs = [.. control.Signals.Select(signal => signal.Point)];
        OutputPoint[] outputs = [.. control.Outputs.Select(output => output.Point)];
        foreach (PointOwner? outlet in control.AllOutlets().Select(one => one.Owner).Prepend(null).Distinct())
        {
            JsonObject keys = outlet is null ? site : SectionOf(SectionOf(site, "outlets"), outlet.Name);
            keys["inputs"] = Wired(
                keys["inputs"],
                from point in inputs
                where !point.IsOwn && point.Owner == outlet
                select ($"{point with { Owner = null }}", RegisterMap.Of(point))
            );
            keys["outputs"] = Wired(
                keys["outputs"],
                from point in outputs
                where point.Owner == outlet
                select ($"{point with { Owner = null }}", RegisterMap.Of(point))
            );
        }

        (string, ModbusPoint)[] own =
        [
            .. inputs.Where(point => point.IsOwn).Select(point => ($"{point.Owner?.Name}", RegisterMap.Of(point))),
        ];
        Set(site, "points", own.Length > 0 ? Wired(site["points"], own) : null);
    }

    private static JsonObject Wired(JsonNode? stated, IEnumerable<(string Name, ModbusPoint At)> points)
    {
        JsonObject wired = [];
        foreach ((string name, ModbusPoint at) in points)
        {
            JsonObject keys = new()
            {
                ["device"] = "rig",
                ["holding"] = at.Address,
                ["type"] = "float32",
            };
            foreach (string key in MeaningKeys)
                Set(keys, key, stated?[name]?[key]?.DeepClone());
            wired[name] = keys;
        }

        return wired;
    }

    // Dry rows too, and at least two, so that the interval shows.
    private static IEnumerable<string> Rows(RainSeries rain)
    {
        static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        static string Fallen(double afterMm, double beforeMm) =>
            (afterMm - beforeMm).ToString("0.0########", CultureInfo.InvariantCulture);

        yield return $"time,{string.Join(',', rain.Gauges.Select(Quoted))}\n";
        double[] beforeMm = new double[rain.Gauges.Count];
        double[] afterMm = new double[rain.Gauges.Count];
        for (
            DateTime start = rain.FirstStart;
            start <= rain.LastStart || start == rain.FirstStart + rain.Interval;
            start += rain.Interval
        )
        {
            rain.TotalsMmBefore(start, beforeMm);
            rain.TotalsMmBefore(start + rain.Interval, afterMm);
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"{start:s}Z,{string.Join(',', afterMm.Zip(beforeMm, Fallen))}\n"
            );
        }
    }

    private JsonObject? Link()
    {
        if (broker is null)
            return null;
        JsonObject link = new() { ["broker"] = broker.Address };
        Set(link, "passwordFile", broker.PasswordName);
        return link;
    }

    private void SaveText(JsonObject keys, string key, string name, string? replacement)
    {
        if ((replacement is null ? keys[key]?.GetValue<string>() : SourceFile.Read(replacement).Text) is not { } text)
            return;
        Save(name, text);
        keys[key] = name;
    }

    private string Save(string name, string text)
    {
        File.WriteAllText(Path.Combine(folder, name), text);
        return Path.Combine(folder, name);
    }
}
