using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using static System.FormattableString;

namespace TankEdge.Coordinator.ControlRoom;

/// <summary>
/// Checks what an operator asks for, and puts it into a sentence for the audit trail. What cannot be done ends in a
/// <see cref="RefusedException"/>. A command gets its address when it is sent.
/// </summary>
internal static class RequestReader
{
    private const int NoteLengthMax = 100;
    private const double DurationMinS = 60;
    private const double DurationMaxS = 31 * 86400;

    public static (ManualCommand Command, string Text) Manual(string user, ManualRequest? request)
    {
        ManualCommand command = new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            DurationS = request is null ? 0 : Duration(request.DurationS),
        };
        return request switch
        {
            null => (command, "Back to automatic control."),
            { Opening: >= 0 and <= 1 and var opening, OutflowLps: null } => (
                command with
                {
                    Value = opening,
                },
                Invariant($"Manual opening of {opening * 100:0.#} % for {Minutes(command.DurationS)}.")
            ),
            { OutflowLps: >= 0 and <= 1e6 and var flowLps, Opening: null } => (
                command with
                {
                    Kind = SetPointKind.Outflow,
                    Value = flowLps / 1000,
                },
                Invariant($"Manual outflow of {flowLps:0.#} L/s for {Minutes(command.DurationS)}.")
            ),
            _ => throw new RefusedException(400, "Give either an opening from 0 to 1, or an outflowLps of 0 or more."),
        };
    }

    public static (AlarmCommand Command, string Text) Alarm(
        string user,
        string alarm,
        AlarmRequest request,
        TankReport? report
    )
    {
        if (AlarmCatalogue.Parse(alarm) is not var (kind, subject) || !Has(report, kind, subject))
            throw new RefusedException(404, $"There is no alarm {Problem.Quote(alarm)}.");
        AlarmCommand command = new()
        {
            Operator = user,
            CoordinatorEpoch = 0,
            Number = 0,
            EdgeBoot = 0,
            AnswersReport = 0,
            Alarm = kind,
            Subject = subject,
            Action = request.Action switch
            {
                AlarmStep.Acknowledge => AlarmAction.Acknowledge,
                AlarmStep.Shelve => AlarmAction.Shelve,
                _ => AlarmAction.Unshelve,
            },
            DurationS = request.Action == AlarmStep.Shelve ? Duration(request.DurationS ?? 0) : 0,
        };
        string period = command.DurationS > 0 ? $" for {Minutes(command.DurationS)}" : "";
        return (command, $"{request.Action} {AlarmCatalogue.NameOf(kind, subject)}{period}.");
    }

    public static (double DurationS, string Text) Approval(ApprovalRequest? request) =>
        request is null
            ? (0, "Coordination is withdrawn.")
            : (
                Duration(request.DurationS),
                $"Coordination is approved for {Minutes(request.DurationS)}.{Noted(request.Note)}"
            );

    public static string Noted(string? note) =>
        string.IsNullOrWhiteSpace(note) ? ""
        : note.Length > NoteLengthMax
            ? throw new RefusedException(400, $"A note has at most {NoteLengthMax} characters.")
        : $" Note: {string.Concat(note.Select(letter => char.IsControl(letter) ? ' ' : letter))}";

    private static bool Has(TankReport? report, AlarmKind kind, string? subject) =>
        subject is null
        || (
            kind == AlarmKind.OwnPoint
                ? report?.OwnPoints.Any(own => own.Point.Name == subject && own.Point.Alarm is not null) == true
                : report?.OutletOf(subject) is not null
        );

    private static double Duration(double seconds) =>
        seconds is >= DurationMinS and <= DurationMaxS
            ? seconds
            : throw new RefusedException(400, $"Give a durationS from {DurationMinS} to {DurationMaxS}.");

    private static string Minutes(double seconds) =>
        seconds < 7200 ? Invariant($"{seconds / 60:0.#} min") : Invariant($"{seconds / 3600:0.#} h");
}
