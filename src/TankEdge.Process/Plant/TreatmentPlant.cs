using System.Numerics;

namespace TankEdge.Process.Plant;

/// <summary>
/// An activated-sludge plant, all of its states stepped together by Heun's method. That is the mean of two Euler steps,
/// so it keeps what each of them keeps: the balances, and no state below zero. Units are g, m³ and days.
/// </summary>
internal sealed class TreatmentPlant
{
    private const double StepMaxDays = 1.0 / 1440;

    // The PI controller of the aeration, in kLa per g/m³.
    private const double OxygenGain = 25;
    private const double OxygenIntegralDays = 0.002;
    private const double MixedBelowKla = 20;

    private readonly PlantDesign design;
    private readonly ReactorDesign[] reactors;
    private readonly SecondarySettler settler;
    private readonly double smallestM3;
    private readonly double[] state;
    private readonly double[] trial;
    private readonly double[] change;
    private readonly double[] klaPerDay;
    private readonly double[] oxygenErrors;
    private readonly double[] effluent = new double[Asm1.Count];
    private readonly double[] underflow = new double[Asm1.Count];
    private readonly double[] inlet = new double[Asm1.Count];
    private readonly double[] liquor = new double[Asm1.Count];
    private readonly double[] addedGPerDay = new double[Asm1.Count];
    private readonly double[] fedGPerDay = new double[Asm1.Count];
    private Asm1Kinetics kinetics = new(15);
    private double cycleS;

    /// <summary>It starts with a rough seed of sludge; <see cref="Settle"/> makes that a steady state.</summary>
    public TreatmentPlant(PlantDesign design)
    {
        this.design = design;
        reactors = [.. design.Reactors];
        settler = new SecondarySettler(design.SettlerAreaM2, design.SettlerDepthM) { Settling = design.Settling };
        smallestM3 = reactors.Min(reactor => reactor.VolumeM3);
        klaPerDay = [.. reactors.Select(reactor => reactor.KlaPerDay)];
        oxygenErrors = new double[reactors.Length];
        int size = (reactors.Length * Asm1.Count) + SecondarySettler.Size;
        size += Vector<double>.Count - (size % Vector<double>.Count);
        state = new double[size];
        trial = new double[size];
        change = new double[size];
        double[] seed = [30, 1, 1000, 50, 2500, 150, 400, 1, 5, 2, 1, 4, 5];
        for (int reactor = 0; reactor < reactors.Length; reactor++)
            seed.CopyTo(state, reactor * Asm1.Count);
        SecondarySettler.Seed(state.AsSpan(SettlerStart), seed);
        Fractionation.Split(design.ReturnLiquorDay, addedGPerDay);
        foreach (ref double grams in addedGPerDay.AsSpan())
            grams *= design.ReturnLiquorDay.VolumeM3;
        addedGPerDay[Asm1.Substrate] += design.CarbonGPerDay;
    }

    public double TemperatureC
    {
        get => kinetics.TemperatureC;
        set => kinetics = value == kinetics.TemperatureC ? kinetics : new Asm1Kinetics(value);
    }

    /// <inheritdoc cref="PlantDesign.Settling"/>
    public double Settling
    {
        get => settler.Settling;
        set => settler.Settling = value;
    }

    /// <summary>Replaces the design's set points in wet weather.</summary>
    public double? OxygenSetPointGM3 { get; set; }

    public ReadOnlySpan<double> LastReactor => state.AsSpan(SettlerStart - Asm1.Count, Asm1.Count);

    /// <summary>The mean over the latest step.</summary>
    public ReadOnlySpan<double> Effluent => effluent;

    public double EffluentM3 { get; private set; }

    /// <summary>What entered in the latest step beside the influent: return liquor and carbon.</summary>
    public Parcel Added { get; private set; }

    /// <summary>What left in the latest step as waste sludge and to the air.</summary>
    public Content Removed { get; private set; }

    public double WastedSolidsG { get; private set; }

    public double AerationKwhPerDay { get; private set; }

    public double MixingKwhPerDay { get; private set; }

    public double PumpingKwhPerDay { get; private set; }

    public bool HasNegative => Array.Exists(state, grams => !(grams >= 0));

    public Content Held =>
        Content.Sum(Parts().Select(part => Asm1.ContentOf(part.GramsPerM3, part.VolumeM3)))
        + new Content(0, 0, settler.UnseenNitrogenG(state.AsSpan(SettlerStart), LastReactor));

    public double HeldSolidsG => Parts().Sum(part => Asm1.Solids(part.GramsPerM3) * part.VolumeM3);

