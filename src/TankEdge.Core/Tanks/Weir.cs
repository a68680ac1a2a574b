namespace TankEdge.Core.Tanks;

/// <summary>An overflow weir after Poleni: flow = coefficient × length × head^1.5.</summary>
public sealed class Weir(double lengthM, double coefficient = Weir.SharpCrestCoefficient)
{
    /// <summary>Francis's coefficient for a sharp crest, in m^0.5/s.</summary>
    public const double SharpCrestCoefficient = 1.84;

    public double LengthM { get; } = Guard.Positive(lengthM);

    public double Coefficient { get; } = Guard.Positive(coefficient);

    public double FlowM3sAt(double headM) => headM > 0 ? Coefficient * LengthM * headM * Math.Sqrt(headM) : 0;
}
