using System.Runtime.CompilerServices;
using TankEdge.Coordinator.Hosting;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;

// Programs compiled against release 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(CoordinatorNode))]
[assembly: TypeForwardedTo(typeof(CoordinatorService))]
[assembly: TypeForwardedTo(typeof(CoordinatorSettings))]
[assembly: TypeForwardedTo(typeof(CoordinatorStation))]
[assembly: TypeForwardedTo(typeof(GoalSummary))]
[assembly: TypeForwardedTo(typeof(NetworkFile))]
