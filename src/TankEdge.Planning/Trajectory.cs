using TankEdge.Core.Messages;

namespace TankEdge.Planning;

/// <summary>The set points that a planner wants for one tank, one for each step from now.</summary>
public sealed record Trajectory(SetPointKind Kind, IReadOnlyList<double> SetPoints, string Explanation)
{
    /// <summary>The length of a step, where it is not the time between planning steps.</summary>
    public double? StepS { get; init; }

    /// <summary>
    /// A second trajectory for the same edge, in mg/L. It is sent only if the edge reports a
    /// <see cref="TankReport.OxygenSetPointMgL"/>.
    /// </summary>
    public Trajectory? Oxygen { get; init; }

    /// <summary>
    /// For a tank with several outlets, a trajectory for each that the planner sets, by its id. They are sent in place
    /// of this one. Without them, the edge shares this one among its outlets.
    /// </summary>
    public IReadOnlyDictionary<string, Trajectory>? Outlets { get; init; }
}
