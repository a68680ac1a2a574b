using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Checking;

/// <summary>
/// Finds the factors with which the built-in solver comes nearest to SWMM's volumes. The order is that of Meirlaen et
/// al. (2001): first the inflow, which the hydraulics do not change, and then the hydraulics.
/// </summary>
/// <param name="run">Runs the solver over the period that <paramref name="swmm"/> is of.</param>
internal sealed class FactorSearch(Func<ModelFit, Volumes> run, Volumes swmm)
{
    public const int RunsMax = 7;

    // Beyond this a factor would hide a fault, not correct a bias.
    private const double FactorMax = 2;

    private const double InflowErrorMin = 0.01;
    private const double MisfitEnough = 0.01;
    private const double ProbeFactor = 1.25;

    // It keeps a factor near 1 unless the volumes depend on it.
    private const double Damping = 0.02 * 0.02;

    public int Runs { get; private set; }

    /// <param name="plain">The solver's volumes without a fit.</param>
    public ModelFit From(Volumes plain)
    {
        if (Math.Abs(plain.ErrorsAgainst(swmm)[0]) <= InflowErrorMin || plain.InflowM3 <= 0)
            return FitHydraulics(new ModelFit(), plain);
        ModelFit fit = new(InflowFactor: Bounded(swmm.InflowM3 / plain.InflowM3));
        return FitHydraulics(fit, Run(fit));
    }

    private static double Bounded(double factor) => Math.Round(Math.Clamp(factor, 1 / FactorMax, FactorMax), 3);

    private static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();

    // Gauss-Newton steps in the logarithms of the two factors, on slopes that are measured once.
    private ModelFit FitHydraulics(ModelFit fit, Volumes volumes)
    {
        if (volumes.MisfitAgainst(swmm) <= MisfitEnough)
            return fit;
        double[] Slopes(ModelFit probe) =>
            [
                .. Run(probe)
                    .ResidualsAgainst(swmm)
                    .Zip(volumes.ResidualsAgainst(swmm), (after, before) => (after - before) / Math.Log(ProbeFactor)),
            ];
        double[] byRoughness = Slopes(fit with { RoughnessFactor = ProbeFactor });
        double[] byWeirs = Slopes(fit with { WeirFactor = ProbeFactor });
        double reach = 1;
        while (Runs < RunsMax && volumes.MisfitAgainst(swmm) > MisfitEnough)
        {
            (double roughness, double weirs) = Step(byRoughness, byWeirs, volumes.ResidualsAgainst(swmm));
            double share = reach / Math.Max(Math.Max(Math.Abs(roughness), Math.Abs(weirs)) / Math.Log(FactorMax), 1);
            ModelFit next = fit with
            {
                RoughnessFactor = Bounded(fit.RoughnessFactor * Math.Exp(share * roughness)),
                WeirFactor = Bounded(fit.WeirFactor * Math.Exp(share * weirs)),
            };
            if (next == fit)
                break;
            Volumes tried = Run(next);
            if (tried.MisfitAgainst(swmm) < volumes.MisfitAgainst(swmm))
            {
                fit = next;
                volumes = tried;
            }
            else
            {
                reach /= 2;
            }
        }

        return fit;
    }

    private static (double First, double Second) Step(double[] byFirst, double[] bySecond, double[] residuals)
    {
        double first = Dot(byFirst, byFirst) + Damping;
        double second = Dot(bySecond, bySecond) + Damping;
        double both = Dot(byFirst, bySecond);
        double determinant = (first * second) - (both * both);
        return (
            ((both * Dot(bySecond, residuals)) - (second * Dot(byFirst, residuals))) / determinant,
            ((both * Dot(byFirst, residuals)) - (first * Dot(bySecond, residuals))) / determinant
        );
    }

    private Volumes Run(ModelFit fit)
    {
        Runs++;
        return run(fit);
    }
}
