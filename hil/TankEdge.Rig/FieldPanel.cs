using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.FieldIo.Modbus;
using TankEdge.Simulation.Plant;

namespace TankEdge.Rig;

/// <summary>
/// One simulated site as a Modbus unit. What is not wired, and an output not yet written, reads as NaN.
/// </summary>
internal sealed class FieldPanel
{
    private readonly InputPoint[] inputPoints;
    private readonly OutputPoint[] outputPoints;
    private readonly FieldInputs inputs = new();
    private readonly FieldOutputs outputs = new();

    public FieldPanel(SimulatedSite site, byte unit)
    {
        Site = site;
        Unit = unit;
        inputPoints = [.. site.Site.Control.Signals.Select(signal => signal.Point)];
        outputPoints = [.. site.Site.Control.Outputs.Select(output => output.Point)];
        List<ModbusPoint> points =
        [
            .. InputPoint.All(0).Select(RegisterMap.Of),
            .. OutputPoint.All(0).Select(RegisterMap.Of),
        ];
        foreach (SiteOutlet outlet in site.Site.Control.AllOutlets())
        {
            int pumps = outlet.Settings.Pumps?.Count ?? 0;
            points.AddRange(InputPoint.All(pumps).Select(point => RegisterMap.Of(point with { Owner = outlet.Owner })));
            points.AddRange(
                OutputPoint.All(pumps).Select(point => RegisterMap.Of(point with { Owner = outlet.Owner }))
            );
        }

        foreach (ModbusPoint point in points.Concat(inputPoints.Select(RegisterMap.Of)))
            Registers.Set(point, double.NaN);
    }

    public byte Unit { get; }

    /// <summary>May be replaced by the same site in a new world.</summary>
    public SimulatedSite Site { get; set; }

    public RegisterBank Registers { get; } = new();

    /// <summary>The device that an edge needs to reach this panel.</summary>
    public ModbusDeviceSettings Device(int port, TimeSpan timeout) =>
        new()
        {
            Id = "rig",
            Line = new ModbusLine(ModbusFraming.Tcp, "127.0.0.1", port),
            Unit = Unit,
            Timeout = timeout,
            Inputs = inputPoints.ToDictionary(point => point, RegisterMap.Of),
            Outputs = outputPoints.ToDictionary(point => point, RegisterMap.Of),
        };

    public void ShowSensors(Moment now)
    {
        Site.Capture(inputs, now);
        foreach (InputPoint point in inputPoints)
            Registers.Set(RegisterMap.Of(point), inputs[point].Reading.OrNull() ?? double.NaN);
    }

    /// <summary>As a PLC does that starts afresh.</summary>
    public void ForgetOutputs() => Array.ForEach(outputPoints, point => Registers.Set(RegisterMap.Of(point), 0));

    public void DriveActuators()
    {
        foreach (OutputPoint point in outputPoints)
            outputs[point] = Reading.Of(Registers.Get(RegisterMap.Of(point))).OrNull();
        Site.Apply(outputs);
    }
}
