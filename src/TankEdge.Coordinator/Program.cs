using TankEdge.Hosting;
using TankEdge.Coordinator.Hosting;

return await ServiceHost.MainAsync("tankedge-coordinator NETWORK.yaml", args, CoordinatorService.RunAsync);
