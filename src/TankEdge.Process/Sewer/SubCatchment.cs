using TankEdge.Core.Runoff;

namespace TankEdge.Process.Sewer;

/// <summary>What a catchment has beyond its paved area.</summary>
internal sealed record SubCatchmentDesign
{
    /// <summary>Null keeps the network's dry-weather flow and pattern, at domestic strength.</summary>
    public double? People { get; init; }

    /// <summary>With tourists, at the height of the season. Then nobody is away for the summer holidays.</summary>
    public double? SummerPeople { get; init; }

    /// <summary>A day's sewage of one person.</summary>
    public Parcel PersonDay { get; init; } = SewageCalendar.PersonDay;

    /// <summary>The standard deviation of the people's daily curve, as a share. Null for the usual one.</summary>
    public double? DailySwing { get; init; }

    public LossDesign? Losses { get; init; }

    /// <summary>A working day's discharge.</summary>
    public Parcel IndustryDay { get; init; }

    /// <summary>The standard deviation of each hour's sewage, as a share.</summary>
    public double Noise { get; init; }

    public double PerviousHa { get; init; }

    public double GroundwaterM3s { get; init; }

    public double BuildUpKgPerHaDay { get; init; } = 5;

    public double DecayPerDay { get; init; } = 0.2;

    public double WashOffPerMm { get; init; } = 0.3;

    public double WashOffExponent { get; init; } = 1;

    public int Reservoirs { get; init; }

    public double ReservoirS { get; init; } = 360;

    public double SedimentMaxKg { get; init; }

    /// <summary>Null for five times the domestic flow.</summary>
    public double? FlushFlowM3s { get; init; }

    /// <summary>Set for a separate sewer: the name of the place where its runoff reaches the river.</summary>
    public string? StormOutfall { get; init; }

    /// <summary>The tank before that outfall, if there is one.</summary>
    public StormTankDesign? StormTank { get; init; }
}

/// <summary>One catchment's sources and its sewer, as far as the network's node.</summary>
internal sealed class SubCatchment
{
    private readonly Catchment catchment;
    private readonly SubCatchmentDesign design;
    private readonly double stepS;
    private readonly RandomSource random;
    private readonly Parcel domesticDay;
    private readonly StreetDirt dirt;
    private readonly Soil soil;
    private readonly FirstFlush flush;
    private readonly ReservoirChain sewer;
    private readonly ReservoirChain? stormSewer;
    private readonly StormTank? stormTank;
    private (long Hour, int DayOfYear, Parcel Sewage) present = (-1, 0, default);

    public SubCatchment(Catchment catchment, SubCatchmentDesign design, DateTime start, double stepS, long seed)
    {
        this.catchment = catchment;
        this.design = design;
        this.stepS = stepS;
        random = new RandomSource(seed, $"sewage of {catchment.Id}");
        Losses = design.Losses is null
            ? null
            : new RunoffLosses(design.Losses, new RandomSource(seed, $"runoff of {catchment.Id}").Fraction);
        domesticDay = design.PersonDay * (design.People ?? (catchment.DryFlowM3s * 86400 / design.PersonDay.VolumeM3));
        dirt = new StreetDirt(
            catchment.Surface.AreaM2 / 1e4,
            design.BuildUpKgPerHaDay,
            design.DecayPerDay,
            design.WashOffPerMm,
            design.WashOffExponent
        );
        soil = new Soil(design.PerviousHa * 1e4, design.GroundwaterM3s, start.DayOfYear);
        flush = new FirstFlush(design.SedimentMaxKg * 1000, design.FlushFlowM3s ?? (5 * domesticDay.VolumeM3 / 86400));
        sewer = new ReservoirChain(design.Reservoirs, design.ReservoirS, stepS);
        stormSewer = design.StormOutfall is null
            ? null
            : new ReservoirChain(design.Reservoirs, design.ReservoirS, stepS);
        stormTank = design.StormTank is null ? null : new StormTank(design.StormTank, stepS);
        DryDay =
            (domesticDay * (Crowding(start) ?? 1))
            + design.IndustryDay
            + Parcel.Of(soil.Step(0, start.DayOfYear, stepS) * 86400 / stepS);
    }

    /// <summary>A working day's flow without rain.</summary>
    public Parcel DryDay { get; }

    public RunoffLosses? Losses { get; }

    /// <summary>All that has entered the sewers, runoff included.</summary>
    public Parcel Entered { get; private set; }

    public Parcel Held => sewer.Held + flush.Sediment + (stormSewer?.Held ?? default) + (stormTank?.Held ?? default);

    /// <param name="runoffM3">From the paved area.</param>
    public (Parcel ToNode, Parcel ToOutfall) Step(DateTime utc, double rainMm, double runoffM3)
    {
        if (utc.Ticks / TimeSpan.TicksPerHour != present.Hour)
            present = (utc.Ticks / TimeSpan.TicksPerHour, utc.DayOfYear, SewageAt(utc) * (stepS / 86400));
        Parcel foul = present.Sewage + Parcel.Of(soil.Step(rainMm, present.DayOfYear, stepS));
        Parcel storm = dirt.WashOff(runoffM3, stepS);
        Entered += foul + storm;
        if (stormSewer is null)
            return (sewer.Pass(flush.Pass(foul + storm, stepS)), default);
        Parcel drained = stormSewer.Pass(storm);
        return (sewer.Pass(flush.Pass(foul, stepS)), stormTank?.Pass(drained) ?? drained);
    }

    private double? Crowding(DateTime utc) =>
        1 + (((design.SummerPeople / design.People) - 1) * SewageCalendar.Season(utc));

    private Parcel SewageAt(DateTime utc)
    {
        Parcel domestic = design.People is null
            ? domesticDay * catchment.Pattern.FactorAt(utc.Hour)
            : SewageCalendar.Domestic(domesticDay, utc, Crowding(utc), design.DailySwing);
        double Factor() => Math.Max(1 + random.Noise(design.Noise), 0.1);
        return (domestic + SewageCalendar.Industrial(design.IndustryDay, utc)).Scaled(Factor(), Factor(), Factor());
    }
}
