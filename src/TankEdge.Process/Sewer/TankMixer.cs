namespace TankEdge.Process.Sewer;

/// <summary>Where a tank's weir is.</summary>
internal enum WeirPlace
{
    /// <summary>Pass-through: what spills has mixed with the tank's contents.</summary>
    Outlet,

    /// <summary>Bypass: once the tank is full the inflow spills, and the first flush stays inside.</summary>
    Inlet,
}

/// <summary>The pollutants of a well-mixed tank, on-line or off-line, whose flows the hydraulics have decided.</summary>
internal sealed class TankMixer(WeirPlace weir)
{
    public Parcel Held { get; private set; }

    /// <param name="pastM3">What flowed past an off-line tank.</param>
    /// <param name="outletM3">What left through the outlet.</param>
    public (Parcel Sent, Parcel Spilled) Pass(Parcel inflow, double pastM3, double outletM3, double spilledM3)
    {
        Parcel past = inflow.Part(pastM3);
        inflow -= past;
        Parcel turnedAway = weir == WeirPlace.Inlet ? inflow.Part(spilledM3) : default;
        Parcel mixed = Held + (inflow - turnedAway);
        (Parcel outlet, Parcel over) = (mixed.Part(outletM3), mixed.Part(spilledM3 - turnedAway.VolumeM3));
        Held = mixed - outlet - over;
        return (past + outlet, turnedAway + over);
    }
}
