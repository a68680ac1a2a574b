using TankEdge.Swmm.Runs;

namespace TankEdge.Swmm.Checking;

/// <summary>One volume by SWMM and by the built-in solver.</summary>
/// <param name="ModelM3">With the fit, if that was kept.</param>
public sealed record VolumeAgreement(double SwmmM3, double ModelM3)
{
    /// <summary>Null if no fit was tried.</summary>
    public double? WithoutFitM3 { get; init; }

    /// <summary>Null if no fit was tried.</summary>
    public double? WithFitM3 { get; init; }
}

/// <summary>How water leaves a model.</summary>
public enum WayOut
{
    Plant,
    Outfall,
    Flooding,
}

/// <summary>What leaves at one node, by SWMM and by the built-in solver.</summary>
public sealed record LocationAgreement(string Name, WayOut Kind, double SwmmM3, double ModelM3);

/// <summary>A fit of the built-in solver to SWMM's engine.</summary>
/// <param name="Runs">Of the solver, beyond the first.</param>
/// <param name="HeldOutFrom">
/// Where the storms begin on which it was judged, and not fitted. Null with one storm.
/// </param>
/// <param name="MisfitWithoutPercent">
/// Of the totals and the locations together, over the period that was judged.
/// </param>
public sealed record FitTrial(
    ModelFit Factors,
    bool IsKept,
    int Runs,
    DateTime? HeldOutFrom,
    double MisfitWithoutPercent,
    double MisfitWithPercent
);

/// <summary>How far the built-in solver is from SWMM, over a model's own period and under its own rules.</summary>
/// <param name="Report">The file that SWMM's figures are from; null if they are from its engine.</param>
/// <param name="Overflow">Flooding, and the outfalls that are not the plant.</param>
/// <param name="Locations">All at which either loses water, the greatest volume first.</param>
/// <param name="Fit">Null if none was tried.</param>
public sealed record Agreement(
    string? Report,
    DateTime From,
    DateTime To,
    VolumeAgreement Inflow,
    VolumeAgreement Overflow,
    VolumeAgreement Treated,
    IReadOnlyList<LocationAgreement> Locations,
    FitTrial? Fit
);
