using CsCheck;

namespace TankEdge.Tests.Support;

internal static class Damage
{
    /// <summary>
    /// Edits for fuzzing a reader: each replaces a few short stretches of a text with one of the pieces.
    /// </summary>
    public static Gen<Func<string, string>> To(string[] pieces) =>
        Gen.Select(Gen.Int[0, 999_999], Gen.Int[0, 8], Gen.OneOf(pieces))
            .Array[1, 4]
            .Select<(int At, int Length, string Piece)[], Func<string, string>>(edits =>
                text => edits.Aggregate(text, (damaged, edit) =>
                    {
                        int at = edit.At % damaged.Length;
                        return damaged[..at] + edit.Piece + damaged[Math.Min(at + edit.Length, damaged.Length)..];
                    })
            );
}
