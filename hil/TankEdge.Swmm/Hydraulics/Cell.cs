using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>One node as <see cref="FlowSolver"/> keeps it.</summary>
internal struct Cell
{
    /// <summary>A level is taken as found when it is no further off than this.</summary>
    public const double ToleranceM = 0.003;

    // A node rests while its volume is off by less than the tolerance over its surface, or over this one.
    private const double RestingM2Max = 20;

    /// <summary>Null for an outfall.</summary>
    public readonly NodeStorage? Storage;
    public readonly (int Link, int Other)[] Links;
    public readonly double FloorM;
    public readonly double FullM3;

    /// <summary>The volume and the surface at its level, and how far its true volume may be from that.</summary>
    public double ShownM3;
    public double AreaM2;
    public double SlackM3;

    /// <summary>What its links bring, less what they take.</summary>
    public double NetM3s;

    /// <summary>What more its links would take in this step if its level rose.</summary>
    public double PassedM3PerM;

    /// <summary>The latest change of its level, and the most that the next may be.</summary>
    public double MoveM;
    public double ReachM;

    /// <summary>The latest step and iteration in which it was solved.</summary>
    public long Step;
    public long Round;

    public Cell(Node node, Routing routing)
    {
        Storage = node is Outfall ? null : new NodeStorage(node, routing);
        Links =
        [
            .. node.Exits.Select(link => (link.Index, link.To.Index)),
            .. node.Entries.Select(link => (link.Index, link.From.Index)),
        ];
        FloorM = node.FloorM;
        FullM3 = Storage?.FullM3 ?? 0;
        Show(routing.StartMOf(node));
    }

    public void Show(double levelM)
    {
        (ShownM3, AreaM2) = Storage?.At(levelM) ?? default;
        SlackM3 = ToleranceM * (AreaM2 < RestingM2Max ? AreaM2 : RestingM2Max);
    }
}
