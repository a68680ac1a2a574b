using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Commands;

/// <summary>Lets each operator's command through once, in order, and only while it is fresh.</summary>
internal sealed class OperatorGate(ReportLog reports)
{
    private const double AgeMaxS = 300;

    private long epoch;
    private long number;
    private long answersReport;

    public bool IsRepeat(EdgeCommand command) => command.CoordinatorEpoch == epoch && command.Number <= number;

    /// <summary>Null if the command may act, and otherwise why not.</summary>
    public string? Admit(EdgeCommand command, double uptimeS)
    {
        // It has not been under way, and must not make the gate forget the coordinator's latest.
        if (command.CoordinatorEpoch == OperatorCommand.LocalEpoch)
            return null;
        if (!(uptimeS - reports.AnsweredAtS(command) <= AgeMaxS))
            return "It answers no recent report of this boot.";
        if (command.CoordinatorEpoch < epoch && command.AnswersReport <= answersReport)
            return "A newer command has overtaken it.";
        epoch = command.CoordinatorEpoch;
        number = command.Number;
        answersReport = command.AnswersReport;
        return null;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("epoch", ref epoch);
        archive.Keep("number", ref number);
        archive.Keep("answersReport", ref answersReport);
    }
}