    private int SettlerStart => reactors.Length * Asm1.Count;

    /// <summary>Each reactor, and then each layer of the settler from the top.</summary>
    public IEnumerable<(double[] GramsPerM3, double VolumeM3)> Parts()
    {
        for (int reactor = 0; reactor < reactors.Length; reactor++)
            yield return (state[(reactor * Asm1.Count)..((reactor + 1) * Asm1.Count)], reactors[reactor].VolumeM3);
        for (int layer = 0; layer < Takacs.Layers; layer++)
        {
            double[] grams = new double[Asm1.Count];
            SecondarySettler.Read(state.AsSpan(SettlerStart), layer, LastReactor, grams);
            yield return (grams, settler.LayerM3);
        }
    }

    /// <summary>Runs on a constant influent for many sludge ages.</summary>
    public void Settle(double inflowM3PerDay, ReadOnlySpan<double> influent) =>
        Step(inflowM3PerDay, influent, days: 120);

    /// <summary>Takes the state of another plant of the same design.</summary>
    public void CopyFrom(TreatmentPlant other)
    {
        other.state.CopyTo(state, 0);
        other.klaPerDay.CopyTo(klaPerDay, 0);
        other.oxygenErrors.CopyTo(oxygenErrors, 0);
        kinetics = other.kinetics;
        cycleS = other.cycleS;
        Settling = other.Settling;
    }

    /// <summary>
    /// Moves one state by the same amount in every reactor, as an observer does. No balance survives this.
    /// </summary>
    public void Shift(int kind, double gramsPerM3)
    {
        for (int at = kind; at < SettlerStart; at += Asm1.Count)
            state[at] = Math.Max(state[at] + gramsPerM3, 0);
    }

    public void Step(double inflowM3PerDay, ReadOnlySpan<double> influent, double days)
    {
        for (int kind = 0; kind < Asm1.Count; kind++)
            fedGPerDay[kind] = (inflowM3PerDay * influent[kind]) + addedGPerDay[kind];
        inflowM3PerDay += design.ReturnLiquorDay.VolumeM3;
        Added = (design.ReturnLiquorDay + Parcel.Of(solubleCodG: design.CarbonGPerDay)) * days;
        double wasteM3PerDay = Math.Min(design.WasteSludgeM3PerDay, inflowM3PerDay);
        double returnM3PerDay = design.ReturnSludgeM3PerDayAt(inflowM3PerDay);
        double feedM3PerDay = inflowM3PerDay + returnM3PerDay;
        PumpingKwhPerDay =
            (0.004 * design.InternalRecycleM3PerDay) + (0.008 * returnM3PerDay) + (0.05 * design.WasteSludgeM3PerDay);
        double turnover = Math.Max(
            settler.TurnoverPerDay(feedM3PerDay),
            ((feedM3PerDay + design.InternalRecycleM3PerDay) / smallestM3) + FastestOtherLossPerDay()
        );
        int steps = (int)Math.Ceiling((days / Math.Min(StepMaxDays, 0.9 / turnover)) - 1e-9);
        double stepDays = days / steps;
        double weight = 0.5 / steps;
        double oxygenG = 0;
        double gasG = 0;
        Array.Clear(effluent);
        Array.Clear(underflow);
        for (int step = 0; step < steps; step++)
        {
            Aerate(stepDays, isWet: inflowM3PerDay > design.WetAboveM3PerDay || design.DryAeration is null);
            (double firstOxygen, double firstGas) = Change(state, inflowM3PerDay, wasteM3PerDay, stepDays, weight);
            Blend(trial, state, state, stepDays);
            (double secondOxygen, double secondGas) = Change(trial, inflowM3PerDay, wasteM3PerDay, stepDays, weight);
            Blend(state, state, trial, stepDays / 2);
            oxygenG = oxygenG + ((firstOxygen + secondOxygen) * stepDays / 2);
            gasG = gasG + ((firstGas + secondGas) * stepDays / 2);
        }

        EffluentM3 = (inflowM3PerDay - wasteM3PerDay) * days;
        WastedSolidsG = Asm1.Solids(underflow) * wasteM3PerDay * days;
        Removed = Asm1.ContentOf(underflow, wasteM3PerDay * days) + Content.ToAir(oxygenG, gasG);
    }

    // Oxygen is lost by aeration only towards saturation; ammonification grows with the sludge.
    private double FastestOtherLossPerDay()
    {
        double fastest = 0;
        for (int reactor = 0; reactor < reactors.Length; reactor++)
        {
            fastest = Math.Max(fastest, reactors[reactor].KlaPerDay * kinetics.AerationFactor);
            fastest = Math.Max(fastest, 0.15 * state[(reactor * Asm1.Count) + Asm1.Heterotrophs]);
        }

        return fastest;
    }

