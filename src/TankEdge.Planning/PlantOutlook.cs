using TankEdge.Planning.FuzzyPredictive;

namespace TankEdge.Planning;

/// <summary>The mean of what reaches the plant's inlet in one step.</summary>
public readonly record struct PlantLoad(double FlowM3s, double CodGPerS, double TknGPerS);

/// <summary>What the interceptor is expected to bring to the plant, step by step from <paramref name="Utc"/>.</summary>
/// <param name="CapacityM3s">The flow that the plant takes; infinite if the network states none.</param>
public sealed record PlantOutlook(DateTime Utc, double StepS, IReadOnlyList<PlantLoad> Loads, double CapacityM3s)
{
    internal static PlantOutlook Of(DateTime utc, Rollout played) =>
        new(
            utc,
            Rollout.StepS,
            [
                .. played
                    .AtPlant.ToArray()
                    .Select(step => step * (1 / Rollout.StepS))
                    .Select(perS => new PlantLoad(perS.VolumeM3, perS.CodG, perS.TknG)),
            ],
            played.CapacityM3s
        );
}
