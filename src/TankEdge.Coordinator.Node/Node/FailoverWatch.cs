namespace TankEdge.Coordinator.Node;

/// <summary>
/// Calls for an early planning step when many tanks have been born again, as they are after a broker has failed.
/// Reports and plans may have been lost, although no tank was away for long enough to miss a step.
/// </summary>
internal sealed class FailoverWatch
{
    // In a large network some link is always breaking, and that is no reason to send every tank a plan.
    private const double RebornShareMin = 0.1;

    // Long enough for the other tanks to return, so that one step serves them all.
    private const double GatherS = 5;

    private const double StepsApartMinS = 30;

    private long birthsAtStep;
    private double stepAtS = double.NegativeInfinity;
    private double noticedAtS = double.PositiveInfinity;

    /// <param name="births">The link's count since the start.</param>
    public bool IsStepDue(long births, int tankCount, double nowS)
    {
        if (births - birthsAtStep > RebornShareMin * tankCount)
            noticedAtS = Math.Min(noticedAtS, nowS);
        return nowS - noticedAtS >= GatherS && nowS - stepAtS >= StepsApartMinS;
    }

    /// <summary>To be called at every step, whatever its cause.</summary>
    public void NoteStep(long births, double nowS)
    {
        birthsAtStep = births;
        stepAtS = nowS;
        noticedAtS = double.PositiveInfinity;
    }
}
