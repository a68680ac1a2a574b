using TankEdge.Core.Time;

namespace TankEdge.Core.Field;

/// <summary>A site's sensors and actuators, in the devices' own units. No member blocks or throws.</summary>
public interface IFieldPort
{
    /// <summary>True while the latest attempt to write some output has failed.</summary>
    bool IsWriteFailing { get; }

    /// <summary>Copies the latest value of every wired input, with its age at <paramref name="now"/>.</summary>
    void Capture(FieldInputs inputs, Moment now);

    /// <summary>Takes a copy of the outputs and starts writing them.</summary>
    void Apply(FieldOutputs outputs);
}
