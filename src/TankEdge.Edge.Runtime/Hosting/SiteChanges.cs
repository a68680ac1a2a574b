using TankEdge.Edge.Sites;
using TankEdge.Hosting;

namespace TankEdge.Edge.Hosting;

/// <summary>What may change in the site file of a running edge.</summary>
internal static class SiteChanges
{
    public static WatchedKind<Site> Kind { get; } =
        new("edge", SiteFile.Read, site => site.SourcePaths, NeedingRestart);

    private static string? NeedingRestart(Site old, Site changed) =>
        old.Id != changed.Id ? "id"
        : old.CycleS != changed.CycleS ? "cycleS"
        : !old.Devices.SequenceEqual(changed.Devices) ? "the wiring"
        : old.Link != changed.Link ? "link"
        : old.Journal != changed.Journal ? "journal"
        : old.Status != changed.Status ? "status"
        : changed.Control.Shadow && !old.Control.Shadow ? "shadow, which would leave the outputs as they stand,"
        : null;
}
