using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Runs;

/// <summary>Computes a <see cref="RunPlan"/>: the built-in solver, or EPA SWMM's own.</summary>
internal interface IModelEngine : IDisposable
{
    /// <summary>The same object throughout, brought up to date by each step.</summary>
    ModelState State { get; }

    /// <summary>Gives one of <see cref="RunPlan.Steered"/> a setting, which holds until the next.</summary>
    void Steer(Passage link, double setting);

    /// <summary>Runs on to a time. Beyond the end of the plan nothing more happens.</summary>
    void RunUntil(DateTime utc);
}
