using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using Spectre.Console;
using TankEdge.Cli.Printing;
using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.Core.Time;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Gpio;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting;

namespace TankEdge.Cli.Commands;

/// <summary>
/// Shows all of a site's inputs: through its edge if that runs, and else from the devices. Without an edge it also
/// checks that no relay is on while its pin is released.
/// </summary>
internal sealed class SiteProbe(Terminal terminal, Site site)
{
    // A device may need a few tries to show how it wants to be asked.
    private const int PollsMax = 4;

    private static readonly TimeSpan PollEvery = TimeSpan.FromSeconds(0.6);

    private readonly FieldInputs inputs = new();
    private readonly List<string> troubles = [];
    private readonly Dictionary<string, bool?> released = [];

    public async Task<int> RunAsync(bool wantsJson, CancellationToken stop)
    {
        (bool isRunning, EdgeInputs? edge) = await AskEdgeAsync(stop);
        List<DeviceSettings> direct = [];
        foreach (DeviceSettings device in site.Devices)
        {
            if (edge?.Has(device) == true)
                Note(edge.CopyTo(inputs, device));
            else if (!isRunning || device is ModbusDeviceSettings { Line.Framing: ModbusFraming.Tcp })
                direct.Add(device);
            else
                Note($"{device.Id}: The running edge may hold it, and does not show it as wired here. Stop the edge.");
        }

        await ReadAsync(direct, stop);
        foreach (GpioDeviceSettings chip in site.Devices.OfType<GpioDeviceSettings>())
        {
            if (!isRunning)
            {
                CheckReleased(ReleasedLine.ReadAll(chip));
            }
            else if (chip.Outputs.Count > 0)
            {
                await terminal.Errors.WriteLineAsync(
                    $"{chip.Id}: Stop the edge to have its released pins checked.",
                    stop
                );
            }
        }

        return Print(wantsJson);
    }

    /// <summary>What is wrong with an output's released line, or null.</summary>
    internal static string? TroubleOf(ReleasedLine line, OutputSettings output)
    {
        if (IsOn(line, output) != true)
            return line.Trouble;
        bool isLow = line.IsActive == line.Pin.ActiveLow;
        return $"{line.Output}: Pin {line.Pin.Number} is {(isLow ? "low" : "high")} while no edge drives it, "
            + "so this output is on after a stop and during a boot. "
            + $"Fit 4.7 kΩ from the pin to {(isLow ? "3.3 V" : "ground")}, and restart the box.";
    }

    private static bool? IsOn(ReleasedLine line, OutputSettings output) =>
        line.IsActive is { } isActive ? isActive == (output.RawAtFull != 0) : null;

    private void Note(string? trouble)
    {
        if (trouble is not null && !troubles.Exists(known => known.EndsWith(trouble, StringComparison.Ordinal)))
            troubles.Add(trouble);
    }

    private async Task<(bool IsRunning, EdgeInputs? Inputs)> AskEdgeAsync(CancellationToken stop)
    {
        try
        {
            using StatusClient client = new(StatusClient.AddressOf(site.Status), site.Status.TokenFile);
            JsonObject? status = await client.AwaitStatusAsync(
                () => EdgePresence.IsRunning(site),
                terminal.Errors,
                stop
            );
            if ($"{status?["id"]}" != site.Id)
                return (EdgePresence.IsRunning(site), null);
            (string? page, _) = await client.FetchAsync(EdgeInputs.PagePath, stop);
            return (true, page is null ? null : EdgeInputs.Parse(page));
        }
        catch (InputException)
        {
            // This user may not read the token.
            return (EdgePresence.IsRunning(site), null);
        }
    }

    private async Task ReadAsync(List<DeviceSettings> devices, CancellationToken stop)
    {
        await using FieldBus bus = new(devices, NullLogger.Instance);
        int polls = 0;
        await foreach (Moment now in Metronome.BeatsAsync(PollEvery, stop))
        {
            await bus.RefreshAsync(now);
            bus.Capture(inputs, now);

            // A PLC's inputs are stale until its life counter has been seen to move.
            bool isStale = site.Control.Signals.Any(signal => inputs[signal.Point].Reading.Quality == Quality.Stale);
            if ((bus.Troubles.Count == 0 && !isStale) || ++polls == PollsMax)
                break;
        }

        troubles.AddRange(bus.Troubles);
    }

    // A heartbeat that stands still does its job at either level.
    private void CheckReleased(IEnumerable<ReleasedLine> lines)
    {
        foreach (ReleasedLine line in lines.Where(line => line.Output.Kind != Output.Heartbeat))
        {
            OutputSettings output = site.Control.Outputs.First(output => output.Point == line.Output);
            released[$"{line.Output}"] = IsOn(line, output);
            Note(TroubleOf(line, output));
        }
    }

    private int Print(bool wantsJson)
    {
        var points = site.Control.Signals.ToDictionary(signal => $"{signal.Point}", Describe);
        if (wantsJson)
        {
            terminal.PrintJson(
                new
                {
                    Inputs = points,
                    Troubles = troubles,
                    OnWhenReleased = released,
                }
            );
        }
        else
        {
            Table table = Terminal.NewTable("Input", "Raw", "Value", "Quality");
            foreach ((string name, ProbedPoint point) in points)
            {
                string value = $"{point.Value:G5} {point.Unit}";
                table.AddRow(Terminal.Cells(name, $"{point.Raw:G7}", value, Names.Of(point.Quality)));
            }

            terminal.Screen().Write(table);
            foreach (string name in released.Where(output => output.Value == false).Select(output => output.Key))
                terminal.Output.WriteLine($"{name} is off while its pin is released.");
        }

        troubles.ForEach(terminal.Errors.WriteLine);
        bool areAllGood = points.Values.All(point => point.Quality == Quality.Good);
        return areAllGood && released.Values.All(isOn => isOn == false) ? ExitStatus.Done : ExitStatus.Failed;
    }

    private ProbedPoint Describe(SignalSettings signal)
    {
        (Reading raw, double ageS) = inputs[signal.Point];
        Reading scaled =
            ageS > signal.StaleAfterS ? Reading.Bad(Quality.Stale)
            : !signal.Point.IsContact ? signal.Scaling.Apply(raw)
            : raw.IsGood ? Reading.Of(raw.IsOn != signal.Inverted)
            : raw;
        return new ProbedPoint(raw.OrNull(), scaled.OrNull(), site.Control.UnitOf(signal.Point), scaled.Quality);
    }

    private sealed record ProbedPoint(double? Raw, double? Value, string Unit, Quality Quality);
}
