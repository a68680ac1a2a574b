using System.Collections.Concurrent;
using System.Diagnostics;
using TankEdge.Core;

namespace TankEdge.Link.Sparkplug;

/// <summary>The ids that were used in the last ten minutes and are not the network's. Thread-safe.</summary>
internal sealed class Strangers
{
    private const int CountMax = 64;
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<string, long> heardAt = [];

    public void Note(string id)
    {
        id = Identifier.IsValid(id) ? id : "a box with an invalid id";
        if (heardAt.ContainsKey(id) || heardAt.Count < CountMax)
            heardAt[id] = Stopwatch.GetTimestamp();
    }

    /// <param name="isKnown">True for an id that has been added to the network since.</param>
    public IEnumerable<string> Recent(Func<string, bool> isKnown)
    {
        foreach ((string id, long at) in heardAt)
        {
            if (isKnown(id) || Stopwatch.GetElapsedTime(at) > KeptFor)
                heardAt.TryRemove(id, out _);
            else
                yield return id;
        }
    }
}
