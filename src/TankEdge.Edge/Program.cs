using TankEdge.Hosting;
using TankEdge.Edge.Hosting;

return await ServiceHost.MainAsync("tankedge-edge SITE.yaml", args, EdgeService.RunAsync);
