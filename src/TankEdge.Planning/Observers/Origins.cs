using System.Numerics;
using System.Runtime.Intrinsics;

namespace TankEdge.Planning.Observers;

/// <summary>
/// Where some water came from: its m³ of sewage and of runoff, and the hectares of street whose dirt it carries, for
/// each kind of dirt. Any pollutant is a sum of these, each times its <see cref="Strengths"/>.
/// </summary>
internal readonly struct Origins(Vector512<double> lanes)
    : IAdditionOperators<Origins, Origins, Origins>,
        IMultiplyOperators<Origins, double, Origins>
{
    public const int Count = 8;
    public const int DirtKinds = 5;

    public Vector512<double> Lanes { get; } = lanes;

    /// <summary>With the clean water that has leaked in.</summary>
    public double VolumeM3 => Lanes[0];

    public static Origins operator +(Origins left, Origins right) => new(left.Lanes + right.Lanes);

    public static Origins operator *(Origins left, double right) => new(left.Lanes * right);

    /// <param name="dirt">By kind.</param>
    public static Origins Of(double water, double sewage, double runoff, ReadOnlySpan<double> dirt) =>
        new(Vector512.Create(water, sewage, runoff, dirt[0], dirt[1], dirt[2], dirt[3], dirt[4]));

    public Origins Diluted(double infiltration) => new(Lanes.WithElement(0, VolumeM3 * (1 + infiltration)));
}
