namespace TankEdge.Core.Messages;

/// <summary>Whose set point goes to the interlocks. The numbers are stored in journals.</summary>
public enum Mode
{
    /// <summary>
    /// No usable level, or the strategy failed: the site's safe outputs and its backup floats decide.
    /// </summary>
    Safe = 0,

    /// <summary>The local strategy decides, under the autonomous ceiling.</summary>
    Autonomous = 1,

    /// <summary>The coordinator's plan decides, until its lease ends.</summary>
    Coordinated = 2,

    /// <summary>An operator, or the person at the panel, decides.</summary>
    Manual = 3,
}
