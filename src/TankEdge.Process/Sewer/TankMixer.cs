namespace TankEdge.Process.Sewer;

/// <summary>Where a tank's weir is.</summary>
internal enum WeirPlace
{
    /// <summary>Pass-through: what spills has mixed with the tank's contents.</summary>
    Outlet,

    /// <summary>Bypass: once the tank is full the inflow spills, and the first flush stays inside.</summary>
    Inlet,
}

/// <summary>
/// The pollutants of a well-mixed tank, on-line or off-line, whose flows the hydraulics have decided.
/// </summary>
internal sealed class TankMixer(WeirPlace weir)
{
    // Less than this may be what rounding has left, in any proportions.
    private const double SampleMinM3 = 1e-6;

    public Parcel Held { get; private set; }

    /// <summary>Some of the water that was last in the tank, or that last passed it while it was empty.</summary>
    public Parcel Sample { get; private set; }

    /// <param name="pastM3">What flowed past an off-line tank.</param>
    /// <param name="outletM3">What left through the outlet.</param>
    public (Parcel Sent, Parcel Spilled) Pass(Parcel inflow, double pastM3, double outletM3, double spilledM3)
    {
        Parcel past = inflow.Part(pastM3);
        inflow -= past;
        Parcel turnedAway = weir == WeirPlace.Inlet ? inflow.Part(spilledM3) : default;
        Parcel mixed = Held + (inflow - turnedAway);
        Parcel outlet = mixed.Part(outletM3);
        Parcel over = mixed.Part(spilledM3 - turnedAway.VolumeM3);
        Held = mixed - outlet - over;
        if (mixed.VolumeM3 + past.VolumeM3 > SampleMinM3)
            Sample = mixed.VolumeM3 > SampleMinM3 ? mixed : mixed + past;
        return (past + outlet, turnedAway + over);
    }
}
