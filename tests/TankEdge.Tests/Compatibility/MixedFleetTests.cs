using TankEdge.Tests.Edge.Hosting;
using static TankEdge.Tests.Coordinator.Hosting.CoordinatorServiceTests;

namespace TankEdge.Tests.Compatibility;

/// <summary>
/// The last release's programs with this build's, on one journal and one history, as a fleet is upgraded.
/// </summary>
[Trait("Category", "Acceptance")]
public sealed class MixedFleetTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Whichever_end_is_upgraded_first_plans_commands_and_records_get_through(bool isEdgeFirst)
    {
        (_, string oldEdge, string oldCoordinator) = await Release.ProgramsAsync();
        using RunningCoordinator coordinator = new();
        using RunningEdge edge = coordinator.Edge();
        long confirmed = 0;
        foreach (
            (bool isEdgeNew, bool isCoordinatorNew) in ((bool, bool)[])
                [(false, false), (isEdgeFirst, !isEdgeFirst), (true, true)]
        )
        {
            using ChildProcess service = await coordinator.StartAsync(isCoordinatorNew ? null : oldCoordinator);
            using ChildProcess box = isEdgeNew ? edge.Start() : new("dotnet", oldEdge, edge.SitePath);
            await box.LineWithAsync("P1 is coordinated");
            await coordinator.SetManualAsync(edge, opening: 0);
            await box.LineWithAsync("P1 is manual");
            await coordinator.SetManualAsync(edge, opening: null);
            await box.LineWithAsync("P1 is coordinated");
            confirmed = await ConfirmedBeyondAsync(
                edge,
                (await edge.StatusAsync()).GetProperty("recordsStored").GetInt64()
            );
            await coordinator.StatusAsync(edge, status =>
                ModeIn(status) == "coordinated" && status.GetProperty("troubles").GetArrayLength() == 0
            );
            Assert.Equal(0, (await edge.StatusAsync()).GetProperty("messagesDropped").GetInt32());
            Assert.DoesNotContain("history-gap", service.Output + service.Errors, StringComparison.Ordinal);
        }

        Assert.Equal(Numbers(confirmed), NumbersIn(coordinator.HistoryFolder).Take((int)confirmed));
    }
}
