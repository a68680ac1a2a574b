namespace TankEdge.Core.Messages;

/// <summary>What an edge expects of its tank if control goes on as it is.</summary>
/// <param name="LevelsM">The level at the end of each step of <see cref="StepS"/>.</param>
/// <param name="TimeToOverflowS">Null if no overflow is expected within the horizon; 0 while it spills.</param>
public sealed record Prediction(IReadOnlyList<double> LevelsM, double? TimeToOverflowS, double OverflowM3)
{
    public const double StepS = 300;
}
