using TankEdge.Coordinator.Networks;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Planning;
using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Planning.Observers;
using TankEdge.Planning.Predictive;
using TankEdge.Process;

namespace TankEdge.Tests.Planning.Observers;

/// <summary>Two tanks, 30 and 60 minutes from a plant, worked by hand.</summary>
public sealed class InterceptorTests
{
    private static readonly Network Sewer = NetworkFile
        .Read(
            SourceFile.FromText(
                "two.yaml",
                """
                kind: network
                version: 1
                id: two
                plantLimitLps: 40
                tanks:
                  near: {drainsTo: plant, travelS: 1800, depthM: 2, volumeM3: 200,
                         outlet: {type: throttle, openFlowLps: 50}, autonomousCeilingLps: 15}
                  far: {drainsTo: plant, travelS: 3600, infiltrationPercent: 10, depthM: 2, volumeM3: 200,
                        outlet: {type: throttle, openFlowLps: 50}, autonomousCeilingLps: 15}
                """
            ),
            new ProblemList()
        )
        .Network;

    [Fact]
    public void Discharges_arrive_after_their_travel_times_and_mix_at_the_plant()
    {
        // For ten minutes near sends 10 L/s at 600 mg/L of COD, and far 20 L/s at 100. Before, neither sent anything.
        InterceptorObserver observer = new(Sewer, new PredictiveSettings());
        Follow(observer, State(0, 0));
        NetworkState state = Follow(observer, State(0.01, 0.02));
        Parcel[] atPlant = observer.LookAhead(state, new Horizon(Enumerable.Repeat(600.0, 7))).Inflows[^1];
        Assert.Equal([0, 0, 6, 0, 0, 13.2, 0], atPlant.Select(step => Math.Round(step.VolumeM3, 6)));
        Assert.Equal([0, 0, 3600, 0, 0, 1200, 0], atPlant.Select(step => Math.Round(step.CodG, 6)));
        Assert.Equal(6 * 30 * 12.104 / 5.8565, atPlant[2].TknG, 1e-6);
    }

    [Fact]
    public void A_rollout_after_many_changes_is_that_of_the_last_wishes()
    {
        InterceptorObserver observer = new(Sewer, new PredictiveSettings());
        NetworkState state = Follow(observer, State(0, 0));
        Rollout rollout = new(
            Sewer,
            NodeModel.AllOf(Sewer, state),
            observer.LookAhead(state, Rollout.HorizonFor(Sewer, 7200)),
            new PlantInlet(),
            _ => 1
        );
        foreach (double flowM3s in (double[])[0.05, 0.001, 0.033, 0.01])
        {
            rollout.Wish(0, flowM3s, 0);
            rollout.Wish(1, 5 * flowM3s, 0);
            rollout.Play();
        }

        // Far's 50 L/s become 55 on the way, 15 more than the plant takes, for 20 minutes.
        Assert.Equal(
            [0, 0, 0, 6, 6, 0, 33, 33, 0, 0, 0, 0],
            rollout.AtPlant.ToArray().Select(step => Math.Round(step.VolumeM3, 6) + 0)
        );
        Assert.Equal(18, rollout.InletExcessM3, 1e-6);
    }

    private static NetworkState Follow(InterceptorObserver observer, NetworkState state)
    {
        observer.Update(state, NodeModel.AllOf(Sewer, state));
        return state;
    }

    private static NetworkState State(double nearM3s, double farM3s) =>
        new(default, 600, [Report("near", nearM3s, 600), Report("far", farM3s, 100)]) { ElapsedS = 600 };

    private static TankReport Report(string id, double outflowM3s, double codMgL) =>
        new()
        {
            TankId = id,
            Boot = 1,
            Number = 1,
            Utc = default,
            Mode = Mode.Coordinated,
            Reason = "",
            LevelM = Reading.Of(1),
            OutflowM3s = Reading.Of(outflowM3s),
            Probes = new Dictionary<Input, Reading>
            {
                [Input.Cod] = Reading.Of(codMgL),
                [Input.Ammonium] = Reading.Of(30),
            },
        };
}
