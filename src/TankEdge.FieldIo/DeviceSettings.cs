using TankEdge.Core.Field;

namespace TankEdge.FieldIo;

/// <summary>One box, chip or set of pins, with the points that are wired to it.</summary>
public abstract record DeviceSettings
{
    public required string Id { get; init; }

    /// <summary>Touches no hardware yet: a device connects when it is used, and again after a failure.</summary>
    internal abstract IFieldDevice Open(Hardware hardware);
}

/// <summary>A device with the place of each point in it. Two are equal if they are wired alike.</summary>
public abstract record WiredDevice<TPlace> : DeviceSettings
    where TPlace : class
{
    public IReadOnlyDictionary<InputPoint, TPlace> Inputs { get; init; } = new Dictionary<InputPoint, TPlace>();

    public IReadOnlyDictionary<OutputPoint, TPlace> Outputs { get; init; } = new Dictionary<OutputPoint, TPlace>();

    public WiredDevice<TPlace> With(InputPoint input, TPlace place) =>
        this with
        {
            Inputs = new Dictionary<InputPoint, TPlace>(Inputs) { [input] = place },
        };

    public WiredDevice<TPlace> With(OutputPoint output, TPlace place) =>
        this with
        {
            Outputs = new Dictionary<OutputPoint, TPlace>(Outputs) { [output] = place },
        };

    public virtual bool Equals(WiredDevice<TPlace>? other) =>
        other is not null
        && base.Equals(other)
        && Inputs.ToHashSet().SetEquals(other.Inputs)
        && Outputs.ToHashSet().SetEquals(other.Outputs);

    public override int GetHashCode() => base.GetHashCode();
}
