using MathNet.Numerics.LinearAlgebra;

namespace TankEdge.Calibration.Peaks;

/// <summary>
/// The log-density around a point, as it would be if the residuals were linear in the parameters. All is in shares of
/// the ranges.
/// </summary>
/// <param name="Information">Fisher's: the curvature, negated.</param>
internal sealed record Quadratic(Point Centre, Vector<double> Gradient, Matrix<double> Information)
{
    /// <summary>One over the variance of a uniform prior.</summary>
    public const double PriorPrecision = 12;

    // A trial's values are rounded to five digits, which shorter differences would show.
    private const double DifferenceMin = 0.001;
    private const double DifferenceMax = 0.05;
    private const double FirstDifference = 0.01;

    // Keeps rounding from making a singular matrix indefinite.
    private const double RidgeShare = 1e-9;

    public int Dimensions => Gradient.Count;

    /// <summary>By finite differences, which cost one run a parameter, or two if they are central.</summary>
    /// <param name="nearby">
    /// Each difference spans about one standard deviation of this, and so sees the slope that the chains will see.
    /// </param>
    public static Quadratic Around(Point centre, Quadratic? nearby, bool isCentral, ModelRuns runs)
    {
        int count = centre.At.Length;
        double[] differences =
        [
            .. centre.At.Select(
                (share, at) =>
                    (share < 0.5 ? 1 : -1)
                    * (
                        nearby is null
                            ? FirstDifference
                            : Math.Clamp(1 / Math.Sqrt(nearby.Information[at, at]), DifferenceMin, DifferenceMax)
                    )
            ),
        ];
        Point[] Beside(int sign)
        {
            double[] Place(double share, int at) => With(centre.At, at, share + (sign * differences[at]));
            Point[] points = runs.Run([.. centre.At.Select(Place)]);
            return [.. points.Select(point => point.HasFailed ? centre : point)];
        }

        Point[] ahead = Beside(1);
        Point[] behind = isCentral ? Beside(-1) : [.. Enumerable.Repeat(centre, count)];
        Vector<double> gradient = Vector<double>.Build.Dense(count);
        Matrix<double> information = Matrix<double>.Build.Dense(count, count);
        foreach ((int group, Residuals residuals) in centre.Residuals.Index())
        {
            Vector<double> ValuesOf(Point point) => Vector<double>.Build.Dense(point.Residuals[group].Values);
            Vector<double> Slope(int at) =>
                ahead[at].At[at] - behind[at].At[at] is not 0 and var span
                    ? (ValuesOf(ahead[at]) - ValuesOf(behind[at])) / span
                    : Vector<double>.Build.Dense(residuals.Values.Length);
            Vector<double>[] slopes = [.. Enumerable.Range(0, count).Select(Slope)];
            for (int row = 0; row < count; row++)
            {
                gradient[row] -= residuals.Weight * slopes[row].DotProduct(ValuesOf(centre));
                for (int column = 0; column <= row; column++)
                {
                    information[row, column] += residuals.Weight * slopes[row].DotProduct(slopes[column]);
                    information[column, row] = information[row, column];
                }
            }
        }

        return new Quadratic(centre, gradient, information);
    }

    /// <summary>The Gaussian that has the mean and covariance of some points.</summary>
    public static Quadratic Through(IReadOnlyList<double[]> places)
    {
        int count = places[0].Length;
        double[] mean = [.. Enumerable.Range(0, count).Select(at => places.Average(place => place[at]))];
        Matrix<double> offsets = Matrix<double>.Build.Dense(places.Count, count, (row, at) =>
            places[row][at] - mean[at]
        );
        Matrix<double> covariance = offsets.TransposeThisAndMultiply(offsets) / places.Count;

        // There may be fewer distinct points than parameters.
        for (int at = 0; at < count; at++)
            covariance[at, at] += (1e-5 * covariance[at, at]) + 1e-12;
        return new Quadratic(
            new Point(mean, 0, []),
            Vector<double>.Build.Dense(count),
            covariance.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(count))
        );
    }

    /// <summary>A copy with one share changed, and kept within its range.</summary>
    public static double[] With(double[] place, int at, double share)
    {
        double[] changed = [.. place];
        changed[at] = Math.Clamp(share, 0, 1);
        return changed;
    }

    /// <summary>The covariance of some parameters, with the others held.</summary>
    /// <param name="addedPrecision">For a parameter's index; above zero.</param>
    public Matrix<double> Covariance(IReadOnlyList<int> free, Func<int, double> addedPrecision)
    {
        Matrix<double> precision = Matrix<double>.Build.Dense(free.Count, free.Count, (row, column) =>
            Information[free[row], free[column]]
        );
        foreach ((int index, int at) in free.Index())
            precision[index, index] += (RidgeShare * Information[at, at]) + addedPrecision(at);
        return precision.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(free.Count));
    }

    /// <summary>True if the parameter is at an end of its range, and the density rises beyond it.</summary>
    public bool IsPinned(int at) => (Centre.At[at], Gradient[at]) is (0, < 0) or (1, > 0);
}
