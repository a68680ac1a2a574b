using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Signals;

/// <summary>Validates all of a site's inputs, and settles on one level where there are several witnesses.</summary>
internal sealed class Sensors
{
    private const double DisagreementM = 0.3;
    private const double MovedM = 0.1;

    private readonly LevelSensor? firstLevel;
    private readonly LevelSensor? secondLevel;
    private readonly RainGauge? gauge;
    private readonly AnalogSignal[] analogs;
    private readonly SignalSettings[] contacts;
    private readonly double? highFloatLevelM;
    private readonly LevelMemory memory;

    // The reading that the high float has contradicted; else NaN.
    private double refutedM = double.NaN;

    public Sensors(ControlSettings settings, IReadOnlyList<SiteOutlet> outlets)
    {
        IReadOnlyList<SignalSettings> signals = settings.Signals;
        Tank tank = settings.Tank;
        SignalSettings? Find(Input kind) => signals.FirstOrDefault(signal => signal.Point.Kind == kind);
        firstLevel = Find(Input.Level) is { } first ? new LevelSensor(first, tank, outlets) : null;
        secondLevel = Find(Input.SecondLevel) is { } second ? new LevelSensor(second, tank, outlets) : null;
        gauge = Find(Input.RainTotal) is { } rain ? new RainGauge(rain) : null;
        highFloatLevelM = Find(Input.HighFloat)?.FloatLevelM;
        Probes = new ProbeSet(signals);
        Panel = new PanelSwitch(settings.Has(Input.PanelManual));
        double highM = settings.HighLevelM;
        memory = new LevelMemory(
            tank,
            outlets.Min(outlet => Math.Min(outlet.Settings.Interlocks.HighLevelM ?? highM, highM))
        );
        contacts = [.. signals.Where(signal => signal.Point.IsContact)];
        analogs =
        [
            .. from signal in signals
            let point = signal.Point
            where PointCatalogue.Of(point.Kind).Role == PointRole.Measurement
            where point.Kind is not (Input.Level or Input.SecondLevel or Input.RainTotal)
            select AnalogFor(signal, point is { IsOwn: false, Owner: { } owner } ? outlets[owner.Index].Tank : tank),
        ];
    }

    public ProbeSet Probes { get; }

    public PanelSwitch Panel { get; }

    public void Read(FieldInputs inputs, Situation seen)
    {
        seen.BadInput = null;
        if (gauge is not null)
        {
            seen.RainMm = Noted(new InputPoint(Input.RainTotal), gauge.Update(inputs, seen.StepS), seen);
            seen.RainTotalMm = seen.RainMm.IsGood ? Reading.Of(gauge.TotalMm) : seen.RainMm;
        }

        foreach (AnalogSignal analog in analogs)
            Store(analog.Settings.Point, analog.Update(inputs, seen.StepS), seen);
        foreach (SignalSettings contact in contacts)
            Store(contact.Point, ReadContact(contact, inputs[contact.Point]), seen);
        Probes.Read(inputs, seen);
        seen.IsPanelOnManual = Panel.Update(seen.PanelManual, seen.StepS);
        seen.LevelAtMostM = (seen.HighFloat.IsOff ? highFloatLevelM : null) ?? double.PositiveInfinity;
        ChooseLevel(
            firstLevel is null ? default : Noted(new InputPoint(Input.Level), firstLevel.Update(inputs, seen), seen),
            secondLevel is null
                ? default
                : Noted(new InputPoint(Input.SecondLevel), secondLevel.Update(inputs, seen), seen),
            seen
        );

        // A saturated sensor is not believed against a float that is down.
        double? overRangeM = firstLevel?.OverRangeM ?? secondLevel?.OverRangeM;
        bool isDenied = seen.LowFloat.IsOff || seen.LevelAtMostM < overRangeM - DisagreementM;
        memory.Update(seen, firstLevel?.IsStill == true || secondLevel?.IsStill == true, isDenied ? null : overRangeM);
    }

    public void Keep(StateArchive archive)
    {
        memory.Keep(archive.Part("memory"));
        archive.Keep("refutedM", ref refutedM);
        Panel.KeepTransient(archive.Part("panel"));
        firstLevel?.Keep(archive.Part("level"));
        secondLevel?.Keep(archive.Part("secondLevel"));
        gauge?.Keep(archive.Part("rain"));
        Probes.Keep(archive);
        foreach (AnalogSignal analog in analogs)
            analog.Keep(archive.Part(analog.Settings.Point.ToString()));
    }

