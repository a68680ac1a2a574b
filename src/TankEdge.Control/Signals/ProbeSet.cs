using System.Collections.ObjectModel;
using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>Validates a site's probes. They are reported, and no decision at the site rests on them.</summary>
internal sealed class ProbeSet(IEnumerable<SignalSettings> signals)
{
    private readonly (AnalogSignal Signal, Reading Latest)[] probes =
    [
        .. signals.Where(signal => signal.Point.IsProbe).Select(signal => (new AnalogSignal(signal), default(Reading))),
    ];

    public void Read(FieldInputs inputs, Situation seen)
    {
        foreach (ref (AnalogSignal Signal, Reading Latest) probe in probes.AsSpan())
        {
            InputPoint point = probe.Signal.Settings.Point;
            probe.Latest = probe.Signal.Update(inputs, seen.StepS);
            if (!probe.Latest.TryGet(out double value))
                seen.BadInput ??= (point, probe.Latest.Quality);
            else if (value < 0 && PointCatalogue.Of(point.Kind).Range is { IsNeverNegative: true })
                probe.Latest = Reading.Of(0);
        }
    }

    /// <summary>A copy of the latest readings, which another thread may keep.</summary>
    public IReadOnlyDictionary<Input, Reading> Snapshot() =>
        probes.Length == 0
            ? ReadOnlyDictionary<Input, Reading>.Empty
            : probes.ToDictionary(probe => probe.Signal.Settings.Point.Kind, probe => probe.Latest);

    public void Keep(StateArchive archive)
    {
        foreach ((AnalogSignal signal, _) in probes)
            signal.Keep(archive.Part(signal.Settings.Point.ToString()));
    }
}
