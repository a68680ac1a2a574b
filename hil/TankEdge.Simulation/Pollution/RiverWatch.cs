using TankEdge.Process.River;

namespace TankEdge.Simulation.Pollution;

/// <summary>Keeps the river's worst moments.</summary>
internal sealed class RiverWatch
{
    private readonly RiverModel river;
    private readonly IReadOnlyList<string> reachIds;

    public RiverWatch(RiverModel river, IReadOnlyList<string> reachIds, DateTime start)
    {
        this.river = river;
        this.reachIds = reachIds;
        RiverExtreme none = new(0, reachIds[0], start);
        Result = new RiverResult(none with { MgL = double.MaxValue }, none, none);
        Look(start);
    }

    public RiverResult Result { get; private set; }

    public void Look(DateTime utc)
    {
        double freeShare = river.FreeAmmoniaShare;
        for (int reach = 0; reach < river.Reaches.Length; reach++)
        {
            foreach (RiverTank tank in river.Reaches[reach])
            {
                double oxygen = tank.GramsPerM3[Rwqm1.Oxygen];
                double ammonium = tank.GramsPerM3[Rwqm1.Ammonium];
                if (oxygen < Result.OxygenMin.MgL)
                    Result = Result with { OxygenMin = new RiverExtreme(oxygen, reachIds[reach], utc) };
                if (ammonium > Result.AmmoniumPeak.MgL)
                    Result = Result with { AmmoniumPeak = new RiverExtreme(ammonium, reachIds[reach], utc) };
                if (ammonium * freeShare > Result.FreeAmmoniaPeak.MgL)
                {
                    Result = Result with
                    {
                        FreeAmmoniaPeak = new RiverExtreme(ammonium * freeShare, reachIds[reach], utc),
                    };
                }
            }
        }
    }
}
