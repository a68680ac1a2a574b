namespace TankEdge.FieldIo.Modbus;

/// <summary>The numbers that a device sends in place of a measurement. Two are equal if they list the same.</summary>
/// <param name="Values">As <see cref="RegisterFormat.Decode"/> gives them.</param>
public sealed record ErrorCodes(IReadOnlyList<double> Values)
{
    /// <summary>
    /// The ends of a type's range. An unsigned type also has those of its signed twin, since a manual often does not
    /// say which of the two a register is. A signed type does not have all ones, which is an ordinary -1.
    /// </summary>
    public static ErrorCodes UsualFor(RegisterType type) =>
        new(
            type switch
            {
                RegisterType.Uint16 => [0x7FFF, 0x8000, 0xFFFF],
                RegisterType.Int16 => [short.MinValue, short.MaxValue],
                RegisterType.Uint32 => [0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFFF],
                RegisterType.Int32 => [int.MinValue, int.MaxValue],
                RegisterType.Uint64 => [long.MaxValue, ulong.MaxValue],
                RegisterType.Int64 => [long.MinValue, long.MaxValue],
                RegisterType.Float32 => [float.MinValue, float.MaxValue],
                _ => [double.MinValue, double.MaxValue],
            }
        );

    public bool Equals(ErrorCodes? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Count;

    public override string ToString() => string.Join(' ', Values);
}
