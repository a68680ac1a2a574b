using TankEdge.Coordinator.Hosting;
using TankEdge.Hosting;

return await ServiceHost.MainAsync(
    "tankedge-coordinator NETWORK.yaml",
    args,
    CoordinatorService.RunAsync,
    CoordinatorService.FollowRigAsync
);
