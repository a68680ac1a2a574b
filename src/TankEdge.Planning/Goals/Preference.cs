namespace TankEdge.Planning.Goals;

internal enum Shape
{
    /// <summary>From, best, to.</summary>
    Triangle,

    /// <summary>From, best from, best to, to.</summary>
    Trapezoid,

    /// <summary>Rises smoothly from 0 at the first point to 1 at the second.</summary>
    S,

    /// <summary>Falls smoothly from 1 at the first point to 0 at the second.</summary>
    Z,

    /// <summary>Best, and the standard deviation.</summary>
    Gaussian,
}

/// <summary>
/// A membership function: how well each value of a measure satisfies a goal (Regneri's equations 4-14 to 4-18).
/// </summary>
internal sealed class Preference(Shape shape, params double[] points)
{
    public Shape Shape => shape;

    public IReadOnlyList<double> Points => points;

    public bool IsValid =>
        (shape, points) switch
        {
            (Shape.Triangle, [var from, var best, var to]) => from <= best && best <= to,
            (Shape.Trapezoid, [var from, var low, var high, var to]) => from <= low && low <= high && high <= to,
            (Shape.S or Shape.Z, [var from, var to]) => from < to,
            (Shape.Gaussian, [_, > 0]) => true,
            _ => false,
        };

    /// <summary>On an upright side it is 1.</summary>
    public double DegreeAt(double measure) =>
        shape switch
        {
            Shape.Triangle => Trapezoid(measure, points[0], points[1], points[1], points[2]),
            Shape.Trapezoid => Trapezoid(measure, points[0], points[1], points[2], points[3]),
            Shape.S => Rise(measure),
            Shape.Z => 1 - Rise(measure),
            _ => Math.Exp(-0.5 * Square((measure - points[0]) / points[1])),
        };

    private static double Square(double value) => value * value;

    private static double Trapezoid(double measure, double from, double low, double high, double to) =>
        measure < low ? (measure <= from ? 0 : (measure - from) / (low - from))
        : measure > high ? (measure >= to ? 0 : (to - measure) / (to - high))
        : 1;

    private double Rise(double measure)
    {
        double along = Math.Clamp((measure - points[0]) / (points[1] - points[0]), 0, 1);
        return along <= 0.5 ? 2 * Square(along) : 1 - (2 * Square(1 - along));
    }
}
