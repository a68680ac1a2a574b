using TankEdge.Control;
using TankEdge.Control.Strategies;
using TankEdge.Core.Problems;
using TankEdge.FieldIo;
using TankEdge.Hosting.Scada;
using TankEdge.Hosting.Status;
using TankEdge.Link;
using TankEdge.Storage.Journal;

namespace TankEdge.Edge.Sites;

/// <summary>All that a site file says.</summary>
public sealed record Site
{
    public string Id => Control.TankId;

    public required ControlSettings Control { get; init; }

    public double CycleS { get; init; } = 1;

    public double SampleEveryS { get; init; } = 60;

    /// <summary>How long samples wait before they are written together: the most that a power cut can lose.</summary>
    public double BatchS { get; init; } = 300;

    /// <summary>False where the raw inputs stay in memory, so that packing them would only cost time.</summary>
    public bool CompressesRawInputs { get; init; } = true;

    /// <summary>Empty for a site that exists only in a scenario.</summary>
    public IReadOnlyList<DeviceSettings> Devices { get; init; } = [];

    /// <summary>Null for a site that always runs alone.</summary>
    public LinkSettings? Link { get; init; }

    public required JournalSettings Journal { get; init; }

    public StatusSettings Status { get; init; } = StatusSettings.OfEdge;

    /// <summary>Null while the server is off.</summary>
    public ScadaSettings? ModbusServer { get; init; }

    /// <summary>The site file, and the rule or fuzzy files that it names.</summary>
    internal IReadOnlyList<string> SourcePaths { get; init; } = [];

    /// <summary>The site under another strategy. What does not fit the site goes among the problems.</summary>
    public Site Under(LocalStrategy strategy, Place chosenAt, ProblemList problems) =>
        this with
        {
            Control = StrategySections.Complete(Control with { Strategy = strategy }, chosenAt, problems),
        };

    /// <summary>The site on another cycle, with its limits of staleness stretched to fit.</summary>
    public Site AtCycle(double cycleS) =>
        this with
        {
            CycleS = cycleS,
            Control = Control with
            {
                Signals =
                [
                    .. Control.Signals.Select(signal =>
                        signal with
                        {
                            StaleAfterS = Math.Max(signal.StaleAfterS, 2.5 * cycleS),
                        }
                    ),
                ],
            },
        };
}
