using TankEdge.Control.Decisions;
using TankEdge.Control.Permits;
using TankEdge.Control.Signals;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Outlets;

/// <summary>
/// A tank's outlets together. An outflow that is asked of the whole tank is shared in the order of the list: each
/// outlet takes what those before it, and those with a set point of their own, leave.
/// </summary>
internal sealed class OutletSet(Tank tank, OutletControl[] outlets, Situation seen)
{
    private readonly OutletControl[] inTurn = [.. outlets];
    private readonly double[] openings = new double[outlets.Length];

    public OutletControl[] All => outlets;

    /// <summary>In the order in which they were last decided.</summary>
    public ReadOnlySpan<OutletControl> InTurn => inTurn;

    /// <summary>Of all together. The mode and the reason are those of the outlet that most needs attention.</summary>
    public Decision Decision => outlets is [var only] ? only.Decision : Combined();

    /// <summary>Why the outputs are what they are: for several outlets, a sentence for each.</summary>
    public string Reason =>
        outlets is [var only]
            ? only.Decision.Reason.ToString()
            : string.Join(' ', outlets.Select(outlet => $"{outlet.Outlet.Owner?.Name}: {outlet.Decision.Reason}"));

    /// <summary>The real capacity over the rated one, by the flow meters and the pumps that are available.</summary>
    public double CapacityFactor
    {
        get
        {
            for (int index = 0; index < outlets.Length; index++)
                openings[index] = outlets[index].Trim * outlets[index].Actuator.AvailableShare;
            return tank.Outlet.OpeningOf(openings, tank.Storage.DepthM);
        }
    }

    public bool IsLevelDisputed
    {
        get
        {
            foreach (OutletControl outlet in outlets)
            {
                if (outlet.Actuator.DisputesLevel)
                    return true;
            }

            return false;
        }
    }

    /// <summary>True while some pumps that the edge drives have nothing to go by.</summary>
    public bool IsBlind =>
        Array.Exists(outlets, static outlet => outlet.Actuator.IsBlind && outlet.Outlet.Tank.Controlled);

    private double LevelM => seen.LevelM.OrNull() ?? tank.Storage.DepthM;

    /// <summary>Works out each outlet's opening and outflow, and the tank's outflow.</summary>
    public void Observe()
    {
        foreach (OutletControl outlet in outlets)
            outlet.Observe();

        Reading sum = seen.Outlets[0].OutflowM3s;
        for (int index = 1; index < outlets.Length; index++)
        {
            Reading next = seen.Outlets[index].OutflowM3s;
            sum =
                !sum.TryGet(out double sumM3s) ? sum
                : next.TryGet(out double nextM3s) ? Reading.Of(sumM3s + nextM3s)
                : next;
        }

        seen.OutflowM3s = seen.JointlyMeteredM3s.IsGood ? seen.JointlyMeteredM3s : sum;
    }

    /// <summary>Decides for every outlet. True if the mode of any has changed.</summary>
    public bool Decide(LocalControl local, in PermitFloor floor)
    {
        if (outlets is [var only])
        {
            bool isNewMode = only.ChooseMode(local);
            only.Drive(takenM3s: 0, floor);
            return isNewMode;
        }

        bool hasChanged = false;
        int turn = 0;
        foreach (OutletControl outlet in outlets)
        {
            hasChanged |= outlet.ChooseMode(local);
            if (!outlet.IsSharing)
                inTurn[turn++] = outlet;
        }

        for (int index = 0; turn < outlets.Length; index++)
        {
            if (outlets[index].IsSharing)
                inTurn[turn++] = outlets[index];
        }

        // What an outlet cannot hold back is taken from the start, wherever it stands in the list.
        double takenM3s = 0;
        foreach (OutletControl outlet in outlets)
            takenM3s += outlet.LeastExpectedFlowM3s;
        for (turn = 0; turn < inTurn.Length; turn++)
        {
            OutletControl outlet = inTurn[turn];
            takenM3s = Math.Max(takenM3s - outlet.LeastExpectedFlowM3s, 0);
            outlet.Drive(takenM3s, floor.FlowM3s > 0 ? LeftOf(floor, turn) : floor);
            takenM3s += outlet.ExpectedFlowM3s;
        }

        return hasChanged;
    }

    // The permit's demand falls on the first outlet that can add to what the others pass or are asked for.
    private PermitFloor LeftOf(in PermitFloor floor, int turn)
    {
        double othersM3s = 0;
        for (int other = 0; other < inTurn.Length; other++)
        {
            if (other < turn)
                othersM3s += inTurn[other].ExpectedFlowM3sAt(floor.LevelM);
            else if (other > turn)
                othersM3s += inTurn[other].WantedFlowM3sAt(floor.LevelM);
        }

        return othersM3s >= PermitFloor.NearEnough * floor.FlowM3s
            ? default
            : floor with
            {
                FlowM3s = floor.FlowM3s - othersM3s,
            };
    }

    private Decision Combined()
    {
        OutletControl leading = outlets[0];
        for (int index = 0; index < outlets.Length; index++)
        {
            openings[index] = outlets[index].Decision.Opening;
            leading = RankOf(outlets[index]) > RankOf(leading) ? outlets[index] : leading;
        }

        return leading.Decision with
        {
            Opening = tank.Outlet.OpeningOf(openings, LevelM),
        };
    }

    private static int RankOf(OutletControl outlet)
    {
        int byMode = outlet.Decision.Mode switch
        {
            Mode.Manual => 3,
            Mode.Safe => 2,
            Mode.Coordinated => 1,
            _ => 0,
        };
        return outlet.Outlet.Tank.Controlled ? (2 * byMode) + (outlet.Decision.Reason.IsInterlock ? 1 : 0) : -1;
    }
}
