using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Runs;

/// <summary>
/// The water in a running model, by <see cref="Element.Index"/>. Totals count from the start of the run.
/// </summary>
internal sealed class ModelState(InpModel model)
{
    /// <summary>By node, above its floor.</summary>
    public double[] DepthsM { get; } = new double[model.Nodes.All.Count];

    /// <summary>By node, what enters from outside the sewer now.</summary>
    public double[] LateralsM3s { get; } = new double[model.Nodes.All.Count];

    /// <summary>
    /// By node, all that has entered the sewer, through an outfall too. Withdrawals count against it.
    /// </summary>
    public double[] EnteredM3 { get; } = new double[model.Nodes.All.Count];

    /// <summary>
    /// By node, all that has left the model: by flooding, or through an outfall. What ponds and returns has not left.
    /// </summary>
    public double[] LostM3 { get; } = new double[model.Nodes.All.Count];

    /// <summary>By link; negative against its direction.</summary>
    public double[] FlowsM3s { get; } = new double[model.Links.All.Count];

    /// <summary>By link, all that has passed in its direction, less what has come back.</summary>
    public double[] PassedM3 { get; } = new double[model.Links.All.Count];

    /// <summary>By link: a gate's share of its height, or a pump's speed.</summary>
    public double[] Settings { get; } = new double[model.Links.All.Count];

    /// <summary>How much more the nodes and pipes hold than at the start.</summary>
    public double GainedM3 { get; set; }

    /// <summary>What has evaporated or seeped away from tanks and pipes.</summary>
    public double VanishedM3 { get; set; }
}
