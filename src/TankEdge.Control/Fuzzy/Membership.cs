namespace TankEdge.Control.Fuzzy;

/// <summary>A membership function, and the stretch outside of which it no longer changes to speak of.</summary>
internal sealed record Membership(Func<double, double> DegreeAt, double From, double To)
{
    /// <summary>
    /// Straight lines between points in order of x, and level beyond the ends. At a step, the higher side.
    /// </summary>
    public static Membership Polyline(params (double X, double Y)[] points) =>
        new(
            x =>
            {
                double atStep = -1;
                int next = 0;
                for (; next < points.Length && points[next].X <= x; next++)
                    atStep = points[next].X == x ? Math.Max(atStep, points[next].Y) : atStep;
                if (atStep >= 0 || next == 0 || next == points.Length)
                    return atStep >= 0 ? atStep : points[Math.Max(next - 1, 0)].Y;
                (double x0, double y0) = points[next - 1];
                (double x1, double y1) = points[next];
                return y0 + ((y1 - y0) * (x - x0) / (x1 - x0));
            },
            points[0].X,
            points[^1].X
        );

    /// <summary>A shape by its jFuzzyLogic or fuzzylite name, or null if name and parameters make none.</summary>
    public static Membership? Named(string upperCaseName, double[] parameters) =>
        (upperCaseName, parameters) switch
        {
            ("TRIAN" or "TRIANGLE", [var a, var b, var c]) when a <= b && b <= c => Polyline((a, 0), (b, 1), (c, 0)),
            ("TRAPE" or "TRAPEZOID", [var a, var b, var c, var d]) when a <= b && b <= c && c <= d => Polyline(
                (a, 0),
                (b, 1),
                (c, 1),
                (d, 0)
            ),
            ("RECTANGLE", [var a, var b]) when a < b => Polyline((a, 0), (a, 1), (b, 1), (b, 0)),
            ("RAMP", [var start, var end]) when start != end => start < end
                ? Polyline((start, 0), (end, 1))
                : Polyline((end, 1), (start, 0)),
            ("GAUSS" or "GAUSSIAN", [var mean, > 0 and var deviation]) => new(
                x => Math.Exp(-(x - mean) * (x - mean) / (2 * deviation * deviation)),
                mean - (4 * deviation),
                mean + (4 * deviation)
            ),
            ("GBELL", [> 0 and var width, > 0 and var slope, var centre]) => Bell(centre, width, slope),
            ("BELL", [var centre, > 0 and var width, > 0 and var slope]) => Bell(centre, width, slope),
            ("SIGM", [not 0 and var slope, var centre]) => Sigmoid(centre, slope),
            ("SIGMOID", [var centre, not 0 and var slope]) => Sigmoid(centre, slope),
            _ => null,
        };

    private static Membership Bell(double centre, double width, double slope) =>
        new(
            x => 1 / (1 + Math.Pow(Math.Abs((x - centre) / width), 2 * slope)),
            centre - (4 * width),
            centre + (4 * width)
        );

    private static Membership Sigmoid(double centre, double slope) =>
        new(
            x => 1 / (1 + Math.Exp(-slope * (x - centre))),
            centre - (9 / Math.Abs(slope)),
            centre + (9 / Math.Abs(slope))
        );
}
