using System.Runtime.CompilerServices;

namespace TankEdge.Core.Field;

/// <summary>A value as the device gave it, unscaled, and how long ago it was asked for.</summary>
public readonly record struct RawInput(Reading Reading, double AgeS = 0);

/// <summary>All of a site's inputs, frozen for one cycle.</summary>
public sealed class FieldInputs
{
    /// <summary>In one outlet.</summary>
    public const int PumpsMax = 8;

    private readonly PointTable<RawInput> inputs = new(Enum.GetValues<Input>().Length);

    public RawInput this[InputPoint point]
    {
        get => inputs[(int)point.Kind, point.Pump, point.Owner];
        set => inputs[(int)point.Kind, point.Pump, point.Owner] = value;
    }
}

/// <summary>All of a site's outputs for one cycle. An output that is null is not written.</summary>
public sealed class FieldOutputs
{
    private readonly PointTable<double?> outputs = new(Enum.GetValues<Output>().Length);

    private readonly PointTable<bool> doubted = new(Enum.GetValues<Output>().Length);

    public double? this[OutputPoint point]
    {
        get => outputs[(int)point.Kind, point.Pump, point.Owner];
        set => outputs[(int)point.Kind, point.Pump, point.Owner] = value;
    }

    /// <summary>
    /// True while the feedback disagrees with an output, so that it is written again though unchanged.
    /// </summary>
    public bool IsDoubted(OutputPoint point) => doubted[(int)point.Kind, point.Pump, point.Owner];

    public void SetDoubted(OutputPoint point, bool isDoubted) =>
        doubted[(int)point.Kind, point.Pump, point.Owner] = isDoubted;
}

/// <summary>A value for each point. Those without an owner are the usual case, and lie in an array.</summary>
internal readonly struct PointTable<T>(int kinds)
{
    private readonly T?[] plain = new T?[kinds * FieldInputs.PumpsMax];
    private readonly Dictionary<(int Kind, int Pump, int Owner), T?> owned = [];

    public T? this[int kind, int pump, PointOwner? owner]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            owner is null
                ? plain[(kind * FieldInputs.PumpsMax) + pump]
                : owned.GetValueOrDefault((kind, pump, owner.Index));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            if (owner is null)
                plain[(kind * FieldInputs.PumpsMax) + pump] = value;
            else
                owned[(kind, pump, owner.Index)] = value;
        }
    }
}
