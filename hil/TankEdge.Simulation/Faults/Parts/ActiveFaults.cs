namespace TankEdge.Simulation.Faults.Parts;

/// <summary>The faults that hold now at one tank, or at the centre.</summary>
internal sealed class ActiveFaults
{
    private readonly List<Fault> faults = [];

    public IReadOnlyList<Fault> All => faults;

    public bool Has(FaultKind kind) => SizeOf(kind) is not null;

    /// <summary>Of the latest to begin; null if none holds.</summary>
    public double? SizeOf(FaultKind kind)
    {
        for (int index = faults.Count - 1; index >= 0; index--)
        {
            if (faults[index].Kind == kind)
                return faults[index].Size;
        }

        return null;
    }

    public void Set(Fault fault, bool holds)
    {
        if (holds)
            faults.Add(fault);
        else
            faults.Remove(fault);
    }
}