    private static AnalogSignal AnalogFor(SignalSettings signal, Tank tank)
    {
        double ratedLps = tank.Outlet.RatedFlowM3s * 1000;
        return signal.Point.Kind switch
        {
            Input.Outflow => new(signal, new PointRange(-ratedLps / 10, ratedLps * 4, ratedLps * 4, ratedLps / 20)),
            Input.SewerFlow => new(signal, new PointRange(-ratedLps / 10, 1e6, RateMaxPerS: 1e6, ratedLps / 20)),
            _ => new(signal),
        };
    }

    private static Reading ReadContact(SignalSettings contact, RawInput raw) =>
        !raw.Reading.IsGood ? raw.Reading
        : raw.AgeS <= contact.StaleAfterS ? Reading.Of(raw.Reading.IsOn != contact.Inverted)
        : Reading.Bad(Quality.Stale);

    private static Reading Noted(InputPoint point, Reading reading, Situation seen)
    {
        if (!reading.IsGood)
            seen.BadInput ??= (point, reading.Quality);
        return reading;
    }

    private static void Store(InputPoint point, Reading reading, Situation seen)
    {
        Noted(point, reading, seen);
        if (point is { Kind: Input.OwnValue or Input.OwnContact, Owner: { } own })
        {
            seen.OwnPoints[own.Index] = reading;
            return;
        }

        OutletSituation outlet = seen.Outlets[point.Owner?.Index ?? 0];
        ref PumpContacts pump = ref outlet.Pumps[point.Pump];
        _ = point.Kind switch
        {
            Input.Outflow when point.Owner is null && seen.Outlets.Length > 1 => seen.JointlyMeteredM3s = reading.Times(
                0.001
            ),
            Input.Outflow => outlet.MeteredOutflowM3s = reading.Times(0.001),
            Input.SewerFlow => seen.SewerFlowM3s = reading.Times(0.001),
            Input.ValvePosition => outlet.ValvePosition = reading,
            Input.DownstreamLevel => seen.DownstreamLevelM = reading,
            Input.HighFloat => seen.HighFloat = reading,
            Input.LowFloat => seen.LowFloat = reading,
            Input.PanelManual => seen.PanelManual = reading,
            Input.OpenLimit => outlet.OpenLimit = reading,
            Input.ClosedLimit => outlet.ClosedLimit = reading,
            Input.OutflowTotal => outlet.OutflowTotalM3 = reading,
            Input.MainsFailure => seen.MainsFailure = reading,
            Input.GeneratorRunning => seen.GeneratorRunning = reading,
            Input.RiverLevel => seen.RiverLevelM = reading,
            Input.PumpRunning => pump.Running = reading,
            Input.PumpFault => pump.Fault = reading,
            Input.PumpHand => pump.Hand = reading,
            Input.PumpAuto => pump.Auto = reading,
            _ => throw new ArgumentOutOfRangeException(nameof(point), point, "It has no place in the situation."),
        };
    }

    // Of two sensors that disagree, the higher is used for control, which errs toward emptying the tank, and the
    // lower for the pumps' protection.
    private void ChooseLevel(Reading first, Reading second, Situation seen)
    {
        bool both = first.TryGet(out double firstM) & second.TryGet(out double secondM);
        seen.LevelsDisagree = both && Math.Abs(firstM - secondM) > DisagreementM;
        seen.LowestLevelM =
            both ? Reading.Of(Math.Min(firstM, secondM))
            : second.IsGood ? second
            : first;
        seen.LevelM =
            seen.LevelsDisagree ? Reading.Of(Math.Max(firstM, secondM))
            : first.IsGood || !second.IsGood ? first
            : second;

        // A reading that the high float has refuted is not believed again just because the pumps have made it drop.
        double levelM = seen.LevelM.OrNull() ?? double.NaN;
        if (seen.HighFloat.IsOn)
            refutedM = !seen.LowFloat.IsOff && levelM < highFloatLevelM - DisagreementM ? levelM : double.NaN;
        else if (!seen.LowFloat.IsOn || !(Math.Abs(levelM - refutedM) < MovedM))
            refutedM = double.NaN;
        if (!double.IsNaN(refutedM))
        {
            seen.LevelM = Reading.Bad(Quality.OutOfRange);
            seen.LevelsDisagree = true;
        }
    }
}
