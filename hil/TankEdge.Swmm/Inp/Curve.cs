namespace TankEdge.Swmm.Inp;

/// <summary>A table from [CURVES], linear between its points.</summary>
internal sealed class Curve
{
    private readonly double[] xs;
    private readonly double[] ys;

    public Curve(List<InpRow> rows)
    {
        List<(double X, double Y)> points = [];
        Kind = rows[0].Keyword(1);
        foreach (InpRow row in rows)
        {
            for (int word = row.Keyword(1) is [>= 'A' and <= 'Z', ..] ? 2 : 1; word < row.Words.Length; word += 2)
            {
                points.Add((row.Number(word, "x value"), row.Number(word + 1, "y value")));
                if (points is [.., var before, var latest] && latest.X < before.X)
                    throw row.Refuse("This point lies before the one above it.", "List the points in rising order.");
            }
        }

        if (points.Count == 0)
            throw rows[0].Refuse("The curve has no points.", "Add some.");
        xs = [.. points.Select(point => point.X)];
        ys = [.. points.Select(point => point.Y)];
        Highest = ys.Max();
    }

    /// <summary>SWMM's word for what it describes, such as PUMP3.</summary>
    public string Kind { get; }

    public double Highest { get; }

    public double FirstX => xs[0];

    public double LastX => xs[^1];

    /// <summary>Level beyond both ends.</summary>
    public double At(double x)
    {
        int above = Array.BinarySearch(xs, x);
        return above >= 0 ? ys[above]
            : ~above == 0 ? ys[0]
            : ~above == xs.Length ? ys[^1]
            : Along(~above, x);
    }

    /// <summary>
    /// As SWMM reads a pump's steps: each value holds up to its point. A short ramp leads from each to the next.
    /// </summary>
    public double SteppedAt(double x, double ramp)
    {
        double y = ys[0];
        for (int point = 1; point < xs.Length && x > xs[point - 1]; point++)
            y += (ys[point] - ys[point - 1]) * Math.Min((x - xs[point - 1]) / ramp, 1);
        return y;
    }

    /// <summary>
    /// As SWMM reads a storage curve: from the origin to the first point, and straight on after the last.
    /// </summary>
    public double ExtendedAt(double x) =>
        x < xs[0] ? ys[0] * x / xs[0]
        : xs is [.., var before, var last] && x > last && last > before && ys[^1] > ys[^2] ? Along(xs.Length - 1, x)
        : At(x);

    private double Along(int end, double x) =>
        ys[end - 1] + ((ys[end] - ys[end - 1]) * (x - xs[end - 1]) / (xs[end] - xs[end - 1]));
}
