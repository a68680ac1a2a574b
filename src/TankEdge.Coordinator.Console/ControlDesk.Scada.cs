using Microsoft.AspNetCore.Http;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.Node;
using TankEdge.Core.Messages;
using TankEdge.Hosting.Scada;

namespace TankEdge.Coordinator.ControlRoom;

// A Modbus client's commands, which become the requests that the console would make.
public sealed partial class ControlDesk : IScadaDesk
{
    async Task<Func<ScadaVerdict>> IScadaDesk.GiveAsync(string tankId, OperatorCommand command)
    {
        try
        {
            OrderView given = await RequestAsync(tankId, command);
            Order? order = await gate.RunAsync(() => node.Orders.Find(given.Id), Timeout.InfiniteTimeSpan);
            return () => VerdictOn(order?.State);
        }
        catch (RefusedException refused)
        {
            ScadaVerdict verdict = refused.Status switch
            {
                StatusCodes.Status409Conflict => ScadaVerdict.OutOfReach,
                StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable => ScadaVerdict.Busy,
                _ => ScadaVerdict.Invalid,
            };
            return () => verdict;
        }
    }

    private static ScadaVerdict VerdictOn(OrderState? state) =>
        state switch
        {
            OrderState.Sent => ScadaVerdict.Waiting,
            OrderState.Accepted => ScadaVerdict.Accepted,
            OrderState.Limited => ScadaVerdict.Limited,
            OrderState.Refused => ScadaVerdict.Refused,
            OrderState.Replaced => ScadaVerdict.Replaced,
            _ => ScadaVerdict.Unanswered,
        };

    private static ManualRequest? RequestFor(ManualCommand manual) =>
        manual.DurationS == 0 ? null
        : manual.Kind == SetPointKind.Outflow ? new ManualRequest(manual.DurationS, OutflowLps: manual.Value * 1000)
        : new ManualRequest(manual.DurationS, Opening: manual.Value);

    private Task<OrderView> RequestAsync(string tankId, OperatorCommand command) =>
        command switch
        {
            ManualCommand manual => SetManualAsync(manual.Operator, tankId, manual.OutletId, RequestFor(manual)),
            AlarmCommand { Action: AlarmAction.Acknowledge } alarm => HandleAlarmAsync(
                alarm.Operator,
                tankId,
                AlarmCatalogue.NameOf(alarm.Alarm, alarm.Subject),
                new AlarmRequest(AlarmStep.Acknowledge)
            ),
            _ => throw new ArgumentException("A Modbus client cannot give this command.", nameof(command)),
        };
}
