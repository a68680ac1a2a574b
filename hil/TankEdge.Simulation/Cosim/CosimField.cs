using System.Text.Json;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;

namespace TankEdge.Simulation.Cosim;

/// <summary>One tank's sensors as the caller of <c>cosim</c> reports them.</summary>
internal sealed class CosimField(string tankId, string? gauge) : IFieldPort
{
    private static readonly (Input Input, string Key)[] Keys =
    [
        (Input.Level, "levelM"),
        (Input.SecondLevel, "secondLevelM"),
        (Input.Outflow, "outflowLps"),
        (Input.DownstreamLevel, "downstreamLevelM"),
        (Input.SewerFlow, "sewerFlowLps"),
    ];

    private readonly Reading[] readings = new Reading[Keys.Length];
    private Reading rainTotalMm;
    private double fallenMm;

    public bool IsWriteFailing => false;

    /// <summary>The site with only the inputs that a line can carry, unscaled.</summary>
    public static Site Adapt(Site site) =>
        site with
        {
            Control = site.Control with
            {
                Signals =
                [
                    .. site
                        .Control.Signals.Where(signal =>
                            signal.Point.Kind == Input.RainTotal || Keys.Any(key => key.Input == signal.Point.Kind)
                        )
                        .Select(signal => signal with { Scaling = new Scaling() }),
                ],
            },
        };

    public void Take(JsonElement line)
    {
        JsonElement tank = Member(Member(line, "tanks"), tankId);
        for (int index = 0; index < Keys.Length; index++)
            readings[index] = ReadingOf(Member(tank, Keys[index].Key));
        bool isKnown =
            ReadingOf(Member(Member(line, "rainMm"), gauge ?? "")).TryGet(out double rainMm)
            && rainMm is >= 0 and < 1e4;
        rainTotalMm = isKnown ? Reading.Of(fallenMm += rainMm) : Reading.Bad(Quality.Failed);
    }

    public void Capture(FieldInputs inputs, Moment now)
    {
        for (int index = 0; index < Keys.Length; index++)
            inputs[new InputPoint(Keys[index].Input)] = new RawInput(readings[index]);
        inputs[new InputPoint(Input.RainTotal)] = new RawInput(rainTotalMm);
    }

    public void Apply(FieldOutputs outputs)
    {
        // The answer is built from the decision, which also covers tanks that have no output.
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    private static Reading ReadingOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number)
            ? Reading.Of(number)
            : Reading.Bad(Quality.Failed);
}
