using System.Numerics;
using System.Runtime.CompilerServices;

namespace TankEdge.Control.Fuzzy;

/// <summary>Ways to combine two degrees, by their names in FCL. The first three are for AND and ACT.</summary>
internal enum Norm
{
    Min,
    Prod,
    Bdif,
    Max,
    Asum,
    Bsum,
    Sum,
}

internal static class Norms
{
    public static double Apply(this Norm norm, double a, double b) =>
        norm switch
        {
            Norm.Min => a < b ? a : b,
            Norm.Prod => a * b,
            Norm.Bdif => Math.Max(a + b - 1, 0),
            Norm.Max => a > b ? a : b,
            Norm.Asum => a + b - (a * b),
            Norm.Bsum => Math.Min(a + b, 1),
            _ => a + b,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Apply(this Norm norm, Vector<double> a, Vector<double> b) =>
        norm switch
        {
            Norm.Min => Vector.MinNative(a, b),
            Norm.Prod => a * b,
            Norm.Bdif => Vector.MaxNative(a + b - Vector<double>.One, Vector<double>.Zero),
            Norm.Max => Vector.MaxNative(a, b),
            Norm.Asum => a + b - (a * b),
            Norm.Bsum => Vector.MinNative(a + b, Vector<double>.One),
            _ => a + b,
        };

    /// <summary>
    /// The partner under De Morgan's law, which IEC 61131-7 implies where only AND or only OR is stated.
    /// </summary>
    public static Norm Dual(this Norm norm) => norm < Norm.Max ? norm + 3 : norm - 3;
}
