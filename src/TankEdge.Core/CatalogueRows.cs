using System.Reflection;

namespace TankEdge.Core;

/// <summary>Reads a catalogue that is written as an enum with an attribute on each member.</summary>
internal static class CatalogueRows
{
    /// <summary>Each member with its row, indexed by the member's number.</summary>
    /// <exception cref="InvalidOperationException">A member has no row, or the numbers have a gap.</exception>
    public static (TKind Kind, TRow Row, FieldInfo Member)[] Of<TKind, TRow>()
        where TKind : struct, Enum
        where TRow : Attribute =>
        [
            .. Enum.GetValues<TKind>()
                .Select(
                    (kind, index) =>
                        typeof(TKind).GetField(kind.ToString()) is { } member
                        && member.GetCustomAttribute<TRow>() is { } row
                        && Equals(member.GetRawConstantValue(), index)
                            ? (kind, row, member)
                            : throw new InvalidOperationException(
                                $"{typeof(TKind).Name}.{kind} needs a {typeof(TRow).Name} and the number {index}."
                            )
                ),
        ];
}
