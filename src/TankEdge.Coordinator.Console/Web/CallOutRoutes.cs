using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using TankEdge.CallOut;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Core;
using TankEdge.Core.Problems;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>The part of the API that stops the call-outs about the coordinator's own alarms.</summary>
/// <param name="callOuts">Gives null in a simulation.</param>
internal sealed class CallOutRoutes(ControlDesk desk, Func<CallOutService?> callOuts)
{
    public void MapTo(IEndpointRouteBuilder api)
    {
        api.MapGet("", List).WithSummary("The coordinator's own alarms. Empty unless the network has call-outs.");
        api.MapPost("/{alarm}", AcknowledgeAsync)
            .WithSummary("Acknowledges one of them, which stops its call-outs.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private OwnAlarmView[] List() =>
        [.. (callOuts()?.OwnAlarms() ?? []).Select(own => new OwnAlarmView(own.Name, own.Text, own.AcknowledgedBy))];

    private async Task<NoContent> AcknowledgeAsync(HttpContext context, string alarm, AlarmRequest request)
    {
        if (request.Action != AlarmStep.Acknowledge)
            throw new RefusedException(400, "The coordinator's own alarms can only be acknowledged.");
        string user = RequestAccessControl.UserOf(context);
        string note = RequestReader.Noted(request.Note);
        if (callOuts()?.Acknowledge(alarm, user) != true)
        {
            throw new RefusedException(
                404,
                $"The coordinator is calling nobody about an alarm {Problem.Quote(alarm)}."
            );
        }
        await desk.RecordAsync(user, Names.Of(request.Action), $"The coordinator: Acknowledge {alarm}.{note}");
        return TypedResults.NoContent();
    }
}
