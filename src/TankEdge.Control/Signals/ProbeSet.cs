using System.Collections.ObjectModel;
using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>Validates a site's probes. They are reported, and no decision at the site rests on them.</summary>
internal sealed class ProbeSet(IEnumerable<SignalSettings> signals)
{
    private readonly (AnalogSignal Signal, Reading Latest)[] probes =
    [
        .. signals
            .Where(signal => signal.Point.IsProbe)
            .Select(signal => (new AnalogSignal(signal, PlausibleFor(signal.Point.Kind)), default(Reading))),
    ];

    public void Read(FieldInputs inputs, Situation seen)
    {
        foreach (ref (AnalogSignal Signal, Reading Latest) probe in probes.AsSpan())
        {
            InputPoint point = probe.Signal.Settings.Point;
            probe.Latest = probe.Signal.Update(inputs, seen.StepS);

            // A probe's zero drifts a little, but a concentration is never negative.
            if (!probe.Latest.TryGet(out double value))
                seen.BadInput ??= (point, probe.Latest.Quality);
            else if (value < 0 && point.Kind is not (Input.ReactorTemperature or Input.RiverFlow))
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

    // The rates let through a first flush into an empty tank, blowers that start, and a spill into a brook.
    private static Plausible PlausibleFor(Input probe) =>
        probe switch
        {
            Input.Ammonium => new Plausible(-1, 500, RateMaxPerS: 2, NoiseBand: 0.5),
            Input.Cod => new Plausible(-20, 20_000, RateMaxPerS: 100, NoiseBand: 10),
            Input.RiverFlow => new Plausible(0, 2e7, RateMaxPerS: 1e4, NoiseBand: 10),
            Input.RiverOxygen or Input.ReactorOxygen => new Plausible(-0.5, 25, RateMaxPerS: 0.2, NoiseBand: 0.05),
            Input.ReactorAmmonium or Input.ReactorNitrate => new Plausible(-1, 200, RateMaxPerS: 0.2, NoiseBand: 0.1),
            Input.ReactorSolids => new Plausible(-100, 20_000, RateMaxPerS: 50, NoiseBand: 50),
            Input.EffluentSolids => new Plausible(-5, 10_000, RateMaxPerS: 20, NoiseBand: 1),
            Input.ReactorTemperature => new Plausible(-2, 45, RateMaxPerS: 0.05, NoiseBand: 0.1),
            _ => throw new ArgumentOutOfRangeException(nameof(probe), probe, "Expected a probe."),
        };
}
