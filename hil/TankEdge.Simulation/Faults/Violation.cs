using System.Globalization;

namespace TankEdge.Simulation.Faults;

/// <summary>The promises that the manual numbers.</summary>
internal enum Promise
{
    /// <summary>Interlocks have the last word.</summary>
    Interlocks = 1,

    /// <summary>No tank depends on the coordinator, the broker or its own disk to stay under control.</summary>
    Independence = 2,

    /// <summary>With the link down for good, the network spills no more than under fixed throttles.</summary>
    NoWorseAlone = 3,

    /// <summary>An unknown value is never used as a number.</summary>
    UnknownValues = 4,

    /// <summary>Every output has a reason, and a recorded day replays to the same outputs.</summary>
    Reasons = 5,

    /// <summary>A stored record reaches the coordinator exactly once, unless its eviction is alarmed.</summary>
    Records = 6,

    /// <summary>The simulator closes its balances, and the same seed gives the same result.</summary>
    Balances = 7,

    /// <summary>Doubt makes nothing worse: what is sound is used, and a fault that does harm is alarmed.</summary>
    NothingWorse = 8,

    /// <summary>
    /// Nothing is silently wrong: a second box, a wrong clock and a gap in the history are all stated.
    /// </summary>
    NothingSilent = 9,

    /// <summary>A tank keeps its permit whenever its edge is free to act.</summary>
    Permits = 10,
}

/// <summary>A broken promise. The property names are those of the command line's JSON.</summary>
/// <param name="Seed">One run with this seed shows it again.</param>
/// <param name="Timeline">The faults so far, and the tank's last events.</param>
internal sealed record Violation(
    long Seed,
    Promise Promise,
    string? Tank,
    string Time,
    string What,
    IReadOnlyList<string> Timeline
)
{
    private const int EventsShown = 8;

    /// <summary>Hours and minutes from the start of a run.</summary>
    internal static string Clock(double seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{(int)(seconds / 3600):00}:{(int)(seconds / 60 % 60):00}");

    internal static Violation In(FaultRun run, Promise promise, string? tankId, string what)
    {
        static bool IsFault(string text) =>
            text.EndsWith(" begins", StringComparison.Ordinal) || text.EndsWith(" ends", StringComparison.Ordinal);
        var lastEvents = run
            .Timeline.Where(entry => !IsFault(entry.Text) && (tankId is null || entry.TankId == tankId))
            .TakeLast(EventsShown)
            .ToHashSet();
        return new Violation(
            run.Setup.Seed,
            promise,
            tankId,
            Clock(run.NowS),
            what,
            [
                .. run
                    .Timeline.Where(entry => IsFault(entry.Text) || lastEvents.Contains(entry))
                    .Select(entry => $"{Clock(entry.AtS)} {entry.TankId ?? "centre"}: {entry.Text}"),
            ]
        );
    }
}
