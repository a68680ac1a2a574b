namespace TankEdge.Files.Yaml;

/// <summary>The closed range that a number in a file must lie in.</summary>
public readonly record struct Limits(double Min, double Max)
{
    public static Limits Fraction => new(0, 1);

    /// <summary>A size: above zero, and small enough that no product of sizes overflows.</summary>
    public static Limits Positive => new(1e-6, 1e9);

    public static Limits NotNegative => new(0, 1e9);

    public static Limits Any => new(-1e9, 1e9);

    public bool Contains(double value) => value >= Min && value <= Max;

    public override string ToString() =>
        this == Positive ? "above 0, up to 1e9" : FormattableString.Invariant($"from {Min:G7} to {Max:G7}");
}
