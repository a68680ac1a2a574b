namespace TankEdge.Process.Sewer;

internal sealed record StormTankDesign(double VolumeM3, double OutflowM3s);

/// <summary>A well-mixed tank at the end of a separate sewer. Its throttle and weir both lead to the river.</summary>
internal sealed class StormTank(StormTankDesign design, double stepS)
{
    public Parcel Held { get; private set; }

    /// <summary>Returns what leaves in the step, through the throttle and over the weir together.</summary>
    public Parcel Pass(Parcel inflow)
    {
        Parcel mixed = Held + inflow;
        Parcel leaving = mixed.Part(Math.Max(design.OutflowM3s * stepS, mixed.VolumeM3 - design.VolumeM3));
        Held = mixed - leaving;
        return leaving;
    }
}
