using TankEdge.Edge.Hosting;
using TankEdge.Hosting;

return await ServiceHost.MainAsync("tankedge-edge SITE.yaml", args, EdgeService.RunAsync, EdgeService.FollowRigAsync);
