using TankEdge.Core.Messages;

namespace TankEdge.Edge.Traces;

/// <summary>
/// A trace block is gzipped. It holds a version, whether it goes on from the block before, the controller's saved state
/// and the list of inputs; then for each cycle the time, the raw inputs, the commands, and the decision.
/// </summary>
internal static class TraceFormat
{
    public const byte Version = 1;

    /// <summary>Written by a site with aeration: each decision ends with the oxygen set point.</summary>
    public const byte VersionWithOxygen = 2;

    /// <summary>
    /// Written by a site with several outlets or points of its own. The inputs and outlets are listed by name, and each
    /// cycle ends with each outlet's decision.
    /// </summary>
    public const byte VersionWithNames = 3;

    // Added to a command's tag if the name of its outlet, or of its alarm's subject, follows.
    private const byte Addressed = 0x80;

    private enum Tag : byte
    {
        Plan = 1,
        Manual = 2,
        Alarm = 3,
    }

    public static void Write(BinaryWriter writer, EdgeCommand command)
    {
        (Tag tag, string text, double[] numbers) = command switch
        {
            Plan plan => (Tag.Plan, plan.Explanation, [(double)plan.Kind, plan.LeaseS, plan.StepS, .. plan.SetPoints]),
            ManualCommand manual => (
                Tag.Manual,
                manual.Operator,
                [(double)manual.Kind, manual.DurationS, manual.Value]
            ),
            AlarmCommand alarm => (
                Tag.Alarm,
                alarm.Operator,
                new[] { (double)alarm.Alarm, alarm.DurationS, (double)alarm.Action }
            ),
            _ => throw new ArgumentOutOfRangeException(nameof(command)),
        };
        string? address = command switch
        {
            Plan plan => plan.OutletId,
            ManualCommand manual => manual.OutletId,
            AlarmCommand alarm => alarm.Subject,
            _ => null,
        };
        writer.Write((byte)((byte)tag | (address is null ? 0 : Addressed)));
        if (address is not null)
            writer.Write(address);
        foreach (
            long number in (long[])[command.CoordinatorEpoch, command.Number, command.EdgeBoot, command.AnswersReport]
        )
        {
            writer.Write(number);
        }

        writer.Write(text);
        writer.Write7BitEncodedInt(numbers.Length);
        Array.ForEach(numbers, writer.Write);
    }

    public static EdgeCommand ReadCommand(BinaryReader reader)
    {
        byte first = reader.ReadByte();
        var tag = (Tag)(first & ~Addressed);
        string? address = (first & Addressed) == 0 ? null : reader.ReadString();
        long epoch = reader.ReadInt64();
        long number = reader.ReadInt64();
        long boot = reader.ReadInt64();
        long report = reader.ReadInt64();
        string text = reader.ReadString();
        double[] numbers = [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadDouble())];
        return (tag, numbers) switch
        {
            (Tag.Plan, [var kind, var leaseS, var stepS, .. var setPoints]) => new Plan
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Kind = (SetPointKind)kind,
                LeaseS = leaseS,
                StepS = stepS,
                SetPoints = setPoints,
                Explanation = text,
                OutletId = address,
            },
            (Tag.Manual, [var kind, var durationS, var value]) => new ManualCommand
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Operator = text,
                Kind = (SetPointKind)kind,
                DurationS = durationS,
                Value = value,
                OutletId = address,
            },
            (Tag.Alarm, [var alarm, var durationS, var action]) => new AlarmCommand
            {
                CoordinatorEpoch = epoch,
                Number = number,
                EdgeBoot = boot,
                AnswersReport = report,
                Operator = text,
                Alarm = (AlarmKind)alarm,
                Subject = address,
                DurationS = durationS,
                Action = (AlarmAction)action,
            },
            _ => throw new InvalidDataException("The trace holds an unknown command."),
        };
    }
}
