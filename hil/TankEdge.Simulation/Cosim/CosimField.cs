using System.Text.Json;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;

namespace TankEdge.Simulation.Cosim;

/// <summary>One tank's sensors as the caller of <c>cosim</c> reports them.</summary>
/// <param name="site">As <see cref="Adapt"/> returns it.</param>
internal sealed class CosimField(Site site, string? gauge) : IFieldPort
{
    private static readonly Input[] Carried =
    [
        Input.Level,
        Input.SecondLevel,
        Input.Outflow,
        Input.RainTotal,
        Input.DownstreamLevel,
        Input.SewerFlow,
    ];

    private readonly FieldInputs latest = new();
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
                        .Control.Signals.Where(signal => signal.Point.IsOwn || Carried.Contains(signal.Point.Kind))
                        .Select(signal => signal with { Scaling = new Scaling(), Inverted = false }),
                ],
            },
        };

    public void Take(JsonElement line)
    {
        JsonElement tank = Member(Member(line, "tanks"), site.Id);
        foreach (InputPoint point in site.Control.Signals.Select(signal => signal.Point))
        {
            string key = PointCatalogue.Of(point.Kind).NameWithUnit;
            Reading reading = point switch
            {
                { Kind: Input.RainTotal } => RainTotalOf(Member(Member(line, "rainMm"), gauge ?? "")),
                { IsOwn: true, Owner: { } own } => OwnReadingOf(Member(Member(tank, OwnPoint.Group), own.Name)),
                { Owner: { } outlet } => ReadingOf(Member(Member(Member(tank, "outlets"), outlet.Name), key)),
                _ => ReadingOf(Member(tank, key)),
            };
            latest[point] = new RawInput(reading);
        }
    }

    public void Capture(FieldInputs inputs, Moment now)
    {
        foreach (SignalSettings signal in site.Control.Signals)
            inputs[signal.Point] = latest[signal.Point];
    }

    public void Apply(FieldOutputs outputs)
    {
        // The answer is built from the decision, which also covers tanks that have no output.
    }

    public static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    private static Reading ReadingOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number)
            ? Reading.Of(number)
            : Reading.Bad(Quality.Failed);

    private static Reading OwnReadingOf(JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? Reading.Of(value.GetBoolean())
            : ReadingOf(value);

    private Reading RainTotalOf(JsonElement rainMm) =>
        ReadingOf(rainMm).OrNull() is >= 0 and < 1e4 and var fellMm
            ? Reading.Of(fallenMm += fellMm)
            : Reading.Bad(Quality.Failed);
}
