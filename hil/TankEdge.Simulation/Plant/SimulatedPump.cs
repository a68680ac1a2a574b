namespace TankEdge.Simulation.Plant;

/// <summary>One pump with its starter, and what can be wrong with them.</summary>
/// <param name="size">Its flow over that of the mean duty pump.</param>
internal sealed class SimulatedPump(double size)
{
    private const double RaggedShare = 0.1;

    public double Size => size;

    public bool IsCalled { get; set; }

    public double Speed { get; set; } = 1;

    /// <summary>Its overload has tripped, and no reset helps.</summary>
    public bool IsTripped { get; set; }

    /// <summary>It stands until its drive is reset.</summary>
    public bool HasDriveFault { get; set; }

    /// <summary>It turns, and delivers next to nothing.</summary>
    public bool IsRagged { get; set; }

    /// <summary>Once it turns, its contactor does not open again.</summary>
    public bool IsWelded { get; set; }

    public bool IsTurning { get; private set; }

    public bool ShowsFault => IsTripped || HasDriveFault;

    public long Starts { get; private set; }

    /// <summary>Returns what it delivers, in mean duty pumps.</summary>
    public double Run(bool canTurn)
    {
        bool turns = (IsCalled || (IsWelded && IsTurning)) && canTurn && !ShowsFault;
        Starts += turns && !IsTurning ? 1 : 0;
        IsTurning = turns;
        return turns ? size * (IsCalled ? Speed : 1) * (IsRagged ? RaggedShare : 1) : 0;
    }
}
