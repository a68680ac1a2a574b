using TankEdge.Core;
using TankEdge.Simulation.Faults;

namespace TankEdge.Simulation.Acceptance;

/// <summary>
/// Plays a script on the fault harness. An expectation at a time sees what the cycle before has left, so it does not
/// yet see an action of that same time.
/// </summary>
internal sealed class ScriptRun
{
    private const int EventsShown = 8;
    private const string Promises = "every promise is kept";

    private readonly AcceptanceScript script;
    private readonly FaultRun run;
    private readonly Queue<ScriptAction> due;
    private readonly ScriptAction[] settings;
    private readonly ExpectationResult?[] results;

    private ScriptRun(AcceptanceScript script, FaultRun run)
    {
        this.script = script;
        this.run = run;
        due = new(script.Actions.Where(action => action.Fault is null).OrderBy(action => action.StartS));
        settings = [.. due.Where(action => action.Setting is not null)];
        results = new ExpectationResult?[script.Expectations.Count];
    }

    public static ScriptResult Of(AcceptanceScript script, PlantedBugs? bugs = null)
    {
        using FaultRun run = new(script.Setup, script.Actions.Select(FaultOf).OfType<Fault>(), bugs);
        return new ScriptRun(script, run).Play();
    }

    private static Fault? FaultOf(ScriptAction action) =>
        action.Fault is { } fault
            ? fault with
            {
                StartS = action.StartS,
                DurationS = (action.EndS - action.StartS) ?? (2 * ScriptHeader.DurationMaxS),
            }
            : null;

    private ScriptResult Play()
    {
        while (!run.HasEnded)
        {
            Act();
            run.Step();
            for (int index = 0; index < results.Length && run.Violation is null; index++)
                results[index] ??= Judge(index);
        }

        run.RunToEnd();
        ExpectationResult promises = run.Violation is { } broken
            ? new(
                0,
                Promises,
                $"At {broken.Time}, promise {(int)broken.Promise} ({Names.Of(broken.Promise)}) is "
                    + $"broken{(broken.Tank is null ? "" : $" at {broken.Tank}")}: {broken.What}",
                null,
                broken.Timeline
            )
            : new(0, Promises, null, null, []);
        return new ScriptResult(
            script.Name,
            [
                .. script.Expectations.Select(
                    (expected, index) =>
                        results[index]
                        ?? new(
                            expected.Sentence.Place.Line,
                            expected.Sentence.Text,
                            $"A broken promise stopped the run at {Violation.Clock(run.NowS)}, "
                                + "before this was decided.",
                            null,
                            []
                        )
                ),
                promises,
            ]
        );
    }

    private void Act()
    {
        while (due.TryPeek(out ScriptAction? action) && action.StartS <= run.NowS)
        {
            due.Dequeue();
            bool isLost =
                action is { Command: { } command, TankId: { } tankId }
                && run.Coordinator?.Node.Orders.Add(
                    tankId,
                    command,
                    action.Text,
                    run.World.Now.Utc,
                    run.Coordinator.Now.MonotonicS
                )
                    is null;
            run.Timeline.Add(
                (run.NowS, action.TankId, isLost ? $"no coordinator takes the command: {action.Text}" : action.Text)
            );
        }

        SetPoints();
        Array.ForEach(run.World.Sewer.Nodes, node => node.PouredM3s = 0);
        foreach (ScriptAction action in script.Actions)
        {
            if (
                action is { PouredM3s: > 0, TankId: { } tankId }
                && action.StartS <= run.NowS
                && !(action.EndS <= run.NowS)
            )
            {
                run.World.Sewer.Nodes[script.Setup.Scenario.Network.IndexOf(tankId)].PouredM3s += action.PouredM3s;
            }
        }
    }

    // Of several sentences that hold at once, the one that began last counts.
    private void SetPoints()
    {
        foreach (ScriptAction action in settings)
        {
            if (action is { Setting: var (point, _), TankId: { } tankId })
                run.EdgeOf(tankId).Site.OwnValues[point] = run.EdgeOf(tankId).Site.RestingValueOf(point);
        }

        foreach (ScriptAction action in settings.Where(one => one.StartS <= run.NowS && !(one.EndS <= run.NowS)))
        {
            if (action is { Setting: var (point, value), TankId: { } tankId })
                run.EdgeOf(tankId).Site.OwnValues[point] = value;
        }
    }

    /// <summary>Null while it is undecided. A period that lies between two cycles is judged at the later one.</summary>
    private ExpectationResult? Judge(int index)
    {
        Expectation expected = script.Expectations[index];
        if (!run.HasEnded && (expected.OnceIsEnough ? run.NowS <= expected.FromS : run.NowS < expected.FromS))
            return null;
        bool holds = expected.Condition.Holds(run);
        if (holds != expected.OnceIsEnough && !run.HasEnded && !(run.NowS + run.CycleS > expected.ToS))
            return null;
        return holds ? new(expected.Sentence.Place.Line, expected.Sentence.Text, null, null, []) : Failed(expected);
    }

    private ExpectationResult Failed(Expectation expected) =>
        new(
            expected.Sentence.Place.Line,
            expected.Sentence.Text,
            $"Found {expected.Condition.Found(run)}{(expected.TankId is { } id ? $" at {id}" : "")} at "
                + Violation.Clock(run.NowS)
                + (
                    expected.OnceIsEnough
                        ? $"; it was not as expected at any time since {Violation.Clock(expected.FromS)}."
                        : "."
                ),
            expected.TankId is null ? null : run.EdgeOf(expected.TankId).Node?.Decision.Reason.ToString(),
            [
                .. run
                    .Timeline.Where(entry =>
                        entry.TankId is null || expected.TankId is null || entry.TankId == expected.TankId
                    )
                    .TakeLast(EventsShown)
                    .Select(entry => $"{Violation.Clock(entry.AtS)} {entry.TankId ?? "centre"}: {entry.Text}"),
            ]
        );
}
