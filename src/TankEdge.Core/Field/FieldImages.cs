namespace TankEdge.Core.Field;

/// <summary>A value as the device gave it, unscaled, and how long ago it was asked for.</summary>
public readonly record struct RawInput(Reading Reading, double AgeS = 0);

/// <summary>All of a site's inputs, frozen for one cycle.</summary>
public sealed class FieldInputs
{
    public const int PumpsMax = 8;

    private readonly RawInput[] inputs = new RawInput[Enum.GetValues<Input>().Length * PumpsMax];

    public RawInput this[InputPoint point]
    {
        get => inputs[((int)point.Kind * PumpsMax) + point.Pump];
        set => inputs[((int)point.Kind * PumpsMax) + point.Pump] = value;
    }
}

/// <summary>All of a site's outputs for one cycle. An output that is null is not written.</summary>
public sealed class FieldOutputs
{
    private readonly double?[] outputs = new double?[Enum.GetValues<Output>().Length * FieldInputs.PumpsMax];

    public double? this[OutputPoint point]
    {
        get => outputs[((int)point.Kind * FieldInputs.PumpsMax) + point.Pump];
        set => outputs[((int)point.Kind * FieldInputs.PumpsMax) + point.Pump] = value;
    }
}
