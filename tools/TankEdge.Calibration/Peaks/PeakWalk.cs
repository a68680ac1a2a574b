using MathNet.Numerics.LinearAlgebra;
using TankEdge.Process;

namespace TankEdge.Calibration.Peaks;

/// <summary>
/// Proposes a point by walking on the peak's quadratic shape, which costs no run of the model. The walk is reversible,
/// so one run at its end and Hastings's correction keep the true density, however wrong the shape is.
/// </summary>
internal sealed class PeakWalk
{
    private const int LongStepsPerDimension = 20;
    private const int TriesPerStep = 60;

    private readonly Quadratic peak;

    // Along these, the parameters are nearly independent of each other.
    private readonly Direction[] directions;

    // Beyond this fall in log-density, the shape falls only by a power of the distance. With a Gaussian's tails, a
    // chain that starts far out would never be let in.
    private readonly double tailFall;

    public PeakWalk(Quadratic peak)
    {
        this.peak = peak;
        tailFall = peak.Dimensions + 2;

        // Against the end of its range, a parameter falls off exponentially, with a deviation of one over its slope.
        Matrix<double> covariance = peak.Covariance([.. Enumerable.Range(0, peak.Dimensions)], at =>
            Quadratic.PriorPrecision + (peak.IsPinned(at) ? Math.Pow(peak.Gradient[at], 2) : 0)
        );
        directions =
        [
            .. covariance
                .Cholesky()
                .Factor.EnumerateColumns()
                .Select(along => new Direction(
                    along.ToArray(),
                    (peak.Information * along).ToArray(),
                    along * peak.Information * along
                )),
        ];
    }

    public (double[] To, double LogCorrection) From(double[] from, bool isLong, RandomSource random)
    {
        // The true peak is never quite this one, and a proposal that is too wide does less harm than one too narrow.
        double temperature = 1 + (random.Fraction() * 1.5 / Math.Sqrt(peak.Dimensions));
        double LogDensity(double fall) =>
            fall / temperature is var cooled && cooled > tailFall
                ? -tailFall * (1 + Math.Log(cooled / tailFall))
                : -cooled;

        Vector<double> offset = Vector<double>.Build.Dense(from.Length, at => from[at] - peak.Centre.At[at]);
        Vector<double> bend = peak.Information * offset;
        double firstFall = (offset * bend / 2) - (offset * peak.Gradient);
        double[] slopes = (bend - peak.Gradient).ToArray();
        double[] place = [.. from];
        double fall = firstFall;
        for (int left = peak.Dimensions * (isLong ? LongStepsPerDimension : 1); left > 0; left--)
            fall = Step(place, slopes, fall, LogDensity, random);
        return (place, LogDensity(firstFall) - LogDensity(fall));
    }

    // Slice sampling along one direction, which needs no step size. Moves the place and the fall's slopes there.
    private double Step(
        double[] place,
        double[] slopes,
        double fall,
        Func<double, double> logDensity,
        RandomSource random
    )
    {
        Direction direction = directions[random.Below(directions.Length)];
        (double least, double most) = direction.ReachFrom(place);
        double slope = 0;
        for (int at = 0; at < place.Length; at++)
            slope += slopes[at] * direction.Along[at];
        double level = logDensity(fall) + Math.Log(1 - random.Fraction());
        for (int tries = 0; tries < TriesPerStep; tries++)
        {
            double distance = random.Between(least, most);
            double fallThere = fall + (distance * (slope + (distance * direction.Curvature / 2)));
            if (logDensity(fallThere) >= level)
            {
                for (int at = 0; at < place.Length; at++)
                {
                    place[at] = Math.Clamp(place[at] + (distance * direction.Along[at]), 0, 1);
                    slopes[at] += distance * direction.Bend[at];
                }

                return fallThere;
            }

            (least, most) = distance < 0 ? (distance, most) : (least, distance);
        }

        return fall;
    }

    /// <param name="Bend">How the fall's slopes change along it.</param>
    private sealed record Direction(double[] Along, double[] Bend, double Curvature)
    {
        /// <summary>The multiples of the direction that stay within the ranges.</summary>
        public (double Least, double Most) ReachFrom(double[] place)
        {
            double least = double.NegativeInfinity;
            double most = double.PositiveInfinity;
            for (int at = 0; at < place.Length; at++)
            {
                if (Along[at] == 0)
                    continue;
                double toLowEnd = -place[at] / Along[at];
                double toHighEnd = (1 - place[at]) / Along[at];
                least = Math.Max(least, Math.Min(toLowEnd, toHighEnd));
                most = Math.Min(most, Math.Max(toLowEnd, toHighEnd));
            }

            return (least, most);
        }
    }
}