    /// <summary>The mean of two states, moved on by the change.</summary>
    private void Blend(double[] target, double[] first, double[] second, double days)
    {
        for (int at = 0; at < target.Length; at += Vector<double>.Count)
        {
            (
                ((new Vector<double>(first, at) + new Vector<double>(second, at)) * 0.5)
                + (new Vector<double>(change, at) * days)
            ).CopyTo(target, at);
        }
    }

    private void Aerate(double stepDays, bool isWet)
    {
        AerationCycle? cycle = isWet ? null : design.DryAeration;
        cycleS = cycle is null ? 0 : (cycleS + (stepDays * 86400)) % (cycle.OnS + cycle.OffS);
        double aerationKwh = 0;
        double mixingKwh = 0;
        for (int index = 0; index < reactors.Length; index++)
        {
            ReactorDesign reactor = reactors[index];
            if (reactor.OxygenSetPointGM3 is { } usual)
            {
                double error =
                    (cycle?.OxygenGM3 ?? OxygenSetPointGM3 ?? usual) - state[(index * Asm1.Count) + Asm1.Oxygen];
                double move = OxygenGain * (error - oxygenErrors[index] + (error * stepDays / OxygenIntegralDays));
                klaPerDay[index] = Math.Clamp(klaPerDay[index] + move, 0, cycleS > cycle?.OnS ? 0 : reactor.KlaPerDay);
                oxygenErrors[index] = error;
            }

            aerationKwh += reactor.VolumeM3 * klaPerDay[index] * (8.0 / 1800);
            mixingKwh += klaPerDay[index] < MixedBelowKla ? 24 * 0.005 * reactor.VolumeM3 : 0;
        }

        AerationKwhPerDay = aerationKwh;
        MixingKwhPerDay = mixingKwh;
    }

    /// <summary>Works out the change per day, and adds the outflows to their means with the given weight.</summary>
    private (double OxygenG, double NitrogenGasG) Change(
        double[] now,
        double inflow,
        double waste,
        double stepDays,
        double weight
    )
    {
        double recycle = design.InternalRecycleM3PerDay;
        double returned = design.ReturnSludgeM3PerDayAt(inflow);
        double through = inflow + recycle + returned;
        ReadOnlySpan<double> last = now.AsSpan(SettlerStart - Asm1.Count, Asm1.Count);
        ReadOnlySpan<double> layers = now.AsSpan(SettlerStart, SecondarySettler.Size);
        SecondarySettler.Read(layers, SecondarySettler.Top, last, liquor);
        SecondarySettler.Read(layers, SecondarySettler.Bottom, last, inlet);
        double leavingG =
            ((inflow - waste) * Asm1.NitrogenInSolids(liquor)) + ((returned + waste) * Asm1.NitrogenInSolids(inlet));
        double perThrough = 1 / through;
        for (int kind = 0; kind < Asm1.Count; kind++)
        {
            effluent[kind] += weight * liquor[kind];
            underflow[kind] += weight * inlet[kind];
            inlet[kind] = (fedGPerDay[kind] + (recycle * last[kind]) + (returned * inlet[kind])) * perThrough;
        }

        double oxygenG = 0;
        double gasG = 0;
        ReadOnlySpan<double> before = inlet;
        for (int reactor = 0; reactor < reactors.Length; reactor++)
        {
            ReadOnlySpan<double> here = now.AsSpan(reactor * Asm1.Count, Asm1.Count);
            Span<double> itsChange = change.AsSpan(reactor * Asm1.Count, Asm1.Count);
            double volumeM3 = reactors[reactor].VolumeM3;
            double dilution = through / volumeM3;
            for (int kind = 0; kind < Asm1.Count; kind++)
                itsChange[kind] = dilution * (before[kind] - here[kind]);
            double aerated =
                klaPerDay[reactor] * kinetics.AerationFactor * (kinetics.OxygenSaturationGM3 - here[Asm1.Oxygen]);
            itsChange[Asm1.Oxygen] += aerated;
            oxygenG += aerated * volumeM3;
            gasG += kinetics.React(here, itsChange, stepDays) * volumeM3;
            before = here;
        }

        settler.Change(
            layers,
            last,
            inflow - waste,
            returned + waste,
            leavingG,
            change.AsSpan(SettlerStart, SecondarySettler.Size)
        );
        return (oxygenG, gasG);
    }
}
