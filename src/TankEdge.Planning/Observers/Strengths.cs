using System.Runtime.Intrinsics;

namespace TankEdge.Planning.Observers;

/// <summary>
/// The grams of one pollutant in a unit of each of the <see cref="Origins"/>. A probe reads their weighted sum, so a
/// Kalman filter learns them all from one probe as the mixture at it changes.
/// </summary>
internal sealed class Strengths
{
    // A reading differs from a sound estimate by this share, and such an error lasts so long.
    private const double ErrorShare = 0.2;
    private const double ErrorLastsS = 3600;

    // Strengths change with the season, so what was learnt grows as doubtful as the first guess in about this time.
    private const double MemoryS = 90 * 86400;

    // A probe that is fouled or lies dry moves the estimate by no more than a reading this many deviations away.
    private const double SurpriseMax = 3;

    private readonly Vector512<double> firstVariances;
    private readonly Vector512<double>[] covariances = new Vector512<double>[Origins.Count];
    private Vector512<double> grams;

    /// <param name="doubt">The standard deviation of each guess. With 0 it is not learnt.</param>
    public Strengths(Origins guess, Origins doubt)
    {
        grams = guess.Lanes;
        firstVariances = doubt.Lanes * doubt.Lanes;
        Age(double.PositiveInfinity);
    }

    public double GramsIn(Origins water) => Vector512.Dot(grams, water.Lanes);

    public void Age(double spanS)
    {
        double kept = Math.Exp(-spanS / MemoryS);
        for (int row = 0; row < Origins.Count; row++)
        {
            covariances[row] =
                (covariances[row] * kept) + Vector512<double>.Zero.WithElement(row, firstVariances[row] * (1 - kept));
        }
    }

    /// <param name="unit">A m³ of the water at the probe.</param>
    /// <param name="spanS">The time for which the reading stands.</param>
    public void Learn(Origins unit, double readGM3, double spanS)
    {
        Vector512<double> shared = default;
        for (int row = 0; row < Origins.Count; row++)
            shared += covariances[row] * unit.Lanes[row];
        double expectedGM3 = GramsIn(unit);
        double errorGM3 = ErrorShare * Math.Max(Math.Max(expectedGM3, readGM3), 1);
        double ownVariance = Math.Max(Vector512.Dot(shared, unit.Lanes), 0);
        double limitGM3 = SurpriseMax * Math.Sqrt(ownVariance + Math.Pow(ErrorShare * expectedGM3, 2));
        Vector512<double> gain = shared / (ownVariance + (errorGM3 * errorGM3 * Math.Max(ErrorLastsS / spanS, 1)));
        grams = Vector512.Max(
            grams + (gain * Math.Clamp(readGM3 - expectedGM3, -limitGM3, limitGM3)),
            Vector512<double>.Zero
        );
        for (int row = 0; row < Origins.Count; row++)
            covariances[row] -= gain * shared[row];
    }
}
