using TankEdge.Calibration.Peaks;

namespace TankEdge.Calibration;

/// <summary>How far a fit has come.</summary>
/// <param name="Generation">Zero while the best values are searched for.</param>
/// <param name="RHat">The highest at the latest check; null before the first.</param>
/// <param name="Undetermined">As far as it is known yet.</param>
internal sealed record FitProgress(
    long Runs,
    int Generation,
    int GenerationsMax,
    double? RHat,
    IReadOnlyList<UndeterminedKey> Undetermined
);
