using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Core;
using TankEdge.Files.Tables;
using static TankEdge.Coordinator.ControlRoom.Web.RequestAccessControl;

namespace TankEdge.Coordinator.ControlRoom.Web;

/// <summary>
/// The JSON API. The console's pages use nothing else. <see cref="RequestAccessControl"/> has checked each request.
/// </summary>
internal sealed class ApiRoutes(
    ControlDesk desk,
    Archive archive,
    Sessions sessions,
    OverviewFeed feed,
    CallOutRoutes callOuts
) : IDisposable
{
    private const int YearsMax = 11;
    private const string Period =
        " 'from' and 'to' are ISO 8601 times, and UTC unless they name a zone; by default the period ends now.";

    // Hashing and reading are slow and hold a thread. One of each at a time leaves the planner its share of the
    // machine.
    private readonly TimedLock logIns = new("Too many are logging in at once. Try again.");
    private readonly TimedLock readings = new(
        "The history is busy with other questions. Try again, or ask for a shorter period."
    );

    public void Dispose()
    {
        logIns.Dispose();
        readings.Dispose();
    }

    public void MapTo(IEndpointRouteBuilder app)
    {
        RouteGroupBuilder api = app.MapGroup("/api");
        api.ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden);
        MapSession(api.MapGroup("/session").WithTags("Session"));
        MapPresent(api.MapGroup("").WithTags("Present"));
        MapPast(api.MapGroup("").WithTags("Past"));
        MapActions(api.MapGroup("").WithTags("Actions"));
        callOuts.MapTo(api.MapGroup("/coordinator/alarms").WithTags("Call-out"));
    }

    private static int Points(int? asked) =>
        asked is null or (>= 1 and <= Archive.PointsMax)
            ? asked ?? 600
            : throw new RefusedException(400, $"Ask for 1 to {Archive.PointsMax} points.");

    private static Accepted<OrderView> Given(OrderView order) =>
        TypedResults.Accepted($"/api/orders/{order.Id}", order);

    private static DateTime? TimeOf(string? text) =>
        text is null ? null
        : TimeCell.TryParse(
            text.Replace(' ', text.Contains('T', StringComparison.Ordinal) ? '+' : ' '),
            out DateTime utc
        ) && utc.Year is >= 1900 and < 9000
            ? utc
        : throw new RefusedException(400, "Give times as 2024-06-01T13:00:00Z.");

    private void MapSession(RouteGroupBuilder api)
    {
        api.MapGet("", (HttpContext context) => ViewOf(SessionOf(context))).WithSummary("Who is logged in.");
        api.MapPost("", LogInAsync).WithSummary("Logs in.").ProducesProblem(StatusCodes.Status429TooManyRequests);
        api.MapDelete("", async (HttpContext context, CancellationToken _) =>
            {
                if (SessionOf(context) is { } session && session != sessions.Local)
                {
                    sessions.End(session);
                    context.Response.Cookies.Delete(CookieOf(context));
                    await desk.RecordAsync(session.User, "log-out", "");
                }

                return TypedResults.NoContent();
            })
            .WithSummary("Logs out.");
        api.MapPost("/activity", () => TypedResults.NoContent())
            .WithSummary("Says that the user is there, which puts off the idle lock. A viewer may send it too.");
    }

    private void MapPresent(RouteGroupBuilder api)
    {
        api.MapGet("/network", () => desk.Layout).WithSummary("The tanks and overflows, and how they are joined.");
        api.MapGet("/overview", desk.OverviewAsync)
            .WithSummary("The state of every tank with its alarms, the plant's load, and the rain.");
        api.MapGet("/overview/stream", (HttpContext context, CancellationToken stop) =>
                feed.IsFull
                    ? throw new RefusedException(503, $"{OverviewFeed.WatchersMax} pages are open already. Close some.")
                    : TypedResults.ServerSentEvents(
                        feed.WatchAsync(() => sessions.Find(SessionOf(context)?.Token) is not null, stop)
                    )
            )
            .AddOpenApiOperationTransformer(DescribeEventsAsync)
            .WithSummary(
                "Server-sent events: 'overview' at least once a second, or 'busy' while the coordinator plans."
            );
        api.MapGet("/tanks/{id}", (string id) => desk.TankAsync(id))
            .WithSummary("One tank: its reason, prediction, plan and last hours.");
        api.MapGet("/storm-overflows", StormOverflowsAsync)
            .WithSummary("Each outfall's status and latest spill, also while it runs, as in the Storm Overflow Hub.");
        api.MapGet("/orders/{id:long}", (long id) => desk.OrderAsync(id)).WithSummary("What has become of a command.");
    }

    private void MapPast(RouteGroupBuilder api)
    {
        api.MapGet("/tanks/{id}/history", (string id, string? from, string? to, int? points) =>
                OverAsync(from, to, days: 1, (start, end) => archive.Course(desk.Known(id), start, end, Points(points)))
            )
            .WithSummary($"Level, outflow, rain and overflow, with the peaks kept.{Period}");
        api.MapGet("/tanks/{id}/events", (string id, string? from, string? to) =>
                OverAsync(from, to, days: 7, (start, end) =>
                    Archive.Newest(
                        archive.Events(desk.Known(id), start, end),
                        entry => entry.Time,
                        archive.Gaps([id], start, end)
                    )
                )
            )
            .WithSummary($"The tank's decisions, alarms, spills and commands.{Period}");
        api.MapGet("/goals", (string? from, string? to, int? points) =>
                OverAsync(from, to, days: 1, (start, end) => archive.Goals(start, end, Points(points)))
            )
            .WithSummary($"Each goal's satisfaction in the decisions about sewer and plant.{Period}");
        api.MapGet("/spills", (string? from, string? to, string? tank) =>
                OverAsync(from, to, days: 31, (start, end) =>
                    Archive.Newest(
                        archive.Spills(Tanks(tank), start, end),
                        spill => spill.End,
                        archive.Gaps(Tanks(tank), start, end)
                    )
                )
            )
            .WithSummary($"The spills that ended in a period.{Period}");
        api.MapGet("/spills.csv", (string? from, string? to, string? tank) =>
                OverAsync(from, to, days: 31, (start, end) =>
                    SpillSheet(archive.Spills(Tanks(tank), start, end), archive.Gaps(Tanks(tank), start, end))
                )
            )
            .WithSummary("The same as CSV, and all of them.")
            .Produces(StatusCodes.Status200OK, contentType: "text/csv");
        api.MapGet("/audit", (string? from, string? to) =>
                OverAsync(from, to, days: 31, (start, end) =>
                    Archive.Newest(
                        archive.Audit(Tanks(null), start, end),
                        entry => entry.Time,
                        archive.Gaps(Tanks(null), start, end)
                    )
                )
            )
            .WithSummary($"Who did what, and what the tanks answered.{Period}");
    }

    private void MapActions(RouteGroupBuilder api)
    {
        api.ProducesProblem(StatusCodes.Status409Conflict);
        api.MapPut("/tanks/{id}/manual", async (HttpContext context, string id, ManualRequest request) =>
                Given(await desk.SetManualAsync(UserOf(context), id, outletId: null, request))
            )
            .WithSummary("Sets a tank to manual for a stated time. Its interlocks keep the last word.");
        api.MapDelete("/tanks/{id}/manual", async (HttpContext context, string id) =>
                Given(await desk.SetManualAsync(UserOf(context), id, outletId: null, null))
            )
            .WithSummary("Hands a tank back to automatic control.");
        api.MapPut(
                "/tanks/{id}/outlets/{outlet}/manual",
                async (HttpContext context, string id, string outlet, ManualRequest request) =>
                    Given(await desk.SetManualAsync(UserOf(context), id, outlet, request))
            )
            .WithSummary("Sets one of a tank's several outlets to manual. The others go on as they were.");
        api.MapDelete("/tanks/{id}/outlets/{outlet}/manual", async (HttpContext context, string id, string outlet) =>
                Given(await desk.SetManualAsync(UserOf(context), id, outlet, null))
            )
            .WithSummary("Hands that outlet back to automatic control.");
        api.MapPost(
                "/tanks/{id}/alarms/{alarm}",
                async (HttpContext context, string id, string alarm, AlarmRequest request) =>
                    Given(await desk.HandleAlarmAsync(UserOf(context), id, alarm, request))
            )
            .WithSummary("Acknowledges, shelves or unshelves an alarm.");
        api.MapPut("/approval", (HttpContext context, ApprovalRequest request) =>
                desk.ApproveAsync(UserOf(context), request)
            )
            .WithSummary("In advisory mode, lets the plans be sent for a stated time.");
        api.MapDelete("/approval", (HttpContext context, CancellationToken _) =>
                desk.ApproveAsync(UserOf(context), null)
            )
            .WithSummary("Ends that at once.");
        api.MapPost("/sandbox", async (HttpContext context, DisturbanceRequest request) =>
            {
                await desk.DisturbAsync(UserOf(context), request);
                return TypedResults.NoContent();
            })
            .WithSummary("Starts or ends a fault or a cloudburst. Only in demo and hil.");
    }

    private SessionView ViewOf(Session? session) =>
        new(
            session?.User,
            session?.Role,
            HasUsers: sessions.Local is null,
            session?.CsrfToken,
            IdleLockS: sessions.Settings.IdleLockS
        );

    private async Task<SessionView> LogInAsync(HttpContext context, LogIn attempt)
    {
        if (sessions.Local is { } local)
            return ViewOf(local);
        string address = context.Connection.RemoteIpAddress?.ToString() ?? "";
        Session? session = await logIns.RunAsync(() => sessions.LogIn(attempt, address));
        await desk.RecordAsync(
            Identifier.IsValid(attempt.User) ? attempt.User : "?",
            session is null ? "log-in-failed" : "log-in",
            $"From {address}."
        );
        if (session is null)
            throw new RefusedException(401, "The name or the password is wrong.");
        context.Response.Cookies.Append(
            CookieOf(context),
            session.Token,
            new CookieOptions
            {
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Secure = context.Request.IsHttps,
            }
        );
        return ViewOf(session) with { Token = session.Token };
    }

    private async Task<StormOverflow[]> StormOverflowsAsync()
    {
        (DateTime now, WatchedOutfall[] outfalls) = await desk.OutfallsAsync();
        try
        {
            return await readings.RunAsync(() => archive.StormOverflows(outfalls, now));
        }
        catch (InvalidDataException error)
        {
            throw new RefusedException(503, $"{error.Message} Move it away, and the edges send its records again.");
        }
    }

    private string[] Tanks(string? only) =>
        only is null
            ? [.. desk.Layout.Nodes.Where(node => node.Tank is not null).Select(node => node.Id)]
            : [desk.Known(only)];

    private async Task<T> OverAsync<T>(string? from, string? to, int days, Func<DateTime, DateTime, T> read)
    {
        // A site's clock may be a little ahead.
        DateTime end = TimeOf(to) ?? (await desk.NowAsync()).AddMinutes(1);
        DateTime start = TimeOf(from)
            ?? new DateTime(Math.Max(end.Ticks - (days * TimeSpan.TicksPerDay), 0), DateTimeKind.Utc);
        if (start >= end || end > start.AddYears(YearsMax))
            throw new RefusedException(400, $"Give a 'to' after 'from', within {YearsMax} years.");
        try
        {
            return await readings.RunAsync(() => read(start, end));
        }
        catch (InvalidDataException error)
        {
            throw new RefusedException(503, $"{error.Message} Ask for a period without it.");
        }
    }

    private FileContentHttpResult SpillSheet(IEnumerable<SpillView> spills, GapView[] gaps)
    {
        using StringWriter text = new();
        using (SheetWriter sheet = new(text, "tank,start,end,hours,volumeM3,method"))
        {
            foreach (SpillView spill in spills.OrderBy(spill => spill.Start))
            {
                sheet.Row(
                    spill.Tank,
                    spill.Start,
                    spill.End,
                    (spill.End - spill.Start).TotalHours,
                    spill.VolumeM3,
                    spill.Method
                );
            }

            foreach (GapView gap in gaps.OrderBy(gap => gap.To))
                sheet.Row(gap.Tank, gap.From, gap.To, null, null, "gap");
        }

        return TypedResults.File(
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ToString())],
            "text/csv; charset=utf-8",
            $"{desk.Layout.Id}-spills.csv"
        );
    }

    // Version 3.1 of OpenAPI knows no streams, so one event stands for the body. Generated clients rely on its fields.
    private static async Task DescribeEventsAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken stop
    )
    {
        if (operation.Responses?["200"].Content is not { } bodies)
            return;
        OpenApiSchema schema = await context.GetOrCreateSchemaAsync(typeof(StreamEvent), cancellationToken: stop);
        bodies["text/event-stream"] = new OpenApiMediaType { Schema = schema };
    }

    private sealed record StreamEvent(string Data, string EventType, string EventId, TimeSpan ReconnectionInterval);
}
