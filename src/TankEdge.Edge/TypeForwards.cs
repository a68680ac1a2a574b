using System.Runtime.CompilerServices;
using TankEdge.Edge.Hosting;
using TankEdge.Edge.Node;
using TankEdge.Edge.Sites;
using TankEdge.Edge.Traces;

// The compiler writes a record struct's Equals and ToString without nullable annotations.
#pragma warning disable RS0041

// Programs compiled against release 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(EdgeNode))]
[assembly: TypeForwardedTo(typeof(EdgeService))]
[assembly: TypeForwardedTo(typeof(EdgeStation))]
[assembly: TypeForwardedTo(typeof(ReplayedCycle))]
[assembly: TypeForwardedTo(typeof(Site))]
[assembly: TypeForwardedTo(typeof(SiteFile))]
[assembly: TypeForwardedTo(typeof(TracePlayer))]
